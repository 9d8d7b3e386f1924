using NmaDetect.Simulation.Links;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>The public detector call, with its checks and layout changes, on the frames of a workload.</summary>
internal sealed record DetectorCase(Workload Workload, DetectorKind Kind, LaneKind Lanes) : Case(Lanes)
{
    /// <summary>Sixteen frames of tables with this many entries take 64 MB, so no MPA gains from being given several.</summary>
    private const double LoneHypotheses = 1 << 20;

    /// <summary>From this many samples a resource on, the cheap detectors stay within a few dB of the MPA.</summary>
    private const int ManySamples = 16;

    public bool OneFrameACall { get; init; }

    public bool NothingSkipped { get; init; }

    /// <summary>The detector, with what sets it apart from its usual call.</summary>
    public string Label => Kind.Name() + (OneFrameACall ? " (one frame a call)" : "") + (NothingSkipped ? " (nothing skipped)" : "");

    public override string Name => $"{Workload.Name}, {Label}, {Vectors.NameOf(Lanes)}";

    /// <summary>The literal MPA has no branch that depends on a frame, and may take seconds for one block of lanes.</summary>
    public override int Frames => Kind == DetectorKind.MpaLiteral && Workload.Frames < 1024
        ? Math.Min(Vectors.Floats(Lanes), Workload.Frames)
        : Workload.Frames;

    /// <summary>As many as the simulator passes, unless that would only make the call longer.</summary>
    public override int FramesPerCall =>
        OneFrameACall || (IsFastMpa && Workload.Hypotheses >= LoneHypotheses) ? 1 : Math.Min(Link.FramesPerBlock, Frames);

    public override int BitsPerFrame => Link.BitsPerFrame;

    public override double MostBer => IsFastMpa || Kind is DetectorKind.MpaLiteral or DetectorKind.Ml or DetectorKind.Map
        ? Workload.MostBer
        : Workload.MostCheapBer ?? (Link.ReceiveAntennas * Link.Codebook.Slots >= ManySamples ? 5 * Workload.MostBer : NearlyGuessing);

    public override double? DenseFmas => Workload.DenseFmas;

    /// <summary>With the iterations of the scheme's paper, unless the workload gives others.</summary>
    public DetectorOptions Options =>
        Link.WithPapersIterations(Kind.Name(), Workload.Options with { Lanes = Lanes, SkipNegligible = !NothingSkipped });

    private Link Link => Workload.Link;

    private bool IsFastMpa => Kind is DetectorKind.Mpa or DetectorKind.MaxLog or DetectorKind.Auto;

    public override Work Prepare()
    {
        Detector detector = new(Kind, Link.Codebook, Link.ReceiveAntennas, Options);
        (ReceivedBlock block, int frames, int bits) = (Workload.Block, FramesPerCall, BitsPerFrame);
        float[] llr = new float[Frames * bits];
        return new(
            first => detector.Detect(
                block.GainsOf(first, frames), block.ObservationsOf(first, frames), block.N0, llr.AsSpan(first * bits, frames * bits)),
            () => Workload.BitErrorRate(llr),
            detector.Dispose,
            detector.WorkspaceBytes);
    }

    public override Flops FlopsAt(double nanosecondsPerFrame) => Flops.Of(this, nanosecondsPerFrame);
}
