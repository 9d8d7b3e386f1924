using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>The choices of points by some of a resource's users. The last user's runs fastest.</summary>
internal readonly struct Hypothesis : IAxis;

/// <summary>
/// The likelihood (13) of each hypothesis of every resource, over all its samples, worked out once for all iterations. It also has the
/// room in which an update sums a table.
/// </summary>
internal sealed class LikelihoodTables<TLane, TPoints>
    where TLane : unmanaged, ILane<TLane>
    where TPoints : IAxis
{
    /// <summary>2^-100, the inverse of a table's largest plain weight.</summary>
    public const float InverseTop = 1f / (1L << 50) / (1L << 50);

    /// <summary>
    /// As plain weights, a table runs from 2^100 down to 2^-24. The sum of 2^24 entries is still finite, and an entry times the floor of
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
        Name = "on likelihood tables" + (points.AreCodewords ? "" : " of distinct points");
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
            where T : unmanaged => workspace.Copy<Row<T>>(
                [.. Enumerable.Range(0, setup.Graph.MaxUsersPerResource).Select(users => workspace.Scratch<T>((long)points.Hypotheses(users)))]);
    }

    /// <summary>See <see cref="IResourceUpdate{TLane, TMessage}.Name"/>.</summary>
    public string Name { get; }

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
            Build<TSemiring>(node);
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

    [MethodImpl(Compile.Inline)]
    private void Build<TSemiring>(in FunctionNode node)
        where TSemiring : ISemiring
    {
        Row<ComplexLane<TLane>> observations = _observations[node.Resource], last = _faded[node.Degree - 1];
        Grid<Hypothesis, TPoints, TLane> table = _tables[node.Resource];
        TLane least = default;
        for (int sample = 0; sample < observations.Length; sample++)
        {
            _signals.Fade(node, sample, _faded.All);
            TLane.Step(DetectionPhase.Setup, "likelihood table");
            Row<ComplexLane<TLane>> residuals = Residuals(observations[sample], node.Degree - 1);
            if (TSemiring.IsLinear && observations.Length == 1)
            {
                // The noise in one sample is small, so the best hypothesis lies near 0 and no least distance is needed.
                StorePlainWeights(residuals, last, table.All);
                return;
            }

            least = sample == 0
                ? StoreDistances(residuals, last, table, adds: false)
                : StoreDistances(residuals, last, table, adds: true);
        }

        ToWeights<TSemiring>(table.All, least);
    }

    [MethodImpl(Compile.Inline)]
    private static TLane PlainWeight(TLane bits, in Quad<TLane> exp2) => TLane.Exp2(TLane.Max(bits, TLane.Of(BottomBits)), exp2);

    [MethodImpl(Compile.Inline)]
    private static TLane PlainWeight(ComplexLane<TLane> residual, in Quad<TLane> exp2)
    {
        TLane bits = TLane.SubtractProduct(residual.Imaginary, residual.Imaginary, TLane.Of(TopBits));
        return PlainWeight(TLane.SubtractProduct(residual.Real, residual.Real, bits), exp2);
    }

    /// <summary>Sets or adds to each entry |residual + faded codeword of the last user|², and returns the least entry.</summary>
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

    /// <summary>One sample less what the first users put into it, for each of their hypotheses.</summary>
    [MethodImpl(Compile.Inline)]
    private Row<ComplexLane<TLane>> Residuals(ComplexLane<TLane> observed, int users)
    {
        _residuals[0][0] = observed;
        for (int position = 0; position < users; position++)
        {
            Row<ComplexLane<TLane>> before = _residuals[position], faded = _faded[position];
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
        }

        return _residuals[users];
    }

    /// <summary>For a resource with one sample, the distances and their weights in one pass.</summary>
    [MethodImpl(Compile.Hot)]
    private void StorePlainWeights(Row<ComplexLane<TLane>> residuals, Row<ComplexLane<TLane>> faded, Row<TLane> table)
    {
        Quad<TLane> exp2 = _exp2[0];
        Cursor<TLane> entries = table.Walk();
        foreach (ComplexLane<TLane> earlier in residuals)
        {
            Cursor<ComplexLane<TLane>> last = faded.Walk();
            for (int left = TPoints.Of(faded.Length); left > 0; left -= 2)
            {
                entries.Next() = PlainWeight(earlier + last.Next(), exp2);
                entries.Next() = PlainWeight(earlier + last.Next(), exp2);
            }
        }
    }

    /// <summary>Turns distances into weights against the least of them.</summary>
    [MethodImpl(Compile.Hot)]
    private void ToWeights<TSemiring>(Row<TLane> table, TLane least)
        where TSemiring : ISemiring
    {
        // A least distance too large to add to exactly leaves the table at its bottom, which the MPA takes as disagreement.
        TLane top = TSemiring.IsLinear ? TLane.Min(least, TLane.Of(1 << 20)) + TLane.Of(TopBits) : least;
        Quad<TLane> exp2 = _exp2[0];
        foreach (ref TLane entry in table)
        {
            entry = TSemiring.IsLinear ? PlainWeight(top - entry, exp2) : top - entry;
        }
    }
}
