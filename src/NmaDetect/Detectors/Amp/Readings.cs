using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>How <see cref="AlamoutiAmpKernel{TLane, TReading}"/> reads Algorithm 1 of the STC/GSM-SCDMA paper.</summary>
internal interface IReading
{
    static abstract bool IsPrinted { get; }

    /// <summary>The brackets of (27) and (28): a sum over all observations, less the term of one.</summary>
    static abstract Evidence<TLane> Without<TLane>(Evidence<TLane> total, Evidence<TLane> term)
        where TLane : unmanaged, ILane<TLane>;

    /// <summary>The logarithms of the numerators of (26). Returns the largest of them and <paramref name="best"/>.</summary>
    static abstract TLane Score<TLane>(
        Alphabet<TLane> alphabet, Evidence<TLane> evidence, ref Cursor<float> priors, ref Cursor<TLane> scores, TLane best)
        where TLane : unmanaged, ILane<TLane>;
}

/// <summary>
/// The print, with only its misprints mended: (23) and (24) put back a node's own term alone, and (26) and (33) weigh a symbol by a
/// normalised density.
/// </summary>
internal readonly struct Printed : IReading
{
    public static bool IsPrinted => true;

    [MethodImpl(Compile.Inline)]
    public static Evidence<TLane> Without<TLane>(Evidence<TLane> total, Evidence<TLane> term)
        where TLane : unmanaged, ILane<TLane> => total.Without(term);

    [MethodImpl(Compile.Inline)]
    public static TLane Score<TLane>(
        Alphabet<TLane> alphabet, Evidence<TLane> evidence, ref Cursor<float> priors, ref Cursor<TLane> scores, TLane best)
        where TLane : unmanaged, ILane<TLane> => alphabet.ScoreDensities(evidence, ref priors, ref scores, best);
}

/// <summary>
/// Two changes that together gain about 4 dB: (23) and (24) leave out the whole own user, and (26) and (33) weigh a symbol by its
/// likelihood ratio.
/// </summary>
internal readonly struct Improved : IReading
{
    public static bool IsPrinted => false;

    [MethodImpl(Compile.Inline)]
    public static Evidence<TLane> Without<TLane>(Evidence<TLane> total, Evidence<TLane> term)
        where TLane : unmanaged, ILane<TLane> => total - term;

    [MethodImpl(Compile.Inline)]
    public static TLane Score<TLane>(
        Alphabet<TLane> alphabet, Evidence<TLane> evidence, ref Cursor<float> priors, ref Cursor<TLane> scores, TLane best)
        where TLane : unmanaged, ILane<TLane> => alphabet.ScoreAll(evidence, ref priors, ref scores, best);
}
