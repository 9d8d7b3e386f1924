using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Passing;

/// <summary>A way to work out the beliefs of one frame whose priors have been read.</summary>
internal interface IFrameMpa
{
    /// <summary>What follows "MPA on" in the detector's method.</summary>
    string Name { get; }

    /// <summary>Returns false, with the beliefs spoilt, if the frame is better left to the next way.</summary>
    bool TryRun(in FrameBatch batch, int frame);
}

/// <summary>The MPA one frame at a time, with lanes across the codewords. A frame goes to the first way that takes it.</summary>
internal sealed class CodewordLaneMpa<TLane, TRule>(Propagation plan, FrameBeliefs<TLane> beliefs, IFrameMpa[] ways) : Kernel
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
{
    public override int Iterations => plan.Iterations;

    public override string Method =>
        $"{(TRule.Sums ? "MPA" : "max-log MPA")} on {string.Join(" or ", ways.Select(way => way.Name))}, {plan}";

    public override void Run(in FrameBatch batch)
    {
        for (int frame = 0; frame < batch.Frames; frame++)
        {
            Detect(batch, frame);
        }
    }

    /// <summary>Writes the outputs of one frame.</summary>
    [MethodImpl(Compile.Hot)]
    public void Detect(in FrameBatch batch, int frame)
    {
        beliefs.ReadPriors(batch, frame);
        for (int way = 0; !ways[way].TryRun(batch, frame);)
        {
            way++;
        }

        beliefs.Write<TRule>(batch, frame);
    }
}
