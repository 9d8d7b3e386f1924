using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Detectors.Pairwise;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Auto;

/// <summary>
/// The pairwise detector, with the MPA behind it for every frame that fails a check. Pairwise treats the users of a resource as if
/// they formed no cycle. That is harmless if their channels are nearly orthogonal, or if nearly all of them are sure of their codewords.
/// </summary>
/// <remarks>
/// A frame's <i>load</i> is (d − 1) / Z times the likeness of its users' channels. With independent gains that is the interferers for
/// each complex sample, (d − 1) / (R Z). Correlated antennas, a line of sight and one channel for all raise it, and n0 plays no part.
/// </remarks>
internal sealed class CheckedPairwise<TLane>(KernelSetup setup, PairwiseKernel<TLane> pairwise, CodewordLaneMpa<TLane, SumProduct> mpa)
    : Kernel
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>Behind a decoder of rate ½, pairwise loses 0.02 dB at a load of 0.25, and 0.1 dB at 0.4.</summary>
    private const float LightLoad = 0.28f;

    /// <summary>Beyond this load it seldom settles, and is not tried.</summary>
    private const float HeaviestLoad = 0.6f;

    /// <summary>Between the two, the users may expect at most this share of their decisions to be wrong.</summary>
    private const float MostDoubt = 0.05f;

    /// <summary>A frame that starts with more than this will not get there, and is given up before it costs an iteration.</summary>
    private const float MostDoubtAtStart = 0.15f;

    private readonly float _interferersPerSlot = (setup.Graph.MaxUsersPerResource - 1f) / setup.Codebook.Slots;
    private readonly ResidualCheck _residuals = new(setup.Samples, setup.Graph.Resources);

    public override int Iterations => pairwise.Iterations;

    public override string Method => $"{pairwise.Method}; MPA for frames that fail a check";

    public override void Run(in FrameBatch batch)
    {
        for (int frame = 0; frame < batch.Frames; frame++)
        {
            if (PairwiseHolds(batch, frame))
            {
                pairwise.Write(batch, frame);
            }
            else
            {
                mpa.Detect(batch, frame);
            }
        }
    }

    private bool PairwiseHolds(in FrameBatch batch, int frame)
    {
        float load = _interferersPerSlot * pairwise.Correlate(batch, frame);
        if (load > HeaviestLoad)
        {
            return false;
        }

        // On one channel the errors of the pair terms add up in phase, so no load counts as light.
        bool isLight = load <= LightLoad && !pairwise.HasOneChannel();
        pairwise.Start(batch, frame);
        bool hasSettled = isLight
            ? pairwise.Propagate(batch, frame)
            : pairwise.Doubt() <= MostDoubtAtStart && pairwise.Propagate(batch, frame, MostDoubt);
        return hasSettled && _residuals.LookLikeNoise(pairwise.Residuals().Span);
    }
}
