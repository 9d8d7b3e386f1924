using System.Runtime.InteropServices;

namespace NmaDetect.Simulation.Cluster;

/// <summary>An MPI library that was loaded at run time, and whose binary interface is known.</summary>
internal sealed unsafe class MpiLibrary
{
    /// <summary>The environment variable that names the library to load.</summary>
    public const string Variable = "NMADETECT_MPI_LIBRARY";

    // MPICH's handles are fixed integers, and Open MPI's are addresses. Either fits an argument of pointer size.
    private const int MpichWorld = 0x44000000, MpichByte = 0x4C00010D;
    private const string OpenMpiWorld = "ompi_mpi_comm_world", OpenMpiByte = "ompi_mpi_byte";

    /// <summary>MPICH's mpi.h defines MPI_DUP_FN as this, so every library with its interface has it.</summary>
    private const string MpichMark = "MPIR_Dup_fn";

    private readonly nint _handle;

    private MpiLibrary(string name, nint handle, MpiFamily family) => (Name, _handle, Family) = (name, handle, family);

    /// <summary>The file that was loaded.</summary>
    public string Name { get; }

    public MpiFamily Family { get; }

    /// <summary>MPI_COMM_WORLD.</summary>
    public nint World => Family == MpiFamily.OpenMpi ? Export(OpenMpiWorld) : MpichWorld;

    /// <summary>MPI_BYTE.</summary>
    public nint Byte => Family == MpiFamily.OpenMpi ? Export(OpenMpiByte) : MpichByte;

    /// <summary>Homebrew's folder on Apple silicon is not on the search path.</summary>
    private static string[] UsualNames => OperatingSystem.IsMacOS()
        ? ["libmpi.dylib", "libmpich.dylib", "/opt/homebrew/lib/libmpi.dylib"]
        : ["libmpi.so", "libmpi.so.40", "libmpi.so.12", "libmpich.so.12", "libmpich.so", "libmpi_cray.so.12"];

    /// <summary>The first library of the wanted family, or else the first of the other.</summary>
    /// <exception cref="InputException">There is none of either.</exception>
    public static MpiLibrary Load(MpiFamily? wanted)
    {
        if (OperatingSystem.IsWindows())
        {
            throw new InputException("--mpi does not work on Windows. Leave it out to use all cores of this machine, or run under WSL.");
        }

        string[] names = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen ? [chosen] : UsualNames;
        (MpiLibrary? found, string? refusal) = (null, null);
        foreach (string name in names)
        {
            if (!NativeLibrary.TryLoad(name, out nint handle) || !Has(handle, "MPI_Init_thread"))
            {
                continue;
            }

            if (FamilyOf(handle) is not { } family)
            {
                refusal ??= $"{name} has {(HasStandardAbi(handle) ? "the standard ABI of MPI 5" : "an unknown ABI")}, and --mpi needs "
                    + $"that of Open MPI or MPICH. Set {Variable} to the libmpi of one of those.";
            }
            else if (wanted is null || family == wanted)
            {
                return new MpiLibrary(name, handle, family).MakeGlobal();
            }
            else
            {
                found ??= new(name, handle, family);
            }
        }

        refusal ??= $"--mpi found no MPI library (it tried {string.Join(", ", names)}). "
            + $"Install Open MPI or MPICH, load its module, or set {Variable} to the library's path.";
        return found?.MakeGlobal() ?? throw new InputException(refusal);
    }

    /// <exception cref="InputException">The library lacks it.</exception>
    public nint Export(string name) =>
        NativeLibrary.TryGetExport(_handle, name, out nint address) ? address : throw new InputException($"{Name} has no {name}.");

    private static bool Has(nint handle, string name) => NativeLibrary.TryGetExport(handle, name, out _);

    /// <summary>A mark may be that of a library which this one only wraps, so the standard ABI is ruled out first.</summary>
    private static MpiFamily? FamilyOf(nint handle) => HasStandardAbi(handle) ? null
        : Has(handle, OpenMpiWorld) ? MpiFamily.OpenMpi
        : Has(handle, MpichMark) ? MpiFamily.Mpich
        : null;

    /// <summary>Any library of MPI 5 may be asked this before it is initialised. One with an ABI of its own answers -1.</summary>
    private static bool HasStandardAbi(nint handle)
    {
        int major = -1, minor;
        return NativeLibrary.TryGetExport(handle, "MPI_Abi_get_version", out nint ask)
            && ((delegate* unmanaged<int*, int*, int>)ask)(&major, &minor) == 0 && major > 0;
    }

    /// <summary>
    /// Opens it again with RTLD_GLOBAL, which .NET does not offer, since Open MPI's plug-ins look for its symbols there. Only the
    /// chosen library may be global: the functions of another would stand in for its own.
    /// </summary>
    private MpiLibrary MakeGlobal()
    {
        const int Lazy = 1;
        int global = OperatingSystem.IsMacOS() ? 0x8 : 0x100;
        var open = (delegate* unmanaged<nint, int, nint>)NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "dlopen");
        nint name = Marshal.StringToCoTaskMemUTF8(Name);
        nint handle = open(name, Lazy | global);
        Marshal.FreeCoTaskMem(name);
        return handle != 0 ? this : throw new InputException($"{Name} cannot be loaded with RTLD_GLOBAL.");
    }
}
