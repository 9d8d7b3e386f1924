namespace NmaDetect;

/// <summary>The groups of detectors that share an algorithm, and so their options and FLOP formulas.</summary>
internal static class DetectorFamilies
{
    public static bool IsMpa(this DetectorKind kind) => kind is DetectorKind.Mpa or DetectorKind.MaxLog or DetectorKind.MpaLiteral;

    public static bool IsAmp(this DetectorKind kind) =>
        kind is DetectorKind.Amp or DetectorKind.AmpPrinted or DetectorKind.Eamp or DetectorKind.EampEp;
}
