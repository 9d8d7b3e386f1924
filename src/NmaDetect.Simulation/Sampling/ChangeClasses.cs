using System.Numerics;
using System.Runtime.InteropServices;
using NmaDetect.Simulation.Theory;

namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// All changes of one user's codeword, in classes. Those of a class give the same Chernoff bound in any event: they add the same mean
/// and covariance to its signal, or where users share their fades, the same difference. Immutable.
/// </summary>
internal sealed class ChangeClasses
{
    /// <summary>The most pairs of codewords, over all users.</summary>
    public const long MostChanges = 1 << 23;

    private readonly int _codewords;
    private readonly List<List<Change>> _members = [];
    private readonly int[] _firstOfUser, _classOf;

    public ChangeClasses(GainModel model)
    {
        (_codewords, int users) = (model.Codebook.Codewords, model.Graph.Users);
        (_firstOfUser, _classOf) = (new int[users + 1], new int[users * _codewords * _codewords]);
        EventSignal signal = new(model);
        for (int user = 0; user < users; user++)
        {
            Dictionary<double[], int> classes = new(SameWhenRounded.Instance);
            for (int pair = 0; pair < _codewords * _codewords; pair++)
            {
                if (new Change(user, pair / _codewords, pair % _codewords) is var change && change.Sent != change.Taken)
                {
                    signal.Load([change]);
                    Add(change, classes, model.IsShared && model.Fades ? signal.Differences : [.. signal.Mean, .. signal.Covariance]);
                }
            }

            _firstOfUser[user + 1] = Count;
        }

        PerFrame = [.. _members.Select(members => (double)members.Count / _codewords)];
        BitsTurned = [.. _members.Select(members => members.Average(change => int.PopCount(change.Sent ^ change.Taken)))];
    }

    public int Count => _members.Count;

    /// <summary>For each class, the mean number of its changes that start from the codeword that a frame has.</summary>
    public double[] PerFrame { get; }

    /// <summary>For each class, the mean number of bits that a change turns.</summary>
    public double[] BitsTurned { get; }

    public ReadOnlySpan<Change> this[int index] => CollectionsMarshal.AsSpan(_members[index]);

    public int UserOf(int index) => _members[index][0].User;

    /// <summary>A user's classes lie side by side.</summary>
    public (int First, int Count) OfUser(int user) => (_firstOfUser[user], _firstOfUser[user + 1] - _firstOfUser[user]);

    public int ClassOf(Change change) => _classOf[IndexOf(change)];

    private int IndexOf(Change change) => (((change.User * _codewords) + change.Sent) * _codewords) + change.Taken;

    private void Add(Change change, Dictionary<double[], int> classes, ReadOnlySpan<Complex> description)
    {
        ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(
            classes, MemoryMarshal.Cast<Complex, double>(description).ToArray(), out bool exists);
        if (!exists)
        {
            index = Count;
            _members.Add([]);
        }

        _members[index].Add(change);
        _classOf[IndexOf(change)] = index;
    }
}
