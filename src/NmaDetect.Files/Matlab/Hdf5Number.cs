using System.Runtime.InteropServices;
using PureHDF;

namespace NmaDetect.Simulation.Files;

/// <summary>How an HDF5 dataset stores one value: as a real number, or as a compound of a real and an imaginary part.</summary>
internal sealed class Hdf5Number
{
    private readonly int _bytes;
    private readonly (int Offset, NumberFormat Format)[] _parts;

    private Hdf5Number(int bytes, params (int, NumberFormat)[] parts) => (_bytes, _parts) = (bytes, parts);

    public bool IsComplex => _parts.Length == 2;

    /// <summary>The format of the numbers that <see cref="InTurn"/> gives.</summary>
    public NumberFormat Format => IsInTurn ? _parts[0].Format : new('f', sizeof(double), !BitConverter.IsLittleEndian);

    private bool IsInTurn => _parts is [_]
        || (_parts is [(0, var real), var imaginary] && imaginary == (real.Bytes, real) && _bytes == 2 * real.Bytes);

    /// <summary>Null for a type that holds no number.</summary>
    public static Hdf5Number? Of(IH5DataType type)
    {
        if (type.Class != H5DataTypeClass.Compound)
        {
            return FormatOf(type) is { } format ? new(type.Size, (0, format)) : null;
        }

        return type.Compound.Members.Length == 2 && Part("real", "r") is { } real && Part("imag", "i") is { } imaginary
            ? new(type.Size, real, imaginary)
            : null;

        (int, NumberFormat)? Part(string inMatlab, string inPython) => type.Compound.Members
            .Where(member => member.Name == inMatlab || member.Name == inPython)
            .Select(member => FormatOf(member.Type) is { } format && member.Offset >= 0 && member.Offset <= type.Size - format.Bytes
                ? (member.Offset, format)
                : default((int, NumberFormat)?))
            .FirstOrDefault();
    }

    /// <summary>Stored values as numbers of one format with no gaps, each real part before its imaginary part.</summary>
    public ReadOnlyMemory<byte> InTurn(ReadOnlyMemory<byte> stored)
    {
        if (IsInTurn)
        {
            return stored;
        }

        int count = stored.Length / _bytes;
        byte[] result = new byte[2 * count * sizeof(double)];
        Span<double> pairs = MemoryMarshal.Cast<byte, double>(result.AsSpan());
        for (int part = 0; part < 2; part++)
        {
            (int offset, NumberFormat format) = _parts[part];
            byte[] bytes = Axes.Gather(stored.Span[offset..], [count, format.Bytes], [_bytes, 1]);
            using NumberStream numbers = new(new MemoryStream(bytes), format);
            for (int value = 0; value < count; value++)
            {
                numbers.Read(pairs.Slice((2 * value) + part, 1));
            }
        }

        return result;
    }

    private static NumberFormat? FormatOf(IH5DataType type)
    {
        // h5py stores true and false as an enumeration.
        IH5DataType number = type.Class == H5DataTypeClass.Enumerated ? type.Enumeration.BaseType : type;
        char kind = number.Class switch
        {
            H5DataTypeClass.FloatingPoint => 'f',
            H5DataTypeClass.FixedPoint => number.FixedPoint.IsSigned ? 'i' : 'u',
            _ => '?',
        };
        return new NumberFormat(kind, type.Size) is { IsSupported: true } format && Hdf5Internals.IsBigEndian(number) is bool bigEndian
            ? format with { BigEndian = bigEndian }
            : null;
    }
}
