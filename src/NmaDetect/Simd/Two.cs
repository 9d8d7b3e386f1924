namespace NmaDetect.Simd;

/// <summary>Two neighbours in a row of even length, for a loop that is unrolled once.</summary>
internal struct Two<T>(T a, T b)
    where T : unmanaged
{
    public T A = a, B = b;
}
