using System.Diagnostics;

namespace NmaDetect.Simulation.Cluster;

/// <summary>The ranks of MPI_COMM_WORLD. A process starts one job, and uses it from that thread alone.</summary>
internal sealed unsafe class MpiJob : Ranks, IDisposable
{
    /// <summary>MPI_THREAD_FUNNELED: a process may have threads, if only one of them calls MPI.</summary>
    private const int ThreadFunneled = 1;

    private readonly MpiLibrary _library;
    private readonly MpiLauncher? _launcher;
    private readonly nint _world, _byte, _allGather, _broadcast, _finalize;
    private readonly int _threadLevel;

    private MpiJob(MpiLibrary library, MpiLauncher? launcher)
    {
        (_library, _launcher, _world, _byte) = (library, launcher, library.World, library.Byte);
        (_allGather, _broadcast, _finalize) =
            (library.Export("MPI_Allgather"), library.Export("MPI_Bcast"), library.Export("MPI_Finalize"));
        int granted, rank, size;
        Check(((delegate* unmanaged<void*, void*, int, int*, int>)library.Export("MPI_Init_thread"))(null, null, ThreadFunneled, &granted));
        Check(((delegate* unmanaged<nint, int*, int>)library.Export("MPI_Comm_rank"))(_world, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)library.Export("MPI_Comm_size"))(_world, &size));
        (_threadLevel, Rank, Size) = (granted, rank, size);
        GatherMicroseconds = Enumerable.Range(0, 101).Select(_ => TimeGather()).Order().ElementAt(50);
    }

    public override int Rank { get; }

    public override int Size { get; }

    /// <summary>The file that was loaded.</summary>
    public string Library => _library.Name;

    /// <summary>The median time of an all-gather of one detector's counts, the unit in which ranks synchronise.</summary>
    public double GatherMicroseconds { get; }

    /// <summary>Loads the library that suits the launcher, and joins the job.</summary>
    public static MpiJob Start()
    {
        MpiLauncher? launcher = MpiLauncher.Detect(Environment.GetEnvironmentVariable);
        MpiLibrary library = MpiLibrary.Load(launcher?.Family);
        return launcher is { IsCertain: true } && library.Family != launcher.Family
            ? throw Mismatch(launcher, $"{library.Name} is {(library.Family == MpiFamily.OpenMpi ? "Open MPI" : "of the MPICH family")}")
            : new(library, launcher);
    }

    /// <summary>Waits for all ranks first. A launcher may kill the rest when one ends, and rank 0 may still be writing.</summary>
    public void Dispose()
    {
        Gather([0]);
        _ = ((delegate* unmanaged<int>)_finalize)();
    }

    protected override void CheckFit()
    {
        // With the wrong launcher each process takes itself for a whole job, and all would run the same frames.
        if (_launcher is not null && _launcher.Size != Size)
        {
            throw Mismatch(_launcher, $"{Library} sees {Size} of its {_launcher.Size} processes");
        }

        if (_threadLevel < ThreadFunneled)
        {
            throw new InputException($"{Library} grants only MPI_THREAD_SINGLE, and even with --threads 1 a rank needs "
                + $"MPI_THREAD_FUNNELED. Set {MpiLibrary.Variable} to a library that was built for threads.");
        }
    }

    protected override void AllGather(ReadOnlySpan<byte> own, Span<byte> all)
    {
        fixed (byte* send = own, receive = all)
        {
            Check(((delegate* unmanaged<byte*, int, nint, byte*, int, nint, nint, int>)_allGather)(
                send, own.Length, _byte, receive, own.Length, _byte, _world));
        }
    }

    protected override void Broadcast(Span<byte> bytes, int from)
    {
        fixed (byte* buffer = bytes)
        {
            Check(((delegate* unmanaged<byte*, int, nint, int, nint, int>)_broadcast)(buffer, bytes.Length, _byte, from, _world));
        }
    }

    private static InputException Mismatch(MpiLauncher launcher, string evidence) => new(
        $"The launcher does not match the MPI library: the job was started by {launcher.Name}, but {evidence}. Use that library's own "
        + $"launcher (or srun --mpi=pmix for Open MPI, --mpi=pmi2 for MPICH), or set {MpiLibrary.Variable} to another.");

    /// <summary>Once it is initialised, MPI's own error handler ends the whole job before a call can return a failure.</summary>
    private void Check(int status)
    {
        if (status != 0)
        {
            throw new IOException($"A call to {Library} failed with code {status}.");
        }
    }

    private double TimeGather()
    {
        long start = Stopwatch.GetTimestamp();
        Gather(new long[6]);
        return Stopwatch.GetElapsedTime(start).TotalMicroseconds;
    }
}
