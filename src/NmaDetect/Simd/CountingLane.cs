using NmaDetect.Complexity;

namespace NmaDetect.Simd;

/// <summary>
/// One float that adds each of its operations to the thread's <see cref="Tally"/>. One lane wide, so it counts no padding.
/// </summary>
internal readonly unsafe struct CountingLane(float value) : ILane<CountingLane>
{
    private readonly float _value = value;

    public static int Count => 1;

    public static CountingLane operator +(CountingLane left, CountingLane right) => Counted(Operation.Addition, left._value + right._value);

    public static CountingLane operator -(CountingLane left, CountingLane right) => Counted(Operation.Addition, left._value - right._value);

    public static CountingLane operator *(CountingLane left, CountingLane right) =>
        Counted(Operation.Multiplication, left._value * right._value);

    public static CountingLane operator /(CountingLane left, CountingLane right) => Counted(Operation.Division, left._value / right._value);

    public static CountingLane Of(float value) => new(value);

    public static CountingLane Load(float* source) => new(*source);

    public static CountingLane LoadSwapped(float* source) => new(*(float*)((nint)source ^ sizeof(float)));

    public static void Store(CountingLane value, float* destination) => *destination = value._value;

    public static CountingLane MultiplyAdd(CountingLane left, CountingLane right, CountingLane addend)
    {
        Tally.Add(Operation.Multiplication);
        return Counted(Operation.Addition, float.MultiplyAddEstimate(left._value, right._value, addend._value));
    }

    public static CountingLane SubtractProduct(CountingLane left, CountingLane right, CountingLane minuend) =>
        MultiplyAdd(new(-left._value), right, minuend);

    public static CountingLane Max(CountingLane left, CountingLane right) => IfGreater(left, right, left, right);

    public static CountingLane Min(CountingLane left, CountingLane right) => IfGreater(left, right, right, left);

    public static CountingLane LargerSize(CountingLane left, CountingLane right) =>
        Max(new(Math.Abs(left._value)), new(Math.Abs(right._value)));

    public static CountingLane Reciprocal(CountingLane value) => Of(1) / value;

    public static CountingLane Exp2(CountingLane value) => Counted(Operation.ExpOrLog, float.Exp2(value._value));

    public static CountingLane Log2(CountingLane value) => Counted(Operation.ExpOrLog, float.Log2(value._value));

    public static CountingLane IfGreater(CountingLane left, CountingLane right, CountingLane then, CountingLane otherwise) =>
        Counted(Operation.Comparison, left._value > right._value ? then._value : otherwise._value);

    public static uint AtLeast(CountingLane left, CountingLane right)
    {
        Tally.Add(Operation.Comparison);
        return left._value >= right._value ? 1u : 0u;
    }

    public static nint AppendAtLeast(CountingLane left, CountingLane right, int first, int* list, nint count)
    {
        list[count] = first;
        return count + (int)AtLeast(left, right);
    }

    public static CountingLane SumAcross(CountingLane value) => value;

    public static void StoreSums(CountingLane first, CountingLane second, CountingLane third, float* destination) =>
        (destination[0], destination[1], destination[2]) = (first._value, second._value, third._value);

    public static CountingLane MaxAcross(CountingLane value) => value;

    public static float First(CountingLane value) => value._value;

    public static Quad<CountingLane> LoadColumns(float* source, nint rowStride) => *(Quad<CountingLane>*)source;

    public static void StoreColumns(in Quad<CountingLane> columns, float* destination, nint rowStride) =>
        *(Quad<CountingLane>*)destination = columns;

    public static void Step(DetectionPhase phase, string name) => Tally.Current.Enter(phase, name);

    private static CountingLane Counted(Operation operation, float result)
    {
        Tally.Add(operation);
        return new(result);
    }
}
