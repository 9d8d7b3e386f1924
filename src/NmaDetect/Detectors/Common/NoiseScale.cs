using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>1 / √n0. It keeps its last answer, because n0 seldom changes and all work on a frame waits for it.</summary>
internal struct NoiseScale
{
    private float _n0;
    private double _scale;

    [MethodImpl(Compile.Inline)]
    public double Of(float n0)
    {
        if (n0 != _n0)
        {
            (_n0, _scale) = (n0, 1 / Math.Sqrt(n0));
        }

        return _scale;
    }
}
