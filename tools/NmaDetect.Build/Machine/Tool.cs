using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace NmaDetect.Build.Machine;

/// <summary>A program of this machine, with the arguments that always come first. No shell comes between.</summary>
internal sealed record Tool(string File, params string[] Arguments)
{
    public string Name => Path.GetFileNameWithoutExtension(File);

    /// <summary>What it needs in its environment, beyond ours.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    /// <summary>Finds a program as a shell would: by its path, or by its name on the PATH.</summary>
    public static Tool? Find(string name, params string[] arguments) => FindOn(Environment.GetEnvironmentVariable("PATH"), name, arguments);

    public static Tool? FindOn(string? path, string name, params string[] arguments)
    {
        string[] folders = Path.GetFileName(name) == name
            ? (path ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            : [""];
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ".bat", ".cmd", ""] : [""];
        string? file = folders
            .SelectMany(folder => endings.Select(ending => Path.Combine(folder.Trim('"'), name + ending)))
            .FirstOrDefault(System.IO.File.Exists);
        return file is null ? null : new(Path.GetFullPath(file), arguments);
    }

    /// <summary>The words of an environment variable. Double quotes keep spaces within a word.</summary>
    public static string[]? WordsOf(string variable) => Environment.GetEnvironmentVariable(variable)?.Split('"')
        .Select((part, index) => index % 2 == 0 ? part.Replace(' ', '\n') : part)
        .Aggregate(string.Concat)
        .Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Runs it to its end, with our output as its own.</summary>
    public void Run(string folder, params IEnumerable<string> arguments) => Finish(Start(folder, arguments));

    public string Read(params string[] arguments) => Read(Start(Repository.Root, arguments), Encoding.UTF8);

    public static string Read(ProcessStartInfo start, Encoding encoding)
    {
        start.RedirectStandardOutput = true;
        start.StandardOutputEncoding = encoding;
        return Finish(start);
    }

    private static string Finish(ProcessStartInfo start)
    {
        try
        {
            using Process process = Process.Start(start)!;
            string output = start.RedirectStandardOutput ? process.StandardOutput.ReadToEnd() : "";
            process.WaitForExit();
            string command = $"{start.FileName} {start.Arguments}{string.Join(' ', start.ArgumentList)}";
            return process.ExitCode == 0 ? output : throw new BuildException($"{output}Status {process.ExitCode} came from: {command}");
        }
        catch (Win32Exception error)
        {
            throw new BuildException(error.Message);
        }
    }

    private ProcessStartInfo Start(string folder, IEnumerable<string> arguments)
    {
        ProcessStartInfo start = new(File, [.. Arguments, .. arguments]) { WorkingDirectory = folder };
        foreach ((string name, string value) in Variables)
        {
            start.Environment[name] = value;
        }

        return start;
    }
}
