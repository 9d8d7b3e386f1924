using System.Runtime.CompilerServices;

namespace NmaDetect.Simd;

/// <summary>Four values that the JIT keeps in four registers: the unit in which loops are unrolled.</summary>
[method: MethodImpl(Compile.Inline)]
internal struct Quad<T>(T a, T b, T c, T d)
    where T : unmanaged
{
    public T A = a, B = b, C = c, D = d;
}
