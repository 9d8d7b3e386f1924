using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Amp;

/// <summary>What an antenna and a vector of its observations tell each other. The two messages take turns in the same memory.</summary>
internal struct Exchange<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>What the antenna expects to leave in the observations.</summary>
    public Normal<TLane> Signal;

    /// <summary>What the observations say of the antenna's symbol.</summary>
    [UnscopedRef]
    public ref Evidence<TLane> Evidence
    {
        [MethodImpl(Compile.Inline)]
        get => ref Unsafe.As<Normal<TLane>, Evidence<TLane>>(ref Signal);
    }
}
