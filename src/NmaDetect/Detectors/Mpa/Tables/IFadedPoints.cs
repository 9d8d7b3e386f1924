using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>The signals from which the likelihood tables are built.</summary>
internal interface IFadedPoints<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>Y.</summary>
    Grid<Resource, Sample, ComplexLane<TLane>> Observations { get; }

    /// <summary>Writes one sample of −H·C, as [users of the resource, points].</summary>
    void Fade(in FunctionNode node, int sample, Row<ComplexLane<TLane>> faded);
}
