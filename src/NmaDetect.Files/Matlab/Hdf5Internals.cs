using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace NmaDetect.Simulation.Files;

/// <summary>What PureHDF 2.2 knows and does not offer. Every name is a constant, so that NativeAOT keeps what it names.</summary>
internal static class Hdf5Internals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>Whether a type of integers or floating-point numbers is big-endian; null for the mixed order of the VAX.</summary>
    /// <remarks>PureHDF tells no byte order, and checks it neither on a read of bytes nor for the members of a compound.</remarks>
    public static bool? IsBigEndian(IH5DataType type)
    {
        object? message = Type.GetType("PureHDF.VOL.Native.NativeDataType, PureHDF")?.GetField("_dataType", Any)?.GetValue(type);
        object? bits = Type.GetType("PureHDF.VOL.Native.DatatypeMessage, PureHDF")?.GetProperty("BitField", Any)?.GetValue(message);
        object? order = Type.GetType("PureHDF.VOL.Native.IByteOrderAware, PureHDF")?.GetProperty("ByteOrder", Any)?.GetValue(bits);
        return Found(order).ToString() switch { "LittleEndian" => false, "BigEndian" => true, _ => null };
    }

    /// <summary>The stored bytes of an attribute, which PureHDF's own read refuses if they are big-endian.</summary>
    public static byte[] BytesOf(IH5Attribute attribute)
    {
        object? message = typeof(NativeAttribute).GetProperty("Message", Any)?.GetValue(attribute);
        object? bytes = Type.GetType("PureHDF.VOL.Native.AttributeMessage, PureHDF")?.GetProperty("InputData", Any)?.GetValue(message);
        return ((Memory<byte>)Found(bytes)).ToArray();
    }

    /// <summary>The object that a reference points to. PureHDF's own way searches the whole file for each.</summary>
    public static IH5Object ObjectAt(NativeFile file, ulong address)
    {
        Type? type = Type.GetType("PureHDF.VOL.Native.NativeNamedReference, PureHDF");
        object? reference = type?.GetConstructor([typeof(string), typeof(ulong), typeof(NativeFile)])?.Invoke(["", address, file]);
        return (IH5Object)Found(type?.GetMethod("Dereference", Any)?.Invoke(reference, null));
    }

    private static object Found(object? value) =>
        value ?? throw new InvalidDataException("a MAT-file of version 7.3 cannot be read with this version of PureHDF. Use PureHDF 2.2.");
}
