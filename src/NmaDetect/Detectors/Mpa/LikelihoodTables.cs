using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>The choices of codewords by some of a resource's users. The last user's runs fastest.</summary>
internal readonly struct Hypothesis : IAxis;

/// <summary>
/// The likelihood (13) of each of the M^d hypotheses of every resource, over all its samples, worked out once for a block of frames.
/// </summary>
internal sealed class LikelihoodTables<TLane, TCodewords>
    where TLane : unmanaged, ILane<TLane>
    where TCodewords : IAxis
{
    /// <summary>2^-90, the inverse of a table's largest plain weight.</summary>
    public const float InverseTop = 1f / (1L << 45) / (1L << 45);

    /// <summary>As plain weights, a table runs from 2^90 down to 2^4 (e^-60 of it): times two messages, still no denormal.</summary>
    private const float TopBits = 90, BottomBits = 4;

    private readonly FactorGraph _graph;
    private readonly LaneBlock<TLane> _block;

    /// <summary>For each resource, a row for each hypothesis of all users but the last.</summary>
    private readonly Row<Grid<Hypothesis, TCodewords, TLane>> _tables;
    private readonly Row<Quad<TLane>> _exp2;

    // For the sample in hand: −H·C, and the sample less the signals of no user, of the first, of the first two, and so on.
    private readonly Grid<Position, TCodewords, ComplexLane<TLane>> _faded;
    private readonly Row<Row<ComplexLane<TLane>>> _residuals;

    public LikelihoodTables(KernelSetup setup, LaneBlock<TLane> block)
    {
        (_graph, _block, Workspace workspace, int codewords) = (setup.Graph, block, setup.Workspace, setup.Codebook.Codewords);
        _exp2 = workspace.Copy([Polynomials.Exp2Coefficients<TLane>()]);
        _faded = new(workspace, _graph.MaxUsersPerResource, codewords);
        _residuals = workspace.Copy<Row<ComplexLane<TLane>>>(
            [.. Enumerable.Range(0, _graph.MaxUsersPerResource).Select(users => workspace.Scratch<ComplexLane<TLane>>(Hypotheses(users)))]);
        _tables = workspace.Zeroed<Grid<Hypothesis, TCodewords, TLane>>(_graph.Resources);
        for (int resource = 0; resource < _graph.Resources; resource++)
        {
            int degree = _graph.EdgesOn(resource).Length;
            _tables[resource] = new(workspace, degree == 0 ? 0 : Hypotheses(degree - 1), codewords);
        }

        int Hypotheses(int users) => 1 << (setup.Codebook.BitsPerCodeword * users);
    }

    public Row<TLane> this[int resource]
    {
        [MethodImpl(Compile.Inline)]
        get => _tables[resource].All;
    }

    /// <summary>Fills the table of a resource that has users, with weights in the semiring's form.</summary>
    [MethodImpl(Compile.Hot)]
    public void Build<TSemiring>(int resource)
        where TSemiring : ISemiring
    {
        ReadOnlySpan<int> edges = _graph.EdgesOn(resource);
        Row<ComplexLane<TLane>> observations = _block.Observations[resource], last = _faded[edges.Length - 1];
        Grid<Hypothesis, TCodewords, TLane> table = _tables[resource];
        TLane least = default;
        for (int sample = 0; sample < observations.Length; sample++)
        {
            Fade(edges, sample);
            TLane.Step(DetectionPhase.Setup, "likelihood table");
            Row<ComplexLane<TLane>> residuals = Residuals(observations[sample], edges.Length - 1);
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
        Row<ComplexLane<TLane>> residuals, Row<ComplexLane<TLane>> faded, Grid<Hypothesis, TCodewords, TLane> table, bool adds)
    {
        TLane least = TLane.Of(float.MaxValue);
        int first = 0;
        do
        {
            Quad<ComplexLane<TLane>> four = Fours<TLane, MaxLog, TCodewords>.Load(faded, first);
            Matrix<TLane> entries = table.FromColumn(first);
            nint row = 0;
            foreach (ComplexLane<TLane> residual in residuals)
            {
                least = Fours<TLane, MaxLog, TCodewords>.StoreDistances(residual, four, entries[row++], adds, least);
            }
        }
        while (Fours<TLane, MaxLog, TCodewords>.Advance(ref first, table.Columns));

        return least;
    }

    [MethodImpl(Compile.Hot)]
    private void Fade(ReadOnlySpan<int> edges, int sample)
    {
        TLane.Step(DetectionPhase.Setup, "faded codewords");
        for (int position = 0; position < edges.Length; position++)
        {
            _block.Fade(edges[position], sample, _faded[position].Every(1, _faded.Columns));
        }
    }

    /// <summary>One sample less what the first users put into it, for each of their hypotheses.</summary>
    [MethodImpl(Compile.Inline)]
    private Row<ComplexLane<TLane>> Residuals(ComplexLane<TLane> observed, int users)
    {
        _residuals[0][0] = observed;
        for (int position = 0; position < users; position++)
        {
            Row<ComplexLane<TLane>> before = _residuals[position], faded = _faded[position];
            Grid<Hypothesis, TCodewords, ComplexLane<TLane>> after = new(_residuals[position + 1], before.Length, faded.Length);
            int first = 0;
            do
            {
                Quad<ComplexLane<TLane>> four = Fours<TLane, MaxLog, TCodewords>.Load(faded, first);
                for (nint row = 0; row < before.Length; row++)
                {
                    Fours<TLane, MaxLog, TCodewords>.StoreSums(before[row], four, after[row].From(first));
                }
            }
            while (Fours<TLane, MaxLog, TCodewords>.Advance(ref first, after.Columns));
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
            for (int left = TCodewords.Of(faded.Length); left > 0; left -= 2)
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
