using NmaDetect.Detectors.Common;

namespace NmaDetect.Simulation.Files;

/// <summary>How a frames file's <c>n0</c> is read: as [F, N, R], where an axis of length 1 stands for all.</summary>
internal sealed record NoiseShape(int Frames, int Resources, int Antennas)
{
    /// <summary>Set if the array also has a reading that was not taken.</summary>
    public string? Warning { get; private init; }

    public NoiseLayout Layout => Antennas > 1 ? NoiseLayout.PerAntenna : Resources > 1 ? NoiseLayout.PerResource : NoiseLayout.PerFrame;

    /// <summary>F values along any one axis are one for each frame, since MATLAB stores a vector as a row or as a column.</summary>
    public static NoiseShape Of(StoredArray n0, int frames, int resources, int antennas)
    {
        int[] axes = [.. n0.Shape.AsSpan().TrimEnd(1)];
        int Axis(int index) => index < axes.Length ? axes[index] : 1;
        NoiseShape shape = new(Axis(0), Axis(1), Axis(2));
        bool fits = axes.Length <= 3 && Fits(shape.Frames, frames) && Fits(shape.Resources, resources) && Fits(shape.Antennas, antennas);
        if (n0.Length == frames && axes.Contains(frames))
        {
            (string each, string full) = shape.Antennas > 1 ? ("antenna", "[F, 1, R]") : ("resource", "[F, N]");
            return new(frames, 1, 1)
            {
                Warning = fits && shape.Frames == 1
                    ? $"{n0} is read as one value for each frame, so store it as F × 1. For one value for each {each}, repeat it to {full}."
                    : null,
            };
        }

        return fits ? shape : throw new InvalidDataException(
            $"{n0} must be a scalar, one value for each of the {frames} frames, [F, N] = {frames} × {resources} or "
            + $"[F, N, R] = {frames} × {resources} × {antennas}. An axis of length 1 stands for all, as in 1 × {resources}.");

        static bool Fits(int length, int full) => length == 1 || length == full;
    }

    /// <summary>The values of some frames in <see cref="Layout"/>: those of the antennas alone are repeated for each resource.</summary>
    public float[] InLayout(float[] values, int resources) => Antennas == 1 || Resources == resources
        ? values
        : [.. values.Chunk(Antennas).SelectMany(row => Enumerable.Repeat(row, resources)).SelectMany(row => row)];

    /// <summary>Where a value stands, for a message. Its index counts from the start of a given frame.</summary>
    public string Describe(int index, int firstFrame)
    {
        string?[] parts =
        [
            Frames > 1 ? $"frame {firstFrame + (index / Antennas / Resources)}" : null,
            Resources > 1 ? $"resource {index / Antennas % Resources}" : null,
            Antennas > 1 ? $"antenna {index % Antennas}" : null,
        ];
        string place = string.Join(", ", parts.OfType<string>());
        return place.Length == 0 ? "" : $" in {place} (counted from 0)";
    }
}
