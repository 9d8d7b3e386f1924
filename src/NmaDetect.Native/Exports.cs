using System.Runtime.InteropServices;
using NmaDetect.Schemes;

namespace NmaDetect.Native;

/// <summary>What c/nmadetect.c calls. No exception may leave these methods: it would end the host's process.</summary>
internal static unsafe class Exports
{
    private static readonly nint[] s_functions = Pinned(
        (nint)(delegate* unmanaged<ComplexF*, nuint, nuint*, byte*, Description**, byte*, Status>)&Create,
        (nint)(delegate* unmanaged<byte*, byte*, Description**, byte*, Status>)&CreateScheme,
        (nint)(delegate* unmanaged<Description*, Batch*, byte*, Status>)&Detect,
        (nint)(delegate* unmanaged<Description*, Batch*, Operations*, byte*, Status>)&CountFlops,
        (nint)(delegate* unmanaged<Description*, byte*, Status>)&Destroy);

    /// <summary>The engine's one export: the table that is <c>functions</c> in c/nmadetect.c.</summary>
    [UnmanagedCallersOnly(EntryPoint = "nma_engine_functions")]
    public static nint Functions() => Marshal.UnsafeAddrOfPinnedArrayElement(s_functions, 0);

    private static nint[] Pinned(params ReadOnlySpan<nint> addresses)
    {
        nint[] table = GC.AllocateArray<nint>(addresses.Length, pinned: true);
        addresses.CopyTo(table);
        return table;
    }

    [UnmanagedCallersOnly]
    private static Status Create(ComplexF* codebook, nuint length, nuint* shape, byte* options, Description** detector, byte* message)
    {
        try
        {
            NotNull(detector, nameof(detector));
            NotNull(shape, nameof(shape));
            ReadOnlySpan<ComplexF> values = new CallerArray<ComplexF>(codebook, length).AsSpan(nameof(codebook));
            Codebook model = Codebook.FromDense(values, Axis(0), Axis(1), Axis(2), Axis(3), Axis(4));
            *detector = Handle.Open(model, scheme: null, new OptionText(Text(options)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error, message);
        }

        int Axis(int axis) => shape[axis] <= int.MaxValue
            ? (int)shape[axis]
            : throw new ArgumentException($"shape[{axis}] is {shape[axis]}; the shape is five size_t: K, M, N, T and Z.");
    }

    [UnmanagedCallersOnly]
    private static Status CreateScheme(byte* scheme, byte* options, Description** detector, byte* message)
    {
        try
        {
            NotNull(detector, nameof(detector));
            NotNull(scheme, nameof(scheme));
            OptionText text = new(Text(options));
            NamedScheme named = OptionText.Choose("uplink scheme", Text(scheme), NamedScheme.All, each => each.Name);
            Codebook model = named.Create(
                text.Integer("users"),
                text.Integer("resources"),
                text.Integer("tx"),
                text.Integer("order"),
                text.Choice<Spreading>("spreading") ?? Spreading.Real);
            *detector = Handle.Open(model, named, text);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error, message);
        }
    }

    [UnmanagedCallersOnly]
    private static Status Detect(Description* detector, Batch* batch, byte* message)
    {
        try
        {
            NotNull(batch, nameof(batch));
            Handle.Find(detector).Detect(*batch);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error, message);
        }
    }

    [UnmanagedCallersOnly]
    private static Status CountFlops(Description* detector, Batch* batch, Operations* operations, byte* message)
    {
        try
        {
            NotNull(batch, nameof(batch));
            NotNull(operations, nameof(operations));
            *operations = new(Handle.Find(detector).Count(*batch));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error, message);
        }
    }

    [UnmanagedCallersOnly]
    private static Status Destroy(Description* detector, byte* message)
    {
        try
        {
            if (detector is not null)
            {
                Handle.Close(detector);
            }

            return Status.Ok;
        }
        catch (Exception error)
        {
            return Failure.Report(error, message);
        }
    }

    private static string Text(byte* utf8) => Marshal.PtrToStringUTF8((nint)utf8) ?? "";

    private static void NotNull(void* argument, string name)
    {
        if (argument is null)
        {
            throw new ArgumentException($"{name} is NULL.");
        }
    }
}
