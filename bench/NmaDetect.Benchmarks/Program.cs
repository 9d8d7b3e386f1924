using System.CommandLine;
using NmaDetect.Benchmarks.Commands;
using NmaDetect.Benchmarks.Reports;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks;

internal static class Program
{
    public static int Main(string[] args)
    {
        StandardStreams.UseUnicode();
        return Run(args);
    }

    /// <summary>The arguments are a command of ours if one comes first, and otherwise BenchmarkDotNet's.</summary>
    public static int Run(string[] args)
    {
        Command[] commands = [.. Report.All.Select(ReportCommand.Create), CompareCommand.Create(), TimeCommand.Create()];
        RootCommand root = new(
            "Benchmarks of NmaDetect. Run them from the repository's root, with nothing else running. "
            + "Without a command, the arguments are BenchmarkDotNet's own, such as --list flat or --filter '*SpeedMap*'.");
        InputOptions.AddTo(root);
        Array.ForEach(commands, root.Add);

        try
        {
            string? first = InputOptions.FirstOtherThanThese(args);
            if (first is not null && !first.StartsWith('-') && !first.StartsWith('@'))
            {
                return commands.Any(command => command.Name == first) ? Invoke(root, args) : throw new InputException(
                    $"There is no command '{first}'. Use one of {string.Join(", ", commands.Select(command => command.Name))}, "
                    + "or BenchmarkDotNet's arguments, such as --filter.");
            }

            if (args is ["--help" or "-h" or "-?"])
            {
                Invoke(root, args);
                return Invoke(BenchmarkCommand.Create(), ["--help"]);
            }

            return Invoke(BenchmarkCommand.Create(), args);
        }
        catch (Exception error) when (
            error is InputException or ArgumentException or NotSupportedException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine(error.Message);
            return ExitCodes.BadInput;
        }
    }

    private static int Invoke(Command command, string[] args)
    {
        ParseResult parsed = command.Parse(args, new() { EnablePosixBundling = false });
        return parsed.Errors is [var error, ..] && parsed.Action is not System.CommandLine.Help.HelpAction
            ? throw new InputException($"{error.Message} See --help.")
            : parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    }
}
