namespace NmaDetect.Benchmarks.Commands;

/// <summary>How a run ends when it fails.</summary>
internal static class ExitCodes
{
    public const int Failed = 1, BadInput = 2;
}
