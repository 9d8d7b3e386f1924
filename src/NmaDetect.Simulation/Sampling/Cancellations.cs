using System.Numerics;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// Where users have one gain on a resource, their changes can cancel. This tells how far: for any changes of some of a resource's
/// users, the least energy that remains whatever the others do. It lets a search drop events that cannot grow into likely ones.
/// </summary>
internal sealed class Cancellations
{
    private const int MostEntries = 1 << 22;

    private readonly GainModel _model;
    private readonly ChangeClasses _classes;

    /// <summary>For each resource, a table with an axis for each user: 0 for any change or none, and then each class of changes.</summary>
    private readonly float[][] _least;

    /// <summary>For each edge, the stride of its axis.</summary>
    private readonly int[] _strides;

    private Cancellations(GainModel model, ChangeClasses classes)
    {
        (_model, _classes, _strides) = (model, classes, new int[model.Graph.Edges]);
        _least = [.. Enumerable.Range(0, model.Graph.Resources).Select(TableOf)];
    }

    /// <summary>The tables, or null if they are too large, or an event's likelihood depends on more than these energies.</summary>
    public static Cancellations? For(GainModel model, ChangeClasses classes)
    {
        double entries = Enumerable.Range(0, model.Graph.Resources).Sum(resource => model.Graph.EdgesOn(resource).ToArray()
            .Aggregate(1.0, (product, edge) => product * (1 + classes.OfUser(model.Graph.UserOf(edge)).Count)));
        bool haveOneGain = !model.Fades || (model.IsShared && model.Codebook.TransmitAntennas == 1);
        return haveOneGain && entries * model.Codebook.Slots <= MostEntries ? new(model, classes) : null;
    }

    public double LeastEnergy(int resource, ReadOnlySpan<Change> changes)
    {
        int index = 0;
        foreach (Change change in changes)
        {
            if (_model.Graph.ResourcesOf(change.User).IndexOf(resource) is >= 0 and int place)
            {
                int stride = _strides[_model.Graph.FirstEdgeOf(change.User) + place];
                index += stride * (1 + _classes.ClassOf(change) - _classes.OfUser(change.User).First);
            }
        }

        return _least[resource][index];
    }

    private float[] TableOf(int resource)
    {
        int slots = _model.Codebook.Slots;
        Complex[] sums = new Complex[slots];
        foreach (int edge in _model.Graph.EdgesOn(resource))
        {
            _strides[edge] = sums.Length / slots;
            (int first, int count) = _classes.OfUser(_model.Graph.UserOf(edge));
            Complex[] earlier = sums;
            sums = [.. earlier, .. Enumerable.Range(first, count).Select(index => DifferenceOf(edge, _classes[index][0]))
                .SelectMany(difference => earlier.Select((sum, entry) => sum + difference[entry % slots]))];
        }

        float[] least = [.. sums.Chunk(slots).Select(signal => (float)signal.Sum(value => (value * Complex.Conjugate(value)).Real))];
        foreach (int edge in _model.Graph.EdgesOn(resource))
        {
            (int stride, int length) = (_strides[edge], 1 + _classes.OfUser(_model.Graph.UserOf(edge)).Count);
            for (int index = 0; index < least.Length; index++)
            {
                ref float forAny = ref least[index - (index / stride % length * stride)];
                forAny = Math.Min(forAny, least[index]);
            }
        }

        return least;
    }

    /// <summary>[Z], summed over the antennas.</summary>
    private Complex[] DifferenceOf(int edge, Change change)
    {
        ReadOnlySpan<ComplexF> sent = _model.Codebook.Codeword(edge, change.Sent), taken = _model.Codebook.Codeword(edge, change.Taken);
        Complex[] difference = new Complex[_model.Codebook.Slots];
        for (int entry = 0; entry < sent.Length; entry++)
        {
            difference[entry % difference.Length] += (Complex)taken[entry] - (Complex)sent[entry];
        }

        return difference;
    }
}
