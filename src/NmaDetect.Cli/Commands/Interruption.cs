using System.Runtime.InteropServices;

namespace NmaDetect.Cli.Commands;

/// <summary>Turns Ctrl-C, SIGTERM and SIGHUP into a cancellation, so that a command can save. A second Ctrl-C ends it at once.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource _source = new();
    private readonly TaskCompletionSource _saved = new();
    private readonly PosixSignalRegistration[] _registrations;

    public Interruption() => _registrations =
    [
        On(PosixSignal.SIGINT, ExitCodes.Interrupted),
        On(PosixSignal.SIGTERM, ExitCodes.Terminated),
        On(PosixSignal.SIGHUP, ExitCodes.HungUp),
    ];

    public CancellationToken Token => _source.Token;

    /// <summary>128 plus the number of the signal.</summary>
    public int ExitCode { get; private set; } = ExitCodes.Interrupted;

    public void Dispose()
    {
        _saved.TrySetResult();
        Array.ForEach(_registrations, registration => registration.Dispose());
        _source.Dispose();
    }

    private PosixSignalRegistration On(PosixSignal signal, int exitCode) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = signal != PosixSignal.SIGINT || !_source.IsCancellationRequested;
        ExitCode = exitCode;
        _source.Cancel();

        // On Windows the other two are a shutdown and a closed console, which end the process as soon as this returns.
        if (OperatingSystem.IsWindows() && signal != PosixSignal.SIGINT)
        {
            _saved.Task.Wait();
        }
    });
}
