using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa;
using NmaDetect.Detectors.Pairwise;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Auto;

/// <summary>
/// The pairwise detector, with the MPA behind it for the frames in which it breaks down. That shows in one of two ways: its
/// beliefs do not settle, or they settle on codewords that leave more on some resource than the noise can explain.
/// </summary>
internal sealed class CheckedPairwise<TLane>(KernelSetup setup, PairwiseKernel<TLane> pairwise, CodewordLaneMpa<TLane, SumProduct> mpa)
    : Kernel
    where TLane : unmanaged, ILane<TLane>
{
    private readonly float _largestResidual = LargestResidualOf(setup.Samples, setup.Graph.Resources);

    public override int Iterations => pairwise.Iterations;

    public override string Method => $"{pairwise.Method}; MPA for frames that fail a check";

    public override void Run(in FrameBatch batch)
    {
        for (int frame = 0; frame < batch.Frames; frame++)
        {
            if (!pairwise.Detect(batch, frame) || pairwise.LargestResidual() > _largestResidual)
            {
                mpa.Detect(batch, frame);
            }
        }
    }

    /// <summary>
    /// The noise in n samples, over n0, has a Gamma(n) distribution, whose quantile at z deviations is about n + z √n + z² / 3. One
    /// resource in a thousand exceeds z = 3. Beyond 16 resources z grows, so that a false alarm stays as rare in a frame.
    /// </summary>
    private static float LargestResidualOf(int samples, int resources)
    {
        float squaredDeviations = 9 + (2 * MathF.Log(Math.Max(resources / 16f, 1)));
        return samples + MathF.Sqrt(squaredDeviations * samples) + (squaredDeviations / 3);
    }
}
