using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>
/// Some of the users whose beliefs share a vector: user <paramref name="First"/> + i if bit i of <paramref name="Members"/> is set.
/// </summary>
internal readonly record struct UserGroup(int First, uint Members)
{
    public bool IsEmpty => Members == 0;

    [MethodImpl(Compile.Inline)]
    public Enumerator GetEnumerator() => new(First, Members);

    public struct Enumerator(int first, uint left)
    {
        public int Current { get; private set; }

        [MethodImpl(Compile.Inline)]
        public bool MoveNext()
        {
            if (left == 0)
            {
                return false;
            }

            Current = first + BitOperations.TrailingZeroCount(left);
            left &= left - 1;
            return true;
        }
    }
}
