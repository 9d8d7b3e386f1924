using System.Numerics;
using System.Numerics.Tensors;

namespace NmaDetect.Simulation.Theory;

/// <summary>
/// Sums (bits turned) · Π_j f(‖Δ_j‖²) over all pairs of blocks of the 2 × 1 downlink, exactly and without listing them. A stream's
/// difference on both antennas is a variable, and a tone is a factor of its few streams. So the tones are multiplied in one at a
/// time, and a stream is summed out after its last tone. At 5 × 10 that takes 9⁸ products, where there are 9¹⁰ differences.
/// </summary>
internal sealed class ToneElimination
{
    /// <summary>Entries of a partial sum or of a tone's table, and products in one whole sum.</summary>
    private const int MostEntries = 1 << 21, MostProducts = 1 << 27;

    /// <summary>The columns that are worked on together, so that their rows stay in the cache.</summary>
    private const int Block = 512;

    /// <summary>An axis of every partial sum: entry 0 counts the pairs of blocks, and entry 1 the bits that they turn.</summary>
    private const int CountOrBits = -1;

    private readonly FactorGraph _graph;
    private readonly StreamDifference[][] _differences;
    private readonly List<Step> _steps = [];
    private double[] _sums = [], _next = [], _rows = [];

    private ToneElimination(FactorGraph graph, StreamDifference[][] differences) => (_graph, _differences) = (graph, differences);

    /// <summary>The plan of the sum, or null if it is past the limits.</summary>
    /// <param name="graph">The streams of one antenna on their tones.</param>
    /// <param name="differences">Those of each stream.</param>
    public static ToneElimination? Plan(FactorGraph graph, StreamDifference[][] differences)
    {
        ToneElimination plan = new(graph, differences);
        return plan.TryPlan() ? plan : null;
    }

    /// <param name="factor">f, of a tone's ‖Δ_j‖².</param>
    public double Sum(Func<double, double> factor)
    {
        (_sums[0], _sums[1]) = (1, 0);
        foreach (Step step in _steps)
        {
            MultiplyIn(step, Array.ConvertAll(step.Energies, energy => factor(energy)));
            WeighNewStreams(step);
            (_sums, _next) = (_next, _sums);
        }

        // What is left open are the streams that lie on the last tone alone.
        return Enumerable.Range(0, _steps[^1].Weights.Length).Sum(row => _sums[(2 * row) + 1]);
    }

    /// <summary>A product of matrices: the tone's table, times the sums with a row for each value of the streams that it reads.</summary>
    private void MultiplyIn(Step step, double[] factors)
    {
        int columns = step.ColumnOffsets.Length;
        Array.Clear(_next, 0, step.Weights.Length * columns);
        for (int start = 0; start < columns; start += Block)
        {
            int width = Math.Min(Block, columns - start);
            ReadOnlySpan<int> offsets = step.ColumnOffsets.AsSpan(start, width);
            for (int row = 0; row < step.RowOffsets.Length; row++)
            {
                ReadOnlySpan<double> source = _sums.AsSpan(step.RowOffsets[row]);
                Span<double> gathered = _rows.AsSpan(row * width, width);
                for (int column = 0; column < gathered.Length; column++)
                {
                    gathered[column] = source[offsets[column]];
                }
            }

            for (int term = 0; term < factors.Length; term++)
            {
                Span<double> target = _next.AsSpan((step.Targets[term] * columns) + start, width);
                ReadOnlySpan<double> source = _rows.AsSpan(step.Sources[term] * width, width);
                TensorPrimitives.MultiplyAddEstimate(source, factors[term], target, target);
            }
        }
    }

    /// <summary>Counts multiply, and bits add up.</summary>
    private void WeighNewStreams(Step step)
    {
        int half = step.ColumnOffsets.Length / 2;
        for (int row = 0; row < step.Weights.Length; row++)
        {
            Span<double> counts = _next.AsSpan(2 * row * half, half), bits = _next.AsSpan(((2 * row) + 1) * half, half);
            TensorPrimitives.Multiply<double>(bits, step.Weights[row].Count, bits);
            TensorPrimitives.MultiplyAdd<double>(counts, step.Weights[row].BitsTurned, bits, bits);
            TensorPrimitives.Multiply<double>(counts, step.Weights[row].Count, counts);
        }
    }

