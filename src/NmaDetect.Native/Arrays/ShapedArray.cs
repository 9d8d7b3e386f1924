using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NmaDetect.Native;

/// <summary><c>nma_type</c>.</summary>
internal enum ElementType
{
    Float,
    Complex,
    Double,
    DoubleComplex,
    Int32,
}

/// <summary><c>nma_order</c>.</summary>
internal enum MemoryOrder
{
    C,
    Fortran,
    Matlab,
}

/// <summary><c>nma_array</c>: a caller's array with its type and shape.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct ShapedArray
{
    public const int MostAxes = 5;

    /// <summary>Far more than any memory holds, and small enough that no offset in bytes can overflow.</summary>
    private const long MostValues = 1L << 48;

    public readonly void* Data;
    public readonly ElementType Type;
    private readonly nuint _axes;
    private readonly InlineArray5<long> _shape;
    public readonly MemoryOrder Order;

    /// <summary>An array in C order.</summary>
    public ShapedArray(void* data, ElementType type, params ReadOnlySpan<long> shape)
    {
        Data = data;
        (Type, _axes) = (type, (nuint)shape.Length);
        shape.CopyTo(_shape);
    }

    public bool IsLeftOut => Data is null && _axes == 0;

    public bool IsComplex => Type is ElementType.Complex or ElementType.DoubleComplex;

    /// <summary>The lengths of the axes, once <see cref="Check"/> has passed.</summary>
    [UnscopedRef]
    public ReadOnlySpan<long> Shape => _shape[..(int)_axes];

    public long Length
    {
        get
        {
            long product = 1;
            foreach (long length in Shape)
            {
                product *= length;
            }

            return product;
        }
    }

    public long Bytes => Length * (Type is ElementType.Double or ElementType.DoubleComplex ? 8 : 4) * (IsComplex ? 2 : 1);

    public void Check(string name)
    {
        if (_axes > MostAxes || (uint)Type > (uint)ElementType.Int32 || (uint)Order > (uint)MemoryOrder.Matlab)
        {
            throw new ArgumentException($"{name} needs at most {MostAxes} axes, an nma_type and an nma_order.");
        }

        double values = 1;
        foreach (long length in Shape)
        {
            values *= Math.Max((ulong)length, 1);
        }

        if (values > MostValues)
        {
            throw new ArgumentException($"{Describe(name)}, which no memory holds.");
        }

        if (Data is null && Length > 0)
        {
            throw new ArgumentException($"{name} has no data.");
        }
    }

    /// <summary>Whether the two differ in nothing but where their values lie.</summary>
    public bool IsLike(in ShapedArray other) => _axes == other._axes && Type == other.Type && Order == other.Order
        && (Data is null) == (other.Data is null) && Shape.SequenceEqual(other.Shape);

    public bool Overlaps(in ShapedArray other) => Data is not null && other.Data is not null
        && (byte*)Data < (byte*)other.Data + other.Bytes && (byte*)other.Data < (byte*)Data + Bytes;

    /// <summary>The shape with axes of length 1 added at its end, up to a number of axes.</summary>
    public long[] ShapeIn(int axes) => [.. Shape, .. Enumerable.Repeat(1L, Math.Max(axes - Shape.Length, 0))];

    /// <summary>The start of a sentence about this array's shape. MATLAB drops trailing ones, so it gets them back.</summary>
    public string Describe(string name, int axes = 2) =>
        Order == MemoryOrder.Matlab ? $"{name} is {Spell(ShapeIn(axes))}" : $"{name} has shape {Spell(ShapeIn(0))}";

    /// <summary>A shape as this array's caller writes one.</summary>
    public string Spell(IEnumerable<long> shape) =>
        Order == MemoryOrder.Matlab ? string.Join(" x ", shape) : $"({string.Join(", ", shape)})";

    /// <summary>The names of axes as this array's caller writes them.</summary>
    public string Spell(IEnumerable<string> axes) =>
        Order == MemoryOrder.Matlab ? string.Join(" x ", axes) : $"[{string.Join(", ", axes)}]";
}

/// <summary><c>nma_arrays</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct CallArrays
{
    public ShapedArray H, Y, N0, PriorLlr;
    public ShapedArray Llr, Symbols, Posteriors, History;
    public int MaySpoilOutputs;

    public readonly bool IsLike(in CallArrays other) =>
        H.IsLike(other.H) && Y.IsLike(other.Y) && N0.IsLike(other.N0) && PriorLlr.IsLike(other.PriorLlr)
        && Llr.IsLike(other.Llr) && Symbols.IsLike(other.Symbols) && Posteriors.IsLike(other.Posteriors) && History.IsLike(other.History);
}
