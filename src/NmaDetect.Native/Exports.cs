using System.Runtime.InteropServices;

namespace NmaDetect.Native;

/// <summary>The door through which c/nmadetect.c calls the engine.</summary>
internal static unsafe class Exports
{
    /// <summary><c>enum function</c> in c/nmadetect.c.</summary>
    private enum Function
    {
        Create, CreateScheme, CreateFromFile, CreateFromArray, Destroy,
        Detect, DetectArrays, CountFlops, CountFlopsArrays, FramesIn,
        ToSymbols, ToBits, AddSignal, Transmit,
        LoadCodebook, OrderCodebook, SchemeCodebook, Free,
        LoadCode, CreateCode, DestroyCode, Encode, Decode,
    }

    /// <summary>The engine's one export. It only gives the address of <see cref="Call"/>, so it can start the runtime.</summary>
    [UnmanagedCallersOnly(EntryPoint = "nma_engine_entry")]
    public static nint Entry() => (nint)(delegate* unmanaged<Function, void**, byte*, Status>)&Call;

    /// <summary>No exception may leave this method: it would end the host's process.</summary>
    [UnmanagedCallersOnly]
    private static Status Call(Function function, void** arguments, byte* message)
    {
        try
        {
            return Failure.Unless(Run(function, new(arguments)), message);
        }
        catch (Exception error)
        {
            return Failure.Report(error, message);
        }
    }

    /// <summary>Returns a doubt about what the caller meant, or null.</summary>
    private static string? Run(Function function, Arguments arguments)
    {
        if (function == Function.DetectArrays)
        {
            return DetectorFunctions.DetectArrays(arguments);
        }

        delegate*<Arguments, void> run = function switch
        {
            Function.Create => &DetectorFunctions.Create,
            Function.CreateScheme => &DetectorFunctions.CreateScheme,
            Function.CreateFromFile => &DetectorFunctions.CreateFromFile,
            Function.CreateFromArray => &DetectorFunctions.CreateFromArray,
            Function.Destroy => &DetectorFunctions.Destroy,
            Function.Detect => &DetectorFunctions.Detect,
            Function.CountFlops => &DetectorFunctions.CountFlops,
            Function.CountFlopsArrays => &DetectorFunctions.CountFlopsArrays,
            Function.FramesIn => &DetectorFunctions.FramesIn,
            Function.ToSymbols => &SignalFunctions.ToSymbols,
            Function.ToBits => &SignalFunctions.ToBits,
            Function.AddSignal => &SignalFunctions.AddSignal,
            Function.Transmit => &SignalFunctions.Transmit,
            Function.LoadCodebook => &SignalFunctions.LoadCodebook,
            Function.OrderCodebook => &SignalFunctions.OrderCodebook,
            Function.SchemeCodebook => &SignalFunctions.SchemeCodebook,
            Function.Free => &SignalFunctions.Free,
            Function.LoadCode => &CodeFunctions.Load,
            Function.CreateCode => &CodeFunctions.Create,
            Function.DestroyCode => &CodeFunctions.Destroy,
            Function.Encode => &CodeFunctions.Encode,
            Function.Decode => &CodeFunctions.Decode,
            _ => throw new NotSupportedException("The engine is older than the library beside it. Install them together."),
        };
        run(arguments);
        return null;
    }
}
