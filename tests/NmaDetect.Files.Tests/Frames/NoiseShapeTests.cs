using NmaDetect.Detectors.Common;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Files.Tests.Frames;

/// <summary>The shapes of <c>n0</c>, in files of one user on N = 2 resources with R = 3 antennas. Its values count from 1.</summary>
public sealed class NoiseShapeTests : FileTest
{
    [Theory]
    [InlineData(new[] { 1, 2 }, false, new float[] { 1, 2 }, new float[] { 1, 2 })]
    [InlineData(new[] { 4, 2 }, false, new float[] { 1, 2, 3, 4, 5, 6 }, new float[] { 7, 8 })]
    [InlineData(new[] { 4, 2, 1 }, false, new float[] { 1, 2, 3, 4, 5, 6 }, new float[] { 7, 8 })]
    [InlineData(new[] { 1, 2, 3 }, true, new float[] { 1, 2, 3, 4, 5, 6 }, new float[] { 1, 2, 3, 4, 5, 6 })]
    [InlineData(new[] { 1, 1, 3 }, true, new float[] { 1, 2, 3, 1, 2, 3 }, new float[] { 1, 2, 3, 1, 2, 3 })]
    [InlineData(
        new[] { 4, 1, 3 },
        true,
        new float[] { 1, 2, 3, 1, 2, 3, 4, 5, 6, 4, 5, 6, 7, 8, 9, 7, 8, 9 },
        new float[] { 10, 11, 12, 10, 11, 12 })]
    [InlineData(
        new[] { 4, 2, 3 },
        true,
        new float[] { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18 },
        new float[] { 19, 20, 21, 22, 23, 24 })]
    public void Blocks_hold_the_variances_of_their_frames(int[] shape, bool isPerAntenna, float[] firstThree, float[] last)
    {
        foreach (bool isMat in (bool[])[false, true])
        {
            using FramesFile file = Open(frames: 4, shape, isMat);
            (FrameBlock first, FrameBlock second) = (file.Read(3), file.Read(3));
            Assert.Equal(isPerAntenna ? NoiseLayout.PerAntenna : NoiseLayout.PerResource, first.Noise.Layout);
            Assert.Equal(firstThree, first.Noise.Values);
            Assert.Equal(last, second.Noise.Values);
            Assert.Null(file.Warning);
            AssertRefused("Pass FrameBlock.Noise", () => first.N0);
        }
    }

    [Theory]
    [InlineData(2, new[] { 2 }, null)]
    [InlineData(2, new[] { 2, 1 }, null)]
    [InlineData(4, new[] { 1, 4 }, null)]
    [InlineData(2, new[] { 1, 1, 1, 2 }, null)]
    [InlineData(1, new[] { 1, 1 }, null)]
    [InlineData(2, new[] { 1, 2 }, "each resource, repeat it to [F, N]")]
    [InlineData(3, new[] { 1, 1, 3 }, "each antenna, repeat it to [F, 1, R]")]
    public void F_values_along_any_axis_are_one_for_each_frame(int frames, int[] shape, string? warning)
    {
        using FramesFile file = Open(frames, shape);
        Assert.Equal(Enumerable.Range(1, frames).Select(value => (float)value), file.Read().N0);
        Assert.Equal(warning is null, file.Warning is null);
        Assert.Contains(warning ?? "", file.Warning ?? "", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(2, 1)]
    [InlineData(2, 3)]
    [InlineData(4, 3)]
    [InlineData(2, 2)]
    [InlineData(4, 2, 3, 2)]
    [InlineData(4, 0)]
    public void Another_shape_is_refused(params int[] shape) =>
        AssertRefused("[F, N] = 4 × 2 or [F, N, R] = 4 × 2 × 3", () => Open(4, shape));

    [Fact]
    public void A_faulty_value_is_given_its_place()
    {
        using FramesFile file = Open(frames: 4, [4, 2, 3], zeroAt: 23);
        file.Read(2);
        AssertRefused("n0 is 0 in frame 3, resource 1, antenna 2 (counted from 0)", () => file.Read());
    }

    private FramesFile Open(int frames, int[] shape, bool isMat = false, int zeroAt = -1)
    {
        (string Name, int[] Shape, ComplexF[] Values)[] arrays =
        [
            ("codebook", [1, 2, 2], [new(1, 0), new(1, 0), new(-1, 0), new(-1, 0)]),
            ("h", [frames, 1, 2, 3], new ComplexF[frames * 6]),
            ("y", [frames, 2, 3], new ComplexF[frames * 6]),
            ("n0", shape, [.. Enumerable.Range(0, (int)StoredArray.LengthOf(shape)).Select(i => new ComplexF(i == zeroAt ? 0 : i + 1, 0))]),
        ];
        if (!isMat)
        {
            return FramesFile.Open(SaveNpz(arrays));
        }

        using MemoryStream stream = new();
        MatWriter.WriteHeader(stream);
        Array.ForEach(arrays, array => MatWriter.Write(stream, array.Name, array.Shape, array.Values));
        return FramesFile.Open(Save("a.mat", stream.ToArray()));
    }
}
