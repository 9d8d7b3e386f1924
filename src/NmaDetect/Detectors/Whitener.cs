using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors;

/// <summary>
/// Runs a kernel on frames whose noise differs from resource to resource, or from antenna to antenna. Dividing gains and observations by
/// the root of their own variance leaves the likelihoods as they are and the noise at 1, so no kernel needs to know.
/// </summary>
/// <remarks>A <i>cell</i> is the samples of a frame that share a variance: a resource, or one antenna on it.</remarks>
internal sealed class Whitener
{
    /// <summary>Small frames go to the kernel in runs of about this many floats, which stay in the first cache.</summary>
    private const int FloatsAtOnce = 2048;

    private readonly FactorGraph _graph;
    private readonly Kernel _kernel;
    private readonly int _antennas, _framesAtOnce;
    private readonly Row<float> _gains, _observations;
    private readonly Row<FrameScale> _scales;

    public Whitener(KernelSetup setup, Kernel kernel)
    {
        (_graph, _kernel, _antennas) = (setup.Graph, kernel, setup.ReceiveAntennas);
        long gains = 2L * _graph.Edges * _antennas * setup.Codebook.TransmitAntennas, observations = 2L * _graph.Resources * setup.Samples;
        _framesAtOnce = kernel.FramesAtOnce * (int)Math.Max(FloatsAtOnce / (kernel.FramesAtOnce * (gains + observations)), 1);
        _gains = setup.Workspace.Spare<float>((_framesAtOnce * gains) + PortableLane.Count);
        _observations = setup.Workspace.Spare<float>((_framesAtOnce * observations) + PortableLane.Count);
        _scales = setup.Workspace.Spare<FrameScale>((long)_graph.Resources * _antennas);
    }

    private static ReadOnlySpan<float> UnitNoise => [1];

    /// <summary>The variances of one frame.</summary>
    [MethodImpl(Compile.Inline)]
    public int CellsOf(NoiseLayout layout) => _graph.Resources * (layout == NoiseLayout.PerAntenna ? _antennas : 1);

    /// <summary>Detects a batch whose <see cref="FrameBatch.N0"/> is [1 or F, cells]. The lanes are at most the portable ones.</summary>
    [MethodImpl(Compile.Hot)]
    public void Run<TLane>(in FrameBatch batch, NoiseLayout layout)
        where TLane : unmanaged, ILane<TLane>
    {
        int count = CellsOf(layout), perResource = count / _graph.Resources;
        Cells cells = new(perResource, batch.Gains.Width / (_graph.Edges * perResource), batch.Observations.Width / count);
        for (int first = 0; first < batch.Frames; first += _framesAtOnce)
        {
            TLane.Step(DetectionPhase.Setup, "whitening");
            FrameBatch part = batch.Slice(first, Math.Min(_framesAtOnce, batch.Frames - first));
            for (int frame = 0; frame < part.Frames; frame++)
            {
                FindScales(part, frame, batch.N0.Slice(batch.N0.Length == count ? 0 : (first + frame) * count, count), cells);
                SpreadScales<TLane>(_gains.From(frame * part.Gains.Width), _observations.From(frame * part.Observations.Width), cells);
            }

            part.Gains = Scale<TLane>(part.Gains, _gains);
            part.Observations = Scale<TLane>(part.Observations, _observations);

            // The scales hold the codewords' size and the limit on a sample, so the kernel finds nothing left to do.
            part.N0 = UnitNoise;
            (part.CodewordPeak, part.SignalPeak) = (1, _kernel.LargestSample);
            _kernel.Run(part);
        }
    }

    /// <summary>Multiplies the factors that lie in some room by the caller's values, and returns the products.</summary>
    [MethodImpl(Compile.Hot)]
    private static ReadOnlySpan2D<float> Scale<TLane>(scoped in ReadOnlySpan2D<float> rows, Row<float> factors)
        where TLane : unmanaged, ILane<TLane>
    {
        rows.TryGetSpan(out ReadOnlySpan<float> values);
        int index = 0;
        foreach (TLane vector in values.Cast<float, TLane>())
        {
            factors.Store(index, factors.Load<TLane>(index) * vector);
            index += TLane.Count;
        }

        for (; index < values.Length; index++)
        {
            factors[index] *= values[index];
        }

        return factors.Span.AsSpan2D(rows.Height, rows.Width);
    }

    /// <summary>Sets the next floats of a row. It writes whole vectors, and the next call overwrites what went too far.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Append<TLane>(Row<float> row, ref int length, int count, float value)
        where TLane : unmanaged, ILane<TLane>
    {
        for (int index = 0; index < count; index += TLane.Count)
        {
            row.Store(length + index, TLane.Of(value));
        }

        length += count;
    }

    /// <summary>
    /// A cell that stands too far above its noise is held down by its own peak, so that the others keep their weight. A frame of equal
    /// variances is held down as a whole, as it is with one variance.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    private void FindScales(in FrameBatch batch, int frame, ReadOnlySpan<float> n0, Cells cells)
    {
        float largest = _kernel.LargestSample;
        NoiseScale noise = default;
        for (int cell = 0; cell < n0.Length; cell++)
        {
            double scale = noise.Of(n0[cell]);
            if (scale * batch.SignalPeak > largest)
            {
                if (cell == 0 && !n0.ContainsAnyExcept(n0[0]))
                {
                    _scales.Span[..n0.Length].Fill(batch.ScaleWith(Math.Min(scale, largest / batch.PeakOf(frame))));
                    return;
                }

                scale = Math.Min(scale, largest / PeakOf(batch, frame, cell, cells));
            }

            _scales[cell] = batch.ScaleWith(scale);
        }
    }

    /// <summary><see cref="FrameBatch.PeakOf"/> for one cell.</summary>
    [MethodImpl(Compile.Hot)]
    private double PeakOf(in FrameBatch batch, int frame, int cell, Cells cells)
    {
        (int resource, int place) = Math.DivRem(cell, cells.PerResource);
        ReadOnlySpan<float> gains = batch.Gains.GetRowSpan(frame), observations = batch.Observations.GetRowSpan(frame);
        double peak = Magnitudes.Peak(observations.Slice(cell * cells.Observations, cells.Observations));
        foreach (int edge in _graph.EdgesOn(resource))
        {
            double gain = Magnitudes.Peak(gains.Slice(((edge * cells.PerResource) + place) * cells.Gains, cells.Gains));
            peak = Math.Max(peak, gain * batch.CodewordPeak);
        }

        return peak;
    }

    /// <summary>Gives each float of a frame the factor of its cell.</summary>
    [MethodImpl(Compile.Hot)]
    private void SpreadScales<TLane>(Row<float> gains, Row<float> observations, Cells cells)
        where TLane : unmanaged, ILane<TLane>
    {
        for (int edge = 0, length = 0; edge < _graph.Edges; edge++)
        {
            foreach (FrameScale scale in _scales.Slice(_graph.ResourceOf(edge) * cells.PerResource, cells.PerResource))
            {
                Append<TLane>(gains, ref length, cells.Gains, scale.Gain);
            }
        }

        for (int cell = 0, length = 0; cell < _graph.Resources * cells.PerResource; cell++)
        {
            Append<TLane>(observations, ref length, cells.Observations, _scales[cell].Observation);
        }
    }

    /// <summary>The cells of a resource, and the floats of a cell among one edge's gains and among the observations.</summary>
    private readonly record struct Cells(int PerResource, int Gains, int Observations);
}
