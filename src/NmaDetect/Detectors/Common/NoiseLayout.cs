namespace NmaDetect.Detectors.Common;

/// <summary>The last axis of some <see cref="NoiseVariances"/>.</summary>
internal enum NoiseLayout
{
    PerFrame,
    PerResource,
    PerAntenna,
}
