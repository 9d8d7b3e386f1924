using System.CommandLine;
using System.Diagnostics;
using System.Text.RegularExpressions;
using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Running;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Benchmarks.Commands;

/// <summary>Times cases by their names in the baselines, or repeats them for a profiler.</summary>
internal static class TimeCommand
{
    public static Command Create()
    {
        Argument<string> pattern = new("pattern") { Description = "A regular expression for the names of cases." };
        Option<double> seconds = new("--seconds") { Description = "Repeat each case for this long, for a profiler, and time nothing." };
        Command command = new("time", "Time some cases of any suite.") { pattern, seconds };
        command.TreatUnmatchedTokensAsErrors = false;
        command.SetAction(parsed => parsed.GetValue(seconds) is >= 0 and < double.PositiveInfinity and var duration
            ? Run(parsed, parsed.GetRequiredValue(pattern), duration)
            : throw new InputException("--seconds must be a number above 0."));
        return command;
    }

    private static int Run(ParseResult parsed, string pattern, double seconds)
    {
        Func<string, bool> matches = Matcher(pattern);
        CaseRun run = new(parsed);
        InputOptions.Apply(parsed);
        Case[] all = [.. Catalogue.CasesOf(Catalogue.Classes)], cases = [.. all.Where(timed => matches(timed.Name))];
        if (cases.Length == 0 && !Vectors.All.Select(FmaPeak.NameOf).Any(matches))
        {
            string example = new DetectorCase(Workloads.Sm, DetectorKind.Mpa, Vectors.Widest).Name;
            throw new InputException(
                $"No case matches {InputFile.Quote(pattern)}. Their names are like '{example}', and letter case counts.");
        }

        if (seconds > 0)
        {
            Array.ForEach(cases, timed => Repeat(timed, seconds));
            return 0;
        }

        if (run.Run(Catalogue.Classes, cases, repeats: false) is not { } summaries)
        {
            return ExitCodes.Failed;
        }

        foreach ((string name, Cost cost) in Measurements.ToTimings(summaries).Cases)
        {
            Console.WriteLine($"{cost.Time.Digits,14} ns  {name}");
        }

        return 0;
    }

    private static Func<string, bool> Matcher(string pattern)
    {
        Regex expression;
        try
        {
            expression = new(pattern, RegexOptions.None, TimeSpan.FromSeconds(1));
        }
        catch (RegexParseException error)
        {
            throw new InputException(
                $"{error.Message} time takes a regular expression, such as '^SM, mpa,'. For wildcards, use --filter in its place.", error);
        }

        return name =>
        {
            try
            {
                return expression.IsMatch(name);
            }
            catch (RegexMatchTimeoutException error)
            {
                throw new InputException($"The pattern {InputFile.Quote(pattern)} takes too long to match. Give a simpler one.", error);
            }
        };
    }

    private static void Repeat(Case timed, double seconds)
    {
        using CallLoop calls = new(timed);
        for (Stopwatch watch = Stopwatch.StartNew(); watch.Elapsed.TotalSeconds < seconds;)
        {
            calls.Next();
        }
    }
}
