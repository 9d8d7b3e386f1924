namespace NmaDetect.Tests.Support;

internal static class Tolerance
{
    /// <summary>The lanes that this CPU can run.</summary>
    public static LaneKind[] Lanes { get; } = NmaDetect.Simd.Lane512.IsSupported
        ? [LaneKind.Portable, LaneKind.Vector512]
        : [LaneKind.Portable];

    /// <summary>
    /// The golden vectors' tolerance: within 0.05 up to an LLR of 20, and beyond that finite, of its sign and at least 15.
    /// </summary>
    public static void Golden(IReadOnlyList<double> reference, float[] llr, string what = "")
    {
        Assert.Equal(reference.Count, llr.Length);
        for (int index = 0; index < llr.Length; index++)
        {
            bool holds = Math.Abs(reference[index]) <= 20
                ? Math.Abs(reference[index] - llr[index]) <= 0.05
                : float.IsFinite(llr[index]) && llr[index] * Math.Sign(reference[index]) >= 15;
            if (!holds)
            {
                Assert.Fail($"{what} LLR {index} is {llr[index]}, but the reference has {reference[index]}.");
            }
        }
    }

    /// <summary>The same for the LLRs, and for what is left of them without their priors, which is what a decoder gets.</summary>
    public static void WithExtrinsic(IReadOnlyList<double> reference, float[] llr, float[] priors, string what = "")
    {
        Golden(reference, llr, what);
        double[] extrinsic = [.. reference.Zip(priors, (all, prior) => all - prior)];
        Golden(extrinsic, [.. llr.Zip(priors, (all, prior) => all - prior)], $"{what} extrinsic");
    }

    public static void Golden(float[] reference, float[] llr, string what = "") =>
        Golden(Array.ConvertAll(reference, value => (double)value), llr, what);
}
