using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect;

/// <summary>Codeword m carries the bits of m, most significant first.</summary>
internal static class SymbolBits
{
    /// <summary>From bits as [symbols, b], each 0 or 1. It takes one place of all symbols at a time, so that its loop is long.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Pack<TBit>(ReadOnlySpan<TBit> bits, int bitsPerSymbol, Span<int> symbols)
        where TBit : IBinaryInteger<TBit>
    {
        symbols.Clear();
        for (int place = 0; place < bitsPerSymbol; place++)
        {
            for (int index = 0, bit = place; index < symbols.Length; index++, bit += bitsPerSymbol)
            {
                symbols[index] = (2 * symbols[index]) + int.CreateTruncating(bits[bit]);
            }
        }
    }

    /// <summary>To bits as [symbols, b].</summary>
    public static void Unpack<TBit>(ReadOnlySpan<int> symbols, int bitsPerSymbol, Span<TBit> bits)
        where TBit : IBinaryInteger<TBit>
    {
        int next = 0;
        foreach (int symbol in symbols)
        {
            for (int shift = bitsPerSymbol - 1; shift >= 0; shift--)
            {
                bits[next++] = TBit.CreateTruncating((symbol >> shift) & 1);
            }
        }
    }
}
