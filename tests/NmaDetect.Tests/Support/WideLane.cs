using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Simd;

namespace NmaDetect.Tests.Support;

/// <summary>Sixteen floats in scalar code, so that a CPU without AVX-512 tests the padding and the indices of that width.</summary>
[InlineArray(Width)]
internal unsafe struct WideLane : ILane<WideLane>
{
    private const int Width = 16;

    private float _first;

    public static int Count => Width;

    public static WideLane operator +(WideLane left, WideLane right) => Zip(left, right, (a, b) => a + b);

    public static WideLane operator -(WideLane left, WideLane right) => Zip(left, right, (a, b) => a - b);

    public static WideLane operator *(WideLane left, WideLane right) => Zip(left, right, (a, b) => a * b);

    public static WideLane operator /(WideLane left, WideLane right) => Zip(left, right, (a, b) => a / b);

    public static WideLane Of(float value)
    {
        WideLane all = default;
        ((Span<float>)all).Fill(value);
        return all;
    }

    public static WideLane Load(float* source) => *(WideLane*)source;

    public static WideLane LoadSwapped(float* source) => Each(lane => source[lane ^ 1]);

    public static void Store(WideLane value, float* destination) => *(WideLane*)destination = value;

    public static WideLane MultiplyAdd(WideLane left, WideLane right, WideLane addend) =>
        Each(lane => MathF.FusedMultiplyAdd(left[lane], right[lane], addend[lane]));

    public static WideLane SubtractProduct(WideLane left, WideLane right, WideLane minuend) =>
        Each(lane => MathF.FusedMultiplyAdd(-left[lane], right[lane], minuend[lane]));

    public static WideLane Max(WideLane left, WideLane right) => Zip(left, right, MathF.Max);

    public static WideLane Min(WideLane left, WideLane right) => Zip(left, right, MathF.Min);

    public static WideLane LargerSize(WideLane left, WideLane right) => Zip(left, right, (a, b) => MathF.Max(MathF.Abs(a), MathF.Abs(b)));

    public static WideLane Reciprocal(WideLane value) => Of(1) / value;

    public static WideLane Exp2(WideLane value) => Each(lane => float.Exp2(value[lane]));

    public static WideLane Log2(WideLane value) => Each(lane => float.Log2(value[lane]));

    public static WideLane IfGreater(WideLane left, WideLane right, WideLane then, WideLane otherwise) =>
        Each(lane => left[lane] > right[lane] ? then[lane] : otherwise[lane]);

    public static uint AtLeast(WideLane left, WideLane right) =>
        (uint)Enumerable.Range(0, Width).Sum(lane => left[lane] >= right[lane] ? 1 << lane : 0);

    public static nint AppendAtLeast(WideLane left, WideLane right, int first, int* list, nint count)
    {
        new Span<int>(list + count, Width).Fill(-1);
        for (int lane = 0; lane < Width; lane++)
        {
            if (left[lane] >= right[lane])
            {
                list[count++] = first + lane;
            }
        }

        return count;
    }

    public static WideLane SumAcross(WideLane value) => Of(Floats(value).Sum());

    public static void StoreSums(WideLane first, WideLane second, WideLane third, float* destination) =>
        *(Quad<float>*)destination = new(Floats(first).Sum(), Floats(second).Sum(), Floats(third).Sum(), float.NaN);

    public static WideLane MaxAcross(WideLane value) => Of(Floats(value).Aggregate(MathF.Max));

    public static float First(WideLane value) => value[0];

    public static Quad<WideLane> LoadColumns(float* source, nint rowStride)
    {
        WideLane Column(int column) => Each(row => source[(row * rowStride) + column]);
        return new(Column(0), Column(1), Column(2), Column(3));
    }

    public static void StoreColumns(in Quad<WideLane> columns, float* destination, nint rowStride)
    {
        for (int row = 0; row < Width; row++)
        {
            *(Quad<float>*)(destination + (row * rowStride)) = new(columns.A[row], columns.B[row], columns.C[row], columns.D[row]);
        }
    }

    public static void Step(DetectionPhase phase, string name)
    {
    }

    private static float[] Floats(WideLane value) => [.. value];

    private static WideLane Zip(WideLane left, WideLane right, Func<float, float, float> combine)
    {
        for (int lane = 0; lane < Width; lane++)
        {
            left[lane] = combine(left[lane], right[lane]);
        }

        return left;
    }

    private static WideLane Each(Func<int, float> ofLane)
    {
        WideLane result = default;
        for (int lane = 0; lane < Width; lane++)
        {
            result[lane] = ofLane(lane);
        }

        return result;
    }
}
