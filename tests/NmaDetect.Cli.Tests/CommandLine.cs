using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace NmaDetect.Cli.Tests;

/// <summary>What a command did.</summary>
internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    /// <summary>Asserts exit code 0.</summary>
    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
        return this;
    }

    /// <summary>Asserts exit code 2 and a one-line message that has all these parts.</summary>
    public void Refused(params string[] parts)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Output}{Error}");
        Assert.Single(Error.TrimEnd().Split('\n'));
        Assert.All(parts, part => Assert.Contains(part, Error, StringComparison.Ordinal));
    }
}

/// <summary>Runs <c>nmadetect</c> with a temporary folder of its own. In an argument, ~/ stands for that folder.</summary>
internal sealed class CommandLine : IDisposable
{
    private static readonly AsyncLocal<StringBuilder?> Output = new(), Error = new();

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("nmadetect-test-");

    static CommandLine()
    {
        Console.SetOut(new Capture(Output) { NewLine = "\n" });
        Console.SetError(new Capture(Error) { NewLine = "\n" });
    }

    public string PathOf(string name) => Path.Combine(_folder.FullName, name);

    /// <summary>Runs a command line, split at spaces, in this process. Tests may do so in parallel.</summary>
    public Outcome Run(string arguments)
    {
        (Output.Value, Error.Value) = (new(), new());
        int exitCode = Program.Run(Split(arguments));
        return new(exitCode, Output.Value.ToString(), Error.Value.ToString());
    }

    /// <summary>Starts a command line as a process of its own, with its output redirected, to test signals or the environment.</summary>
    public Process Start(string arguments, params (string Name, string Value)[] environment)
    {
        ProcessStartInfo start = new("dotnet", [typeof(Program).Assembly.Location, .. Split(arguments)])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            StandardErrorEncoding = Encoding.UTF8,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        if (!OperatingSystem.IsWindows())
        {
            // A shell starts background jobs with SIGINT ignored, and children inherit that.
            SetSignalHandler(signal: 2, handler: 0);
        }

        return Process.Start(start)!;
    }

    public void Dispose() => _folder.Delete(recursive: true);

    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetSignalHandler(int signal, nint handler);

    private string[] Split(string arguments) => [.. arguments
        .Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(argument => argument.StartsWith("~/", StringComparison.Ordinal) ? PathOf(argument[2..]) : argument)];

    private sealed class Capture(AsyncLocal<StringBuilder?> target) : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => target.Value?.Append(value);
    }
}
