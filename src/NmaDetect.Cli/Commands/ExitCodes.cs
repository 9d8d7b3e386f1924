namespace NmaDetect.Cli.Commands;

/// <summary>How the tool ends when it fails. After a signal it is 128 plus the signal's number.</summary>
internal static class ExitCodes
{
    public const int BadInput = 2, HungUp = 129, Interrupted = 130, Terminated = 143;
}
