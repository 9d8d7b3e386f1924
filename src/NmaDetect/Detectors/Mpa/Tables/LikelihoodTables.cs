using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>
/// The likelihood (13) of each hypothesis of every resource, over all its samples, worked out once for all iterations. It also has the
/// room in which an update sums a table.
/// </summary>
internal sealed class LikelihoodTables<TLane, TPoints>
    where TLane : unmanaged, ILane<TLane>
    where TPoints : IAxis
{
    /// <summary>A table's largest plain weight.</summary>
    public const float Top = (float)(1L << 50) * (1L << 50);

    /// <summary>
    /// As plain weights, a table runs from 2^100 down to 2^-24. The sum of 2^20 entries is still finite, and an entry times the floor of
    /// a message is no denormal.
    /// </summary>
    private const float TopBits = 100, BottomBits = -24;

    private readonly Row<FunctionNode> _nodes;
    private readonly IFadedPoints<TLane> _signals;
    private readonly Grid<Resource, Sample, ComplexLane<TLane>> _observations;

    /// <summary>For each resource, a row for each hypothesis of all users but the last.</summary>
    private readonly Row<Grid<Hypothesis, TPoints, TLane>> _tables;
    private readonly Row<Quad<TLane>> _exp2;

    // For the sample in hand: −H·C, and the sample less the signals of no user, of the first, of the first two, and so on.
    private readonly Grid<Position, TPoints, ComplexLane<TLane>> _faded;
    private readonly Row<Row<ComplexLane<TLane>>> _residuals;

    public LikelihoodTables(KernelSetup setup, Row<FunctionNode> nodes, IFadedPoints<TLane> signals)
    {
        (Workspace workspace, TablePoints points) = (setup.Workspace, TablePoints.Of(setup.Codebook));
        (_nodes, _signals, _observations) = (nodes, signals, signals.Observations);
        HasOneCodewordAPoint = points.AreCodewords;
        _exp2 = workspace.Copy([Polynomials.Exp2Coefficients<TLane>()]);
        _faded = new(workspace, setup.Graph.MaxUsersPerResource, points.Count);
        _residuals = RowsOfHypotheses<ComplexLane<TLane>>();
        (Joint, Remainders) = (RowsOfHypotheses<TLane>(), RowsOfHypotheses<TLane>());
        _tables = workspace.Zeroed<Grid<Hypothesis, TPoints, TLane>>(_observations.Rows);
        foreach (FunctionNode node in nodes)
        {
            _tables[node.Resource] = new(workspace, (int)points.Hypotheses(node.Degree - 1), points.Count);
        }

        Row<Row<T>> RowsOfHypotheses<T>()
            where T : unmanaged => workspace.Copy<Row<T>>([.. Enumerable.Range(0, setup.Graph.MaxUsersPerResource)
                .Select(users => workspace.Scratch<T>((long)points.Hypotheses(users)))]);
    }

    /// <summary>See <see cref="IResourceUpdate{TLane, TMessage}.Name"/>.</summary>
    public string Name => HasOneCodewordAPoint ? "on likelihood tables" : "on likelihood tables of distinct points";

    public bool HasOneCodewordAPoint { get; }

    /// <summary>The coefficients of the exponential, from memory so that they stay in registers.</summary>
    public ref readonly Quad<TLane> Exp2
    {
        [MethodImpl(Compile.Inline)]
        get => ref _exp2[0];
    }

    /// <summary>Row n has the product of the first n users' η, for each of their hypotheses.</summary>
    public Row<Row<TLane>> Joint { get; }

    /// <summary>Row n is room for a table with all but the first n users summed out.</summary>
    public Row<Row<TLane>> Remainders { get; }

    public Row<TLane> this[int resource]
    {
        [MethodImpl(Compile.Inline)]
        get => _tables[resource].All;
    }

    /// <summary>Fills every table with weights in the semiring's form.</summary>
    [MethodImpl(Compile.Hot)]
    public void Build<TSemiring>()
        where TSemiring : ISemiring
    {
        foreach (ref readonly FunctionNode node in _nodes)
        {
            Measure<TSemiring>(node);
            if (TSemiring.IsLinear)
            {
                Exponentiate(this[node.Resource]);
            }
        }
    }

    /// <summary>Fills one table with the logarithms of those weights.</summary>
    [MethodImpl(Compile.Inline)]
    public void Measure<TSemiring>(in FunctionNode node)
        where TSemiring : ISemiring
    {
        if (TSemiring.IsLinear && _observations.Columns == 1 && node.Degree > 1)
        {
            MeasureOneSample(node);
        }
        else
        {
            MeasureAllSamples<TSemiring>(node);
        }
    }

    /// <summary>Fills <see cref="Joint"/> as far as these messages go.</summary>
    [MethodImpl(Compile.Inline)]
    public void MultiplyMessages<TSemiring>(Row<Row<TLane>> heard)
        where TSemiring : ISemiring
    {
        Joint[0][0] = TLane.Of(TSemiring.One);
        for (int users = 0; users < heard.Length; users++)
        {
            Fours<TLane, TSemiring, TPoints>.Outer(Joint[users], heard[users], Joint[users + 1]);
        }
    }

    /// <summary>For a resource with one sample, the logarithms of the plain weights straight from the residuals.</summary>
    /// <param name="residuals">The sample less the signals of all users but two, for each of their hypotheses.</param>
    /// <param name="lastButOne">−H·C of the next user.</param>
    /// <param name="last">−H·C of the last.</param>
    /// <param name="table">The table.</param>
    [MethodImpl(Compile.Hot)]
    private static void StoreBits(
        Row<ComplexLane<TLane>> residuals, Row<ComplexLane<TLane>> lastButOne, Row<ComplexLane<TLane>> last, Row<TLane> table)
    {
        TLane top = TLane.Of(TopBits), bottom = TLane.Of(BottomBits);
        int first = 0, points = TPoints.Of(last.Length);
        do
        {
            Quad<ComplexLane<TLane>> four = Fours<TLane, MaxLog, TPoints>.Load(last, first);
            Row<TLane> entries = table;
            foreach (ref ComplexLane<TLane> earlier in residuals)
            {
                foreach (ref ComplexLane<TLane> next in lastButOne)
                {
                    Fours<TLane, MaxLog, TPoints>.StoreHeights(earlier + next, four, entries.From(first), top, bottom);
                    entries = entries.From(points);
                }
            }
        }
        while (Fours<TLane, MaxLog, TPoints>.Advance(ref first, points));
    }

    /// <summary>Sets or adds to each entry |residual + faded point of the last user|², and returns the least entry.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane StoreDistances(
        Row<ComplexLane<TLane>> residuals, Row<ComplexLane<TLane>> faded, Grid<Hypothesis, TPoints, TLane> table, bool adds)
    {
        TLane least = TLane.Of(float.MaxValue);
        int first = 0;
        do
        {
            Quad<ComplexLane<TLane>> four = Fours<TLane, MaxLog, TPoints>.Load(faded, first);
            Matrix<TLane> entries = table.FromColumn(first);
            nint row = 0;
            foreach (ComplexLane<TLane> residual in residuals)
            {
                least = Fours<TLane, MaxLog, TPoints>.StoreDistances(residual, four, entries[row++], adds, least);
            }
        }
        while (Fours<TLane, MaxLog, TPoints>.Advance(ref first, table.Columns));

        return least;
    }

    /// <summary>Turns distances into log-weights against the least of them. Those of plain weights run from top to bottom.</summary>
    [MethodImpl(Compile.Inline)]
    private static void ToBits<TSemiring>(Row<TLane> table, TLane least)
        where TSemiring : ISemiring
    {
        // A least distance too large to add to exactly leaves the table at its bottom, which the MPA takes as disagreement.
        TLane top = TSemiring.IsLinear ? TLane.Min(least, TLane.Of(1 << 20)) + TLane.Of(TopBits) : least, bottom = TLane.Of(BottomBits);
        foreach (ref Two<TLane> two in table.As<Two<TLane>>())
        {
            two.A = TSemiring.IsLinear ? TLane.Max(top - two.A, bottom) : top - two.A;
            two.B = TSemiring.IsLinear ? TLane.Max(top - two.B, bottom) : top - two.B;
        }
    }

    /// <summary>The noise in one sample is small, so the best hypothesis lies near 0 and no least distance is needed.</summary>
    [MethodImpl(Compile.Inline)]
    private void MeasureOneSample(in FunctionNode node)
    {
        _signals.Fade(node, 0, _faded.All);
        TLane.Step(DetectionPhase.Setup, "likelihood table");
        Row<ComplexLane<TLane>> residuals = Residuals(_observations[node.Resource].Slice(0, 1), node.Degree - 2);
        StoreBits(residuals, _faded[node.Degree - 2], _faded[node.Degree - 1], this[node.Resource]);
    }

    [MethodImpl(Compile.Hot)]
    private void MeasureAllSamples<TSemiring>(in FunctionNode node)
        where TSemiring : ISemiring
    {
        Row<ComplexLane<TLane>> observations = _observations[node.Resource], last = _faded[node.Degree - 1];
        Grid<Hypothesis, TPoints, TLane> table = _tables[node.Resource];
        TLane least = default;
        for (int sample = 0; sample < observations.Length; sample++)
        {
            _signals.Fade(node, sample, _faded.All);
            TLane.Step(DetectionPhase.Setup, "likelihood table");
            Row<ComplexLane<TLane>> residuals = Residuals(observations.Slice(sample, 1), node.Degree - 1);
            least = sample == 0
                ? StoreDistances(residuals, last, table, adds: false)
                : StoreDistances(residuals, last, table, adds: true);
        }

        ToBits<TSemiring>(table.All, least);
    }

    /// <summary>One sample less what the first users put into it, for each of their hypotheses.</summary>
    [MethodImpl(Compile.Inline)]
    private Row<ComplexLane<TLane>> Residuals(Row<ComplexLane<TLane>> observed, int users)
    {
        Row<ComplexLane<TLane>> before = observed;
        for (int position = 0; position < users; position++)
        {
            Row<ComplexLane<TLane>> faded = _faded[position];
            Grid<Hypothesis, TPoints, ComplexLane<TLane>> after = new(_residuals[position + 1], before.Length, faded.Length);
            int first = 0;
            do
            {
                Quad<ComplexLane<TLane>> four = Fours<TLane, MaxLog, TPoints>.Load(faded, first);
                for (nint row = 0; row < before.Length; row++)
                {
                    Fours<TLane, MaxLog, TPoints>.StoreSums(before[row], four, after[row].From(first));
                }
            }
            while (Fours<TLane, MaxLog, TPoints>.Advance(ref first, after.Columns));

            before = after.All;
        }

        return before;
    }

    /// <summary>A pass of its own: behind the distances, the chains of operations are too long for a CPU to overlap.</summary>
    [MethodImpl(Compile.Inline)]
    private void Exponentiate(Row<TLane> table)
    {
        Quad<TLane> exp2 = Exp2;
        foreach (ref Two<TLane> two in table.As<Two<TLane>>())
        {
            two.A = TLane.Exp2(two.A, exp2);
            two.B = TLane.Exp2(two.B, exp2);
        }
    }
}
