using System.Runtime.InteropServices;
using NmaDetect.Complexity;

namespace NmaDetect.Native;

// The types of c/nmadetect.h, field for field.

/// <summary><c>nma_status</c>.</summary>
internal enum Status
{
    Ok,
    BadArgument,
    Unsupported,
    Busy,
    OutOfMemory,
    NoEngine,
    Internal,
    Doubtful,
}

/// <summary><c>nma_detector</c>. Its address is the handle.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct Description
{
    public nint Users, Codewords, Resources, TransmitAntennas, Slots;
    public nint ReceiveAntennas, BitsPerCodeword, Edges, Iterations;
    public nint GainsPerFrame, ObservationsPerFrame, BitsPerFrame;
    public int* EdgeUser, EdgeResource;
    public ComplexF* Codebook;
    public byte* Method, Warning, Vectors;
    public nint Threads;
}

/// <summary>A pointer and the length that follows it.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct CallerArray<T>(T* start, nuint length)
    where T : unmanaged
{
    private readonly T* _start = start;
    private readonly nuint _length = length;

    public T* Start => _start;

    public Span<T> AsSpan(string name) => _length switch
    {
        > int.MaxValue => throw new ArgumentException($"{name}_length is {_length}, past the limit of {int.MaxValue} a call."),
        > 0 when _start is null => throw new ArgumentException($"{name} is NULL, but {name}_length is {_length}."),
        _ => new(_start, (int)_length),
    };

    /// <summary>The library takes an empty span as left out, which would hide a length that the caller forgot to set.</summary>
    public Span<T> AsOptionalSpan(string name) => _start is not null && _length == 0
        ? throw new ArgumentException($"{name} is set, but {name}_length is 0.")
        : AsSpan(name);
}

/// <summary><c>nma_batch</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct Batch
{
    public readonly CallerArray<ComplexF> Gains, Observations;
    public readonly CallerArray<float> N0, PriorLlr, Llr;
    public readonly CallerArray<int> Symbols;
    public readonly CallerArray<float> Posteriors;
    public readonly CallerArray<int> History;
}

/// <summary><c>nma_operations</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct Operations(OperationReport report)
{
    public readonly long Flops = report.Total.Flops;
    public readonly long SetupFlops = report.In(DetectionPhase.Setup).Flops;
    public readonly long IterationFlops = report.In(DetectionPhase.Iteration).Flops;
    public readonly long OutputFlops = report.In(DetectionPhase.Output).Flops;
    public readonly long Additions = report.Total.Additions;
    public readonly long Multiplications = report.Total.Multiplications;
    public readonly long Divisions = report.Total.Divisions;
    public readonly long ExpsAndLogs = report.Total.ExpsAndLogs;
    public readonly long Comparisons = report.Total.Comparisons;
}

/// <summary><c>nma_checks</c>.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Checks
{
    public nuint Rows, Columns;
    public CallerArray<int> Ones, Sent;
}

/// <summary><c>nma_code</c>. Its address is the handle.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct CodeDescription
{
    public nint Length, InformationBits, Iterations, Threads;
    public Checks Checks;
}
