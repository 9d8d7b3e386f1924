using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>
/// How the weights of hypotheses are held and combined. Every sum over hypotheses is written once over this interface:
/// sum-product against max-log, and logarithms against plain weights, is this type argument and nothing else.
/// </summary>
internal interface ISemiring
{
    /// <summary>Whether alternatives add up, as probabilities do, or only the best one counts.</summary>
    static abstract bool Sums { get; }

    /// <summary>Whether a value is the weight itself, and not its base-2 logarithm.</summary>
    static abstract bool IsLinear { get; }

    /// <summary>The weight of what cannot happen.</summary>
    static abstract float Zero { get; }

    /// <summary>The weight that changes no product.</summary>
    static abstract float One { get; }

    /// <summary>The weight of both.</summary>
    static abstract TLane Times<TLane>(TLane left, TLane right)
        where TLane : unmanaged, ILane<TLane>;

    /// <summary>The weight of either.</summary>
    static abstract TLane Plus<TLane>(TLane left, TLane right)
        where TLane : unmanaged, ILane<TLane>;

    /// <summary>(left times right) plus addend.</summary>
    static abstract TLane TimesPlus<TLane>(TLane left, TLane right, TLane addend)
        where TLane : unmanaged, ILane<TLane>;

    /// <summary>The same with one float of a row, for all lanes, on the right.</summary>
    static abstract TLane TimesPlus<TLane>(TLane left, Row<TLane> right, nint index, TLane addend)
        where TLane : unmanaged, ILane<TLane>;
}

/// <summary>Log-weights, added by the Jacobian logarithm: exact at any SNR, at some twenty operations a term.</summary>
internal readonly struct SumProduct : ISemiring
{
    public static bool Sums => true;

    public static bool IsLinear => false;

    public static float Zero => Log2Domain.Impossible;

    public static float One => 0;

    [MethodImpl(Compile.Inline)]
    public static TLane Times<TLane>(TLane left, TLane right)
        where TLane : unmanaged, ILane<TLane> => left + right;

    [MethodImpl(Compile.Inline)]
    public static TLane Plus<TLane>(TLane left, TLane right)
        where TLane : unmanaged, ILane<TLane> => Log2Domain.Sum(left, right);

    [MethodImpl(Compile.Inline)]
    public static TLane TimesPlus<TLane>(TLane left, TLane right, TLane addend)
        where TLane : unmanaged, ILane<TLane> => Log2Domain.Sum(left + right, addend);

    [MethodImpl(Compile.Inline)]
    public static TLane TimesPlus<TLane>(TLane left, Row<TLane> right, nint index, TLane addend)
        where TLane : unmanaged, ILane<TLane> => TimesPlus(left, right.Spread(index), addend);
}

/// <summary>The sums of <see cref="SumProduct"/> on plain weights: one FMA a term, for as long as they fit a float's range.</summary>
internal readonly struct LinearSumProduct : ISemiring
{
    public static bool Sums => true;

    public static bool IsLinear => true;

    public static float Zero => 0;

    public static float One => 1;

    [MethodImpl(Compile.Inline)]
    public static TLane Times<TLane>(TLane left, TLane right)
        where TLane : unmanaged, ILane<TLane> => left * right;

    [MethodImpl(Compile.Inline)]
    public static TLane Plus<TLane>(TLane left, TLane right)
        where TLane : unmanaged, ILane<TLane> => left + right;

    [MethodImpl(Compile.Inline)]
    public static TLane TimesPlus<TLane>(TLane left, TLane right, TLane addend)
        where TLane : unmanaged, ILane<TLane> => TLane.MultiplyAdd(left, right, addend);

    [MethodImpl(Compile.Inline)]
    public static TLane TimesPlus<TLane>(TLane left, Row<TLane> right, nint index, TLane addend)
        where TLane : unmanaged, ILane<TLane> => Lanes.MultiplyAdd(left, right, index, addend);
}

/// <summary>Log-weights, with their maximum.</summary>
internal readonly struct MaxLog : ISemiring
{
    public static bool Sums => false;

    public static bool IsLinear => false;

    public static float Zero => Log2Domain.Impossible;

    public static float One => 0;

    [MethodImpl(Compile.Inline)]
    public static TLane Times<TLane>(TLane left, TLane right)
        where TLane : unmanaged, ILane<TLane> => left + right;

    [MethodImpl(Compile.Inline)]
    public static TLane Plus<TLane>(TLane left, TLane right)
        where TLane : unmanaged, ILane<TLane> => TLane.Max(left, right);

    [MethodImpl(Compile.Inline)]
    public static TLane TimesPlus<TLane>(TLane left, TLane right, TLane addend)
        where TLane : unmanaged, ILane<TLane> => TLane.Max(left + right, addend);

    [MethodImpl(Compile.Inline)]
    public static TLane TimesPlus<TLane>(TLane left, Row<TLane> right, nint index, TLane addend)
        where TLane : unmanaged, ILane<TLane> => TimesPlus(left, right.Spread(index), addend);
}
