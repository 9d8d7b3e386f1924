using NmaDetect.Simulation.Links;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>A receiver of a 2 × 1 downlink: every user's front end and detector. Its FLOPs are not counted.</summary>
/// <param name="Workload">The frames.</param>
/// <param name="Receiver">A value of the scenario key <c>detector</c>.</param>
/// <param name="Lanes">The vectors of its detector.</param>
internal sealed record ReceiverCase(Workload Workload, string Receiver, LaneKind Lanes) : Case(Lanes)
{
    public override string Name => $"{Workload.Name}, {Receiver}, {Vectors.NameOf(Lanes)}";

    public override int Frames => Workload.Frames;

    public override int FramesPerCall => Math.Min(Workload.Link.FramesPerBlock, Frames);

    public override int BitsPerFrame => Workload.Link.BitsPerFrame;

    public override double MostBer =>
        Receiver is "mpa" or "jmpa" or "maxlog" or "auto" ? Workload.MostBer : Workload.MostCheapBer ?? NearlyGuessing;

    public override Work Prepare()
    {
        Receiver receiver = Workload.Link.CreateReceiver(Receiver, Workload.Options with { Lanes = Lanes });
        (ReceivedBlock block, int frames, int bits) = (Workload.Block, FramesPerCall, BitsPerFrame);
        float[] llr = new float[Frames * bits];
        return new(
            first => receiver.Detect(block, first, frames, [], llr.AsSpan(first * bits, frames * bits)),
            () => Workload.BitErrorRate(llr),
            receiver.Dispose);
    }
}
