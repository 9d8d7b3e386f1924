using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using NmaDetect.Cli.Commands;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Cluster;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli;

internal static partial class Program
{
    public static int Main(string[] args)
    {
        StandardStreams.UseUnicode();
        return Run(args);
    }

    /// <summary>Runs a command line on the console's writers as they are.</summary>
    public static int Run(string[] args)
    {
        SimulateCommand simulate = new();
        ICommandDefinition[] commands =
        [
            simulate, new PlotCommand(), new ReproduceCommand(), new ClaimsCommand(), new GalleryCommand(),
            new DetectCommand(), new FlopsCommand(), new BoundCommand(), new CapacityCommand(), new GainsCommand(), new CodebookCommand(),
        ];
        RootCommand root = new("Multiuser detection for sparse-code NOMA.");
        Array.ForEach(commands, command => root.Add(command.Create()));

        try
        {
            // Without a response-file replacer, a path may start with @.
            ParseResult parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            CheckArguments(parsed);
            return parsed.Invoke(new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
        }
        catch (OperationCanceledException)
        {
            return ExitCodes.Interrupted;
        }
        catch (Exception error) when (Failure.IsExpected(error))
        {
            Failure.Print(Failure.CauseOf(error));
            if (args is [SimulateCommand.Name, ..] && simulate.MayBeAwaited)
            {
                PmiChannel.AbortJob(ExitCodes.BadInput);
            }

            return ExitCodes.BadInput;
        }
    }

    /// <summary>Turns the parser's complaints into one message. It would take an unknown flag for a file name.</summary>
    private static void CheckArguments(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (command is RootCommand && parsed.UnmatchedTokens is [var name, ..] && !name.StartsWith('-'))
        {
            throw new InputException(
                $"Unknown command {InputFile.Quote(name)}. {Names.Suggest(name, [.. command.Subcommands.Select(known => known.Name)])}");
        }

        IEnumerable<Token> positional = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens);
        if (positional.Select(token => token.Value).Concat(parsed.UnmatchedTokens).FirstOrDefault(Flag().IsMatch) is { } flag)
        {
            string typed = flag.Split('=')[0];
            string[] flags = [.. command.Options.Select(option => option.Name).Append("--help").Distinct()];
            throw new InputException($"Unknown flag {InputFile.Quote(typed)}. {Names.Suggest(typed, flags)}");
        }

        if (parsed.Errors is [var first, ..])
        {
            throw new InputException($"{first.Message} See 'nmadetect {(command is RootCommand ? "" : command.Name + " ")}--help'.");
        }
    }

    [GeneratedRegex("^--?[A-Za-z]")]
    private static partial Regex Flag();
}
