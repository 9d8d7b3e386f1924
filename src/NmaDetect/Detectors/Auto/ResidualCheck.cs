using System.Numerics.Tensors;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Auto;

/// <summary>
/// Whether what a frame's decisions leave of its observations is the noise that the caller stated. More on some resource means a wrong
/// codeword or a wrong model. Much less on all of them means that n0 is too high, which would hide a wrong codeword.
/// </summary>
/// <param name="samples">The complex samples on a resource.</param>
/// <param name="resources">N.</param>
internal sealed class ResidualCheck(int samples, int resources)
{
    /// <summary>The frame's own noise must reach this share of n0. Decisions at a low SNR fit some of it away.</summary>
    private const float LeastLevel = 0.9f;

    private readonly float _largestResidual = LargestResidualOf(samples, resources) * Log2Domain.BitsPerNat;

    /// <summary>From the sum of the residuals to the highest noise level, over n0, that is within three deviations of it.</summary>
    private readonly float _levelPerBit = (1 + (3 / MathF.Sqrt(samples * resources))) * Log2Domain.NatsPerBit / (samples * resources);

    /// <param name="residuals">|Y − Σ H·C|² / n0 on each resource, in bits.</param>
    public bool LookLikeNoise(ReadOnlySpan<float> residuals)
    {
        float level = Math.Min(TensorPrimitives.Sum(residuals) * _levelPerBit, 1);
        return level >= LeastLevel && Magnitudes.Peak(residuals) <= level * _largestResidual;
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
