namespace NmaDetect.Detectors.Amp;

/// <summary>How <see cref="AlamoutiAmpKernel{TLane, TReading}"/> reads Algorithm 1 of the STC/GSM-SCDMA paper.</summary>
internal interface IReading
{
    static abstract bool IsPrinted { get; }
}

/// <summary>
/// The print, with only its misprints mended: (23) and (24) put back a node's own term alone, and (26) and (33) weigh a symbol by a
/// normalised density.
/// </summary>
internal readonly struct Printed : IReading
{
    public static bool IsPrinted => true;
}

/// <summary>
/// Two changes that together gain about 4 dB: (23) and (24) leave out the whole own user, and (26) and (33) weigh a symbol by its
/// likelihood ratio.
/// </summary>
internal readonly struct Improved : IReading
{
    public static bool IsPrinted => false;
}