    /// <summary>Takes next the tone that opens the fewest streams.</summary>
    private bool TryPlan()
    {
        List<int> tones = [.. Enumerable.Range(0, _graph.Resources).Where(tone => _graph.EdgesOn(tone).Length > 0)];
        List<(int Tone, int[] Axes, int[] Read, int[] Written, int[] Opened, int[] Others)> order = [];
        int[] axes = [CountOrBits];
        double products = 0, entries = 2;
        while (tones.Count > 0)
        {
            int tone = tones.MinBy(candidate => StreamsOn(candidate).Except(axes).Count());
            tones.Remove(tone);
            int[] own = StreamsOn(tone), opened = [.. own.Except(axes)];
            int[] read = [.. axes.Where(axis => axis != CountOrBits && (own.Contains(axis) || !HasTonesLeft(axis)))];
            int[] written = [.. read.Where(HasTonesLeft), .. opened], others = [.. axes.Except(read).OrderBy(axis => axis != CountOrBits)];
            order.Add((tone, axes, read, written, opened, others));
            axes = [.. written, .. others];
            double table = Size(read) * Size(opened);
            (products, entries) = (products + (table * (Size(others) + 32)), Math.Max(entries, Size(axes)));
            if (products > MostProducts || Math.Max(table, entries) > MostEntries)
            {
                return false;
            }
        }

        _steps.AddRange(order.Select(step => Tabulate(step.Tone, step.Axes, step.Read, step.Written, step.Opened, step.Others)));
        (_sums, _next, _rows) = (new double[(int)entries], new double[(int)entries], new double[(int)entries]);
        return true;

        bool HasTonesLeft(int stream) => _graph.ResourcesOf(stream).ToArray().Any(tones.Contains);
    }

    /// <summary>The sums come with <paramref name="axes"/>, and leave with <paramref name="written"/> and then the others.</summary>
    private Step Tabulate(int tone, int[] axes, int[] read, int[] written, int[] opened, int[] others)
    {
        int[] all = [.. opened, .. read];
        Complex[] first = Table(all, Complex.Zero, (sum, stream, value) => sum + OnAntennas(stream, value).First.Tones[tone]);
        Complex[] second = Table(all, Complex.Zero, (sum, stream, value) => sum + OnAntennas(stream, value).Second.Tones[tone]);
        StreamDifference[] weights = Table(written, new StreamDifference([], 1, 0), (sum, stream, value) =>
            opened.Contains(stream) ? sum + OnAntennas(stream, value).First + OnAntennas(stream, value).Second : sum);
        double[] energies = [.. first.Zip(second, (one, other) => Math.Pow(one.Magnitude, 2) + Math.Pow(other.Magnitude, 2))];
        return new(Offsets(read, axes), Offsets(others, axes), Offsets(all, read), Offsets(all, written), energies, weights);
    }

    /// <summary>For each value of some axes, its place in an array that has the axes of <paramref name="layout"/>.</summary>
    private int[] Offsets(int[] axes, int[] layout)
    {
        Dictionary<int, int> strides = layout.Index().ToDictionary(axis => axis.Item, axis => (int)Size(layout[(axis.Index + 1)..]));
        return Table(axes, 0, (offset, axis, value) => offset + (value * strides.GetValueOrDefault(axis)));
    }

    /// <summary>Folds every value of some axes into an entry, the last axis fastest.</summary>
    private T[] Table<T>(int[] axes, T seed, Func<T, int, int, T> fold) => axes.Aggregate(
        new[] { seed },
        (table, axis) => [.. table.SelectMany(_ => Enumerable.Range(0, Length(axis)), (entry, at) => fold(entry, axis, at))]);

    private (StreamDifference First, StreamDifference Second) OnAntennas(int stream, int value) =>
        (_differences[stream][value / _differences[stream].Length], _differences[stream][value % _differences[stream].Length]);

    private int[] StreamsOn(int tone) => Array.ConvertAll(_graph.EdgesOn(tone).ToArray(), _graph.UserOf);

    private int Length(int axis) => axis == CountOrBits ? 2 : _differences[axis].Length * _differences[axis].Length;

    private double Size(int[] axes) => axes.Aggregate(1.0, (size, axis) => size * Length(axis));

    /// <summary>One tone. Its table has a term for each value of its streams.</summary>
    /// <param name="RowOffsets">Where each value of the streams that it reads lies in the sums so far.</param>
    /// <param name="ColumnOffsets">The same for the other axes.</param>
    /// <param name="Sources">The row that each term reads.</param>
    /// <param name="Targets">The row that it adds to.</param>
    /// <param name="Energies">Its ‖Δ_j‖².</param>
    /// <param name="Weights">For each new row, the count and the bits of the streams that the tone opens.</param>
    private sealed record Step(
        int[] RowOffsets, int[] ColumnOffsets, int[] Sources, int[] Targets, double[] Energies, StreamDifference[] Weights);
}
