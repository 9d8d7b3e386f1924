using System.Text.Unicode;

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
            Write(error is ArgumentException { ParamName: string name } ? Reworded(error.Message, name) : error.Message, message);
        }
        catch (OutOfMemoryException)
        {
            Write("Out of memory.", message);
        }

        return error switch
        {
            ArgumentException or ObjectDisposedException => Status.BadArgument,
            NotSupportedException => Status.Unsupported,
            InvalidOperationException => Status.Busy,
            OutOfMemoryException => Status.OutOfMemory,
            _ => Status.Internal,
        };
    }

    private static string Reworded(string message, string parameter) => message
        .Replace($" (Parameter '{parameter}')", "", StringComparison.Ordinal)
        .Replace(parameter, NameInC(parameter), StringComparison.Ordinal);

    private static string NameInC(string parameter) => parameter switch
    {
        "values" => "codebook",
        "priorLlr" => "prior_llr",
        "symbolsPerIteration" => "history",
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
