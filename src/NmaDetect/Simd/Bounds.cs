using System.Diagnostics;

namespace NmaDetect.Simd;

/// <summary>The tests of the checked build, <c>-p:Checked=true</c>. In any other build the compiler leaves their calls out.</summary>
internal static class Bounds
{
    /// <summary>The symbol that the checked build defines.</summary>
    public const string Symbol = "CHECKED";

#if CHECKED
    public static bool AreChecked => true;
#else
    public static bool AreChecked => false;
#endif

    [Conditional(Symbol)]
    public static void Index(nint index, nint length)
    {
        if (index < 0 || index >= length)
        {
            Fail("Index", index, length);
        }
    }

    [Conditional(Symbol)]
    public static void Index<TAxis>(nint index, nint length)
        where TAxis : IAxis
    {
        if (index < 0 || index >= length)
        {
            Fail(typeof(TAxis).Name, index, length);
        }
    }

    [Conditional(Symbol)]
    public static void Range(nint first, nint count, nint length)
    {
        if (first < 0 || count < 0 || first + count > length)
        {
            Fail(first, count, length);
        }
    }

    /// <summary>Counts down the items that a cursor has left.</summary>
    [Conditional(Symbol)]
    public static void Take(ref int left)
    {
        if (--left < 0)
        {
            throw new OutOfBoundsException("A cursor has passed its last item.");
        }
    }

    [Conditional(Symbol)]
    public static void Same(long length, long expected)
    {
        if (length != expected)
        {
            throw new OutOfBoundsException($"A length is {length}, where {expected} is needed.");
        }
    }

    private static void Fail(string axis, nint index, nint length) =>
        throw new OutOfBoundsException($"{axis} {index} lies outside a length of {length}.");

    private static void Fail(nint first, nint count, nint length) =>
        throw new OutOfBoundsException($"{count} items from {first} on do not fit a length of {length}.");
}

/// <summary>A fault of a kernel, never of its caller.</summary>
internal sealed class OutOfBoundsException(string message) : Exception(message);
