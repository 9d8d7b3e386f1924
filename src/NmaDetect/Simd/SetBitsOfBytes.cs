using System.Runtime.InteropServices;

namespace NmaDetect.Simd;

/// <summary>For each byte, the places of its set bits, padded to eight.</summary>
internal static unsafe class SetBitsOfBytes
{
    public static readonly byte* Places = Build();

    private static byte* Build()
    {
        byte* places = (byte*)NativeMemory.AllocZeroed(256, 8);
        for (int mask = 0; mask < 256; mask++)
        {
            for (int bit = 0, count = 0; bit < 8; count += (mask >> bit++) & 1)
            {
                places[(8 * mask) + count] = (byte)bit;
            }
        }

        return places;
    }
}
