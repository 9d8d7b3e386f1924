using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>Which kernel of the AMP family serves which codebook.</summary>
internal static class AmpKernels
{
    public static Kernel Create<TLane>(DetectorKind kind, KernelSetup setup)
        where TLane : unmanaged, ILane<TLane>
    {
        return (kind, CodebookFactors.Of(setup.Codebook)) switch
        {
            (DetectorKind.Amp, { IsAlamouti: true } factors) => new AlamoutiAmpKernel<TLane, Improved>(setup, factors),
            (DetectorKind.AmpPrinted, { IsAlamouti: true } factors) => new AlamoutiAmpKernel<TLane, Printed>(setup, factors),
            (DetectorKind.Amp or DetectorKind.AmpPrinted, { } factors) => new SpatialAmpKernel<TLane>(setup, factors),
            (DetectorKind.Eamp, { IsAlamouti: false } factors) => new EampKernel<TLane>(setup, factors),
            (DetectorKind.EampEp, { IsAlamouti: false } factors) => new EampEpKernel<TLane>(setup, factors),
            (_, null) => throw new NotSupportedException(
                $"{kind.Name()} needs a codebook of antennas × QAM symbols: spatial modulation"
                + (kind is DetectorKind.Amp or DetectorKind.AmpPrinted ? " or Alamouti's code on an antenna pair" : "")
                + ", with the same symbols on each of a user's resources, and none at zero. This one is not. "
                + "Use ep or mpa, which take any codebook."),
            _ => throw new NotSupportedException(
                $"{kind.Name()} needs spatial modulation, but this codebook is Alamouti's code on antenna pairs. Use amp, ep or mpa."),
        };
    }
}
