using NmaDetect.Complexity;

namespace NmaDetect.Simd;

/// <summary>
/// A vector of floats, and all the arithmetic that a kernel may do. A kernel is written once over this interface and runs on
/// <see cref="Lane512"/>, <see cref="PortableLane"/> or <see cref="CountingLane"/>. Arithmetic on plain floats is not counted.
/// </summary>
/// <remarks>
/// A vector is exactly <see cref="Count"/> floats in memory. Kernels reach the members that take addresses through <see cref="Lanes"/>.
/// </remarks>
internal unsafe interface ILane<TSelf>
    where TSelf : unmanaged, ILane<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    /// <summary>One value in every lane.</summary>
    static abstract TSelf Of(float value);

    /// <summary>Loads from any alignment.</summary>
    static abstract TSelf Load(float* source);

    /// <summary>Loads interleaved complex numbers from a multiple of 8 bytes, with their real and imaginary parts exchanged.</summary>
    static abstract TSelf LoadSwapped(float* source);

    /// <summary>Stores to any alignment.</summary>
    static abstract void Store(TSelf value, float* destination);

    /// <summary>left · right + addend, fused where the CPU can.</summary>
    static abstract TSelf MultiplyAdd(TSelf left, TSelf right, TSelf addend);

    /// <summary>The same with one float, right[index], for all lanes on the right. AVX-512 reads and spreads it within the FMA.</summary>
    static virtual TSelf MultiplyAdd(TSelf left, float* right, nint index, TSelf addend) =>
        TSelf.MultiplyAdd(left, TSelf.Of(right[index]), addend);

    /// <summary>minuend − left · right, fused where the CPU can.</summary>
    static abstract TSelf SubtractProduct(TSelf left, TSelf right, TSelf minuend);

    static abstract TSelf Max(TSelf left, TSelf right);

    static abstract TSelf Min(TSelf left, TSelf right);

    /// <summary>max(|left|, |right|).</summary>
    static abstract TSelf LargerSize(TSelf left, TSelf right);

    /// <summary>1 / value to 14 bits or better, for a normal value below 2^126.</summary>
    static abstract TSelf Reciprocal(TSelf value);

    /// <summary>The same or up to an eighth more, which is enough for a scale that only keeps numbers in range.</summary>
    static virtual TSelf RoughReciprocal(TSelf value) => TSelf.Reciprocal(value);

    /// <summary>2^value for a value from −126 to 127, to a relative 4e-6. <see cref="Log2Domain.Weight"/> clamps first.</summary>
    static abstract TSelf Exp2(TSelf value);

    /// <summary>
    /// The same, for a loop that is bound by its loads. The JIT loads a constant again at every use, but keeps
    /// <see cref="Polynomials.Exp2Coefficients"/> in registers if they come from a workspace.
    /// </summary>
    static virtual TSelf Exp2(TSelf value, in Quad<TSelf> coefficients) => TSelf.Exp2(value);

    /// <summary>log₂ of a positive normal value, to an absolute 3e-6.</summary>
    static abstract TSelf Log2(TSelf value);

    /// <summary>left &gt; right ? then : otherwise, lane by lane.</summary>
    static abstract TSelf IfGreater(TSelf left, TSelf right, TSelf then, TSelf otherwise);

    /// <summary>Bit i is set where lane i has left ≥ right.</summary>
    static abstract uint AtLeast(TSelf left, TSelf right);

    /// <summary>
    /// Appends first + i to a list for each lane i with left ≥ right, and returns its new count. It may write as many items as lanes.
    /// </summary>
    static abstract nint AppendAtLeast(TSelf left, TSelf right, int first, int* list, nint count);

    /// <summary>
    /// Lane i is the lane of the source that lane i of <paramref name="picks"/> names, with its bits read as an integer. Where that is
    /// −1, it is lane i of <paramref name="otherwise"/>.
    /// </summary>
    static virtual TSelf Pick(TSelf source, TSelf picks, TSelf otherwise) => Layout.PickOneByOne(source, picks, otherwise);

    /// <summary>The lower half of the lanes of one vector, and then that of another.</summary>
    static virtual TSelf JoinLowerHalves(TSelf first, TSelf second) => Layout.JoinHalvesOneByOne(first, second, from: 0);

    /// <summary>The upper half of the lanes, in both halves.</summary>
    static virtual TSelf UpperHalfTwice(TSelf value) => Layout.JoinHalvesOneByOne(value, value, from: TSelf.Count / 2);

    /// <summary>The sum of all lanes, in every lane.</summary>
    static abstract TSelf SumAcross(TSelf value);

    /// <summary>Stores the sums over all lanes of three vectors, for half the cost of each alone. It may write a fourth float.</summary>
    static abstract void StoreSums(TSelf first, TSelf second, TSelf third, float* destination);

    /// <summary>The largest of all lanes, in every lane.</summary>
    static abstract TSelf MaxAcross(TSelf value);

    static abstract float First(TSelf value);

    /// <summary>Reads four neighbouring columns of <see cref="Count"/> rows: lane i of each comes from row i.</summary>
    static abstract Quad<TSelf> LoadColumns(float* source, nint rowStride);

    /// <summary>The inverse of <see cref="LoadColumns"/>.</summary>
    static abstract void StoreColumns(in Quad<TSelf> columns, float* destination, nint rowStride);

    /// <summary>Names the step that the following operations are counted under. Only the counting lane does anything.</summary>
    static abstract void Step(DetectionPhase phase, string name);
}
