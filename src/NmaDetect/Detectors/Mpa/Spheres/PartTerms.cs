using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>
/// With o, m and i the <see cref="PartSignals{TLane}"/> of one resource, the exponent of (13) is the distance ½|o + m + i|² in bits.
/// Expanded, that is a sum of one term for each two parts, so a hypothesis costs two additions whatever the number of samples.
/// </summary>
internal sealed class PartTerms<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>The distance of all padding, which is beyond any radius.</summary>
    public const float Far = 1e30f;

    /// <summary>Terms up to this many bits keep a distance to about 2^-8.</summary>
    private const float LargestExact = 1 << 14;

    private readonly PartSignals<TLane> _signals;
    private readonly Row<TLane> _laneNumbers;
    private readonly Row<float> _innerMiddle, _outerMiddle, _outerInner;

    public PartTerms(Workspace workspace, PartSignals<TLane> signals, Split[] splits)
    {
        (_signals, _laneNumbers) = (signals, workspace.Copy([Lanes.Numbers<TLane>()]));
        _innerMiddle = workspace.Scratch<float>(splits.Max(split => split.Blocks) * TLane.Count * TLane.Count);
        _outerMiddle = workspace.Scratch<float>(splits.Max(split => Split.Padded(split.Rows) * split.MiddleVectors) * TLane.Count);

        // The spare columns of the last row read past its end.
        int outerInner = splits.Max(split => Split.Padded(split.Rows) * split.InnerVectors) + Split.Unroll;
        _outerInner = workspace.Zeroed<float>(outerInner * TLane.Count);
        ByColumn = workspace.Scratch<TLane>(splits.Max(split => split.Columns) + Split.Unroll);
    }

    /// <summary>Each term has a row for each hypothesis of the part that it names first, padded to vectors or to fours.</summary>
    public Grid<Hypothesis, Hypothesis, float> InnerMiddle { get; private set; }

    public Grid<Hypothesis, Hypothesis, float> OuterMiddle { get; private set; }

    public Grid<Hypothesis, Hypothesis, float> OuterInner { get; private set; }

    /// <summary><see cref="OuterInner"/> with its rows end to end, and room after them.</summary>
    public Row<TLane> OuterInnerVectors => _outerInner.As<TLane>();

    /// <summary><see cref="InnerMiddle"/> with a vector for each column, the spare ones too.</summary>
    public Row<TLane> ByColumn { get; }

    /// <summary>The sum of the parts' largest energies. No term is much larger.</summary>
    public float Largest { get; private set; }

    /// <summary>The sum of their mean energies, which is the mean distance.</summary>
    public float Mean { get; private set; }

    /// <summary>Whether the terms are good for more than finding the sphere.</summary>
    public bool AreExact => Largest <= LargestExact;

    /// <summary>Shapes the terms for a resource, whose distances have a constant part.</summary>
    [MethodImpl(Compile.Inline)]
    public void Start(in Split split, float constant)
    {
        (Largest, Mean) = (constant, constant);
        InnerMiddle = new(_innerMiddle, split.InnerVectors * TLane.Count, split.MiddleVectors * TLane.Count);
        OuterMiddle = new(_outerMiddle, Split.Padded(split.Rows), split.MiddleVectors * TLane.Count);
        OuterInner = new(_outerInner, Split.Padded(split.Rows), split.InnerVectors * TLane.Count);
    }

    /// <summary>Takes note of what a part adds to the distances by itself: lane by lane, its largest size and its sum.</summary>
    [MethodImpl(Compile.Inline)]
    public void AddPart(TLane largest, TLane sum, int hypotheses)
    {
        Largest += TLane.First(TLane.MaxAcross(largest));
        Mean += TLane.First(TLane.SumAcross(sum)) / hypotheses;
    }

    /// <summary>Works out the terms from the signals in hand, as three matrix products.</summary>
    [MethodImpl(Compile.Hot)]
    public void Build(in Split split)
    {
        TLane.Step(DetectionPhase.Setup, "pair terms");
        Start(split, 0);

        // The spare rows add the outer energy to the first product, and the other two energies to the last.
        int coordinates = _signals.Coordinates;
        AddEnergies(_signals.Outer, split.Rows, Split.Padded(split.Rows), coordinates, coordinates + 1);
        AddEnergies(_signals.Middle, split.Middle.Hypotheses, split.Middle.Hypotheses, coordinates + 1, coordinates);
        AddEnergies(_signals.Inner, split.Inner.Hypotheses, split.Inner.Hypotheses, coordinates, coordinates + 1);
        Multiply(_signals.Outer, _signals.Middle, coordinates + 1, OuterMiddle);
        Multiply(_signals.Outer, _signals.Inner, coordinates, OuterInner);
        Multiply(_signals.Inner, _signals.Middle, coordinates + 2, InnerMiddle);
        Finish(split);
    }

    /// <summary>Fills <see cref="ByColumn"/>, once the three terms have been written.</summary>
    [MethodImpl(Compile.Hot)]
    public void Finish(in Split split)
    {
        for (int vector = 0; vector < split.InnerVectors; vector++)
        {
            Row<TLane> columns = ByColumn.Slice(vector << split.MiddleBits, split.Middle.Hypotheses);
            Layout.RowsToLanes(InnerMiddle.FromColumn(0), vector * TLane.Count, columns);
        }

        ByColumn[split.Columns] = ByColumn[split.Columns + 1] = ByColumn[split.Columns + 2] = TLane.Of(Far);
    }

    [MethodImpl(Compile.Inline)]
    private static void Multiply(
        Grid<Sample, Hypothesis, float> left, Grid<Sample, Hypothesis, float> right, int depth, Grid<Hypothesis, Hypothesis, float> term) =>
        Matrices.Multiply<TLane, Count1>(
            left.Slice(0, depth).FromColumn(0), right.Slice(0, depth).FromColumn(0), term.FromColumn(0), term.Columns);

    /// <summary>Fills a part's spare rows with ½|signal|² and with 1.</summary>
    [MethodImpl(Compile.Hot)]
    private void AddEnergies(Grid<Sample, Hypothesis, float> signals, int hypotheses, int padded, int energyRow, int onesRow)
    {
        Grid<Sample, Hypothesis, TLane> vectors = signals.As<Hypothesis, TLane>();
        TLane zero = TLane.Of(0), largest = zero, sum = zero;
        for (int vector = 0, first = 0; first < padded; vector++, first += TLane.Count)
        {
            TLane reals = zero, imaginaries = zero;
            Cursor<TLane> rows = vectors.Column(vector).Walk();
            for (int coordinates = _signals.Coordinates; coordinates > 0; coordinates -= 2)
            {
                TLane real = rows.Next(), imaginary = rows.Next();
                reals = TLane.MultiplyAdd(real, real, reals);
                imaginaries = TLane.MultiplyAdd(imaginary, imaginary, imaginaries);
            }

            TLane left = TLane.Of(hypotheses - first);
            TLane energy = TLane.IfGreater(left, _laneNumbers[0], (reals + imaginaries) * TLane.Of(0.5f), zero);
            largest = TLane.Max(largest, energy);
            sum += energy;
            vectors[energyRow, vector] = TLane.IfGreater(left, _laneNumbers[0], energy, TLane.Of(Far));
            vectors[onesRow, vector] = TLane.Of(1);
        }

        AddPart(largest, sum, hypotheses);
    }
}
