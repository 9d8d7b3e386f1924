using System.Runtime.CompilerServices;

namespace NmaDetect.Simd;

/// <summary>
/// The name of an axis of a <see cref="Grid{TRow, TColumn, T}"/>, as an empty struct. An axis may also fix its length when a kernel
/// is compiled. The JIT then unrolls the loops over it and folds their addresses, which matters when a loop runs only a few times.
/// </summary>
internal interface IAxis
{
    /// <summary>The length: a constant if this type stands for one, otherwise <paramref name="actual"/>.</summary>
    [MethodImpl(Compile.Inline)]
    static virtual int Of(int actual) => actual;
}

internal readonly struct Count1 : IAxis
{
    [MethodImpl(Compile.Inline)]
    public static int Of(int actual) => 1;
}

internal readonly struct Count2 : IAxis
{
    [MethodImpl(Compile.Inline)]
    public static int Of(int actual) => 2;
}

internal readonly struct Count4 : IAxis
{
    [MethodImpl(Compile.Inline)]
    public static int Of(int actual) => 4;
}

internal readonly struct Count6 : IAxis
{
    [MethodImpl(Compile.Inline)]
    public static int Of(int actual) => 6;
}

internal readonly struct Count8 : IAxis
{
    [MethodImpl(Compile.Inline)]
    public static int Of(int actual) => 8;
}
