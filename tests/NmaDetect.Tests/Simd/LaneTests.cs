using System.Runtime.InteropServices;
using CsCheck;
using NmaDetect.Simd;
using NmaDetect.Tests.Support;

namespace NmaDetect.Tests.Simd;

/// <summary>Each lane type against scalar arithmetic.</summary>
public unsafe class LaneTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    [Fact]
    public void Exp2_and_log2_keep_their_stated_accuracy() => Gen.Float[-126, 127].Array[16].Sample(
        values =>
        {
            CheckFunctions<PortableLane>(values);
            CheckFunctions<CountingLane>(values);
            if (Lane512.IsSupported)
            {
                CheckFunctions<Lane512>(values);
            }
        },
        seed: Seed);

    [Fact]
    public void Moves_between_rows_and_lanes_match_plain_indexing()
    {
        CheckMoves<PortableLane>();
        CheckMoves<CountingLane>();
        CheckMoves<WideLane>();
        if (Lane512.IsSupported)
        {
            CheckMoves<Lane512>();
        }
    }

    [Fact]
    public void The_table_of_set_bits_lists_those_of_every_byte() => Assert.All(Enumerable.Range(0, 256), mask => Assert.Equal(
        Enumerable.Range(0, 8).Where(bit => ((mask >> bit) & 1) == 1).Select((bit, place) => bit << (4 * place)).Sum(),
        (int)SetBitsOfBytes.Places[mask]));

    [Fact]
    public void Moves_across_lanes_match_plain_indexing()
    {
        CheckPicks<PortableLane>();
        CheckPicks<WideLane>();
        if (Lane512.IsSupported)
        {
            CheckPicks<Lane512>();
        }
    }

    private static void CheckPicks<TLane>()
        where TLane : unmanaged, ILane<TLane>
    {
        static TLane From<T>(T[] values)
            where T : struct => MemoryMarshal.Cast<T, TLane>(values.AsSpan())[0];
        static float[] Floats(TLane lanes) => new Span<float>(&lanes, TLane.Count).ToArray();

        float[] first = [.. Enumerable.Range(1, TLane.Count).Select(value => (float)value)], second = [.. first.Select(value => -value)];
        int[] picks = [.. Enumerable.Range(0, TLane.Count).Select(lane => lane % 3 == 1 ? -1 : TLane.Count - 1 - lane)];
        int half = TLane.Count / 2;
        TLane picked = TLane.Pick(From(first), From(picks), From(second));
        Assert.Equal(picks.Select((pick, lane) => pick < 0 ? second[lane] : first[pick]), Floats(picked));
        Assert.Equal([.. first[..half], .. second[..half]], Floats(TLane.JoinLowerHalves(From(first), From(second))));
        Assert.Equal([.. first[half..], .. first[half..]], Floats(TLane.UpperHalfTwice(From(first))));
        Assert.Equal(first.Select(value => value + (value * value)), Floats(TLane.SubtractProduct(From(first), From(second), From(first))));
        fixed (float* pairs = first)
        {
            Assert.Equal(first.Select((_, lane) => first[lane ^ 1]), Floats(TLane.LoadSwapped(pairs)));
        }

        // Powers of two show which lanes went into a sum.
        float[] powers = [.. first.Select(float.Exp2)], sums = new float[4];
        fixed (float* destination = sums)
        {
            TLane.StoreSums(From(powers), From(powers) * TLane.Of(3), From(powers) * TLane.Of(-5), destination);
        }

        Assert.Equal([powers.Sum(), 3 * powers.Sum(), -5 * powers.Sum()], sums[..3]);
        Assert.All(Floats(TLane.SumAcross(From(powers))), sum => Assert.Equal(powers.Sum(), sum));
        for (int lane = 0; lane < TLane.Count; lane++)
        {
            TLane peaked = From([.. second[..lane], 7, .. second[(lane + 1)..]]);
            Assert.All(Floats(TLane.MaxAcross(peaked)), largest => Assert.Equal(7, largest));
            Assert.Equal(1u << lane, TLane.AtLeast(peaked, TLane.Of(7)));
            Assert.All(Floats(TLane.Pick(From(first), From([.. first.Select(_ => lane)]), peaked)), value => Assert.Equal(lane + 1, value));
        }
    }

    private static void CheckFunctions<TLane>(float[] values)
        where TLane : unmanaged, ILane<TLane>
    {
        fixed (float* start = values)
        {
            TLane powers = TLane.Exp2(TLane.Load(start)), logarithms = TLane.Log2(powers);
            for (int lane = 0; lane < TLane.Count; lane++)
            {
                Assert.Equal(1, ((float*)&powers)[lane] / Math.Pow(2, values[lane]), 4e-6);
                Assert.Equal(Math.Log2(((float*)&powers)[lane]), ((float*)&logarithms)[lane], 3e-6 + (1e-7 * Math.Abs(values[lane])));
            }

            TLane power = TLane.Exp2(TLane.Load(start) * TLane.Of(0.9f)), nearlyOne = power * TLane.RoughReciprocal(power);
            Assert.All(new Span<float>(&nearlyOne, TLane.Count).ToArray(), product => Assert.InRange(product, 0.9999f, 1.1251f));

            int* list = stackalloc int[32];
            int count = (int)TLane.AppendAtLeast(TLane.Load(start), TLane.Of(0), 5, list, 0);
            Assert.Equal(Enumerable.Range(5, TLane.Count).Where(index => values[index - 5] >= 0), new Span<int>(list, count).ToArray());
            Assert.Equal(values[..TLane.Count].Max(), TLane.First(TLane.MaxAcross(TLane.Load(start))));
        }
    }

    private static void CheckMoves<TLane>()
        where TLane : unmanaged, ILane<TLane>
    {
        const int stride = 11;
        float[] source = [.. Enumerable.Range(1, 16 * stride).Select(value => (float)value)];
        TLane* lanes = stackalloc TLane[stride];
        for (int rows = 1; rows <= TLane.Count; rows++)
        {
            for (int columns = 1; columns < stride; columns++)
            {
                var copy = new float[source.Length];
                fixed (float* from = source, to = copy)
                {
                    Layout.RowsToLanes(new Matrix<float>(from, stride, rows, stride), 0, new Row<TLane>(lanes, columns));
                    Layout.LanesToRows(new Row<TLane>(lanes, columns), new Matrix<float>(to, stride, rows, stride), 0);
                }

                Assert.Equal(
                    from column in Enumerable.Range(0, columns)
                    from row in Enumerable.Range(0, TLane.Count)
                    select row < rows ? source[(row * stride) + column] : 0,
                    new Span<float>(lanes, columns * TLane.Count).ToArray());
                Assert.Equal(source.Select((value, index) => index / stride < rows && index % stride < columns ? value : 0), copy);
            }
        }
    }
}
