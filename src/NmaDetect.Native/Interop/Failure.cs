using System.Text.Unicode;
using NmaDetect.Simulation;

namespace NmaDetect.Native;

/// <summary>Turns an exception into a status and a message in the words of the C header.</summary>
internal static unsafe class Failure
{
    /// <summary>MESSAGE_BYTES in c/engine.h.</summary>
    private const int MessageBytes = 1024;

    public static Status Report(Exception error, byte* message)
    {
        try
        {
            Write(Reworded(error), message);
        }
        catch (OutOfMemoryException)
        {
            Write("Out of memory.", message);
        }

        return error switch
        {
            ArgumentException or ObjectDisposedException or InputException or InvalidDataException => Status.BadArgument,
            NotSupportedException => Status.Unsupported,
            InvalidOperationException => Status.Busy,
            OutOfMemoryException => Status.OutOfMemory,
            _ => Status.Internal,
        };
    }

    /// <summary>The status of a call that was carried out, with or without a doubt about what its caller meant.</summary>
    public static Status Unless(string? doubt, byte* message)
    {
        if (doubt is not null)
        {
            Write(doubt, message);
        }

        return doubt is null ? Status.Ok : Status.Doubtful;
    }

    private static string Reworded(Exception error) => error switch
    {
        ArgumentException { ParamName: string name } => error.Message
            .Replace($" (Parameter '{name}')", "", StringComparison.Ordinal)
            .Replace(name, NameInC(name), StringComparison.Ordinal),

        // The readers of files name the flags of the command line.
        InputException or InvalidDataException => error.Message
            .Replace("--axes", "the option axes", StringComparison.Ordinal)
            .Replace("--variable", "the option variable", StringComparison.Ordinal),
        _ => error.Message,
    };

    private static string NameInC(string parameter) => parameter switch
    {
        "values" => "codebook",
        "priorLlr" => "prior_llr",
        "symbolsPerIteration" => "history",
        "information" => "bits",
        "receiveAntennas" => "rx",
        nameof(DetectorOptions.Damping) => "damping",
        nameof(DetectorOptions.CancellationThreshold) => "cancellation-threshold",
        nameof(DetectorOptions.CancellationPeriod) => "cancellation-period",
        nameof(DetectorOptions.RefreshPeriod) => "refresh-period",
        _ => parameter,
    };

    /// <summary>A text that is too long ends at a whole character.</summary>
    private static void Write(string text, byte* message)
    {
        Utf8.FromUtf16(text, new Span<byte>(message, MessageBytes - 1), out _, out int written);
        message[written] = 0;
    }
}
