using System.CommandLine;
using System.Diagnostics;
using NmaDetect.Cli.Output;
using NmaDetect.Cli.Reproduction;
using NmaDetect.Cli.Reproduction.Curves;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Results;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect reproduce</c>: lists, copies and draws the figures of the papers.</summary>
internal sealed class ReproduceCommand : ICommandDefinition
{
    private const string DefaultFolder = "figures";

    private readonly Argument<string[]> _figures = new("FIGURE")
    {
        Description = "A figure such as sbma-8, a paper such as sbma, all, or a figure file. With no figure and no flag, list them.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<bool> _list = new("--list") { Description = "List the figures." };
    private readonly Option<bool> _quick = new("--quick") { Description = "Draw the upper decades of each curve. This is the default." };
    private readonly Option<bool> _full = new("--full") { Description = "Go as deep as the papers, carrying on from earlier results." };
    private readonly Option<bool> _copy = new("--copy") { Description = "Only write the figure files into the folder, to edit them." };

    /// <summary>The folder of this command's results, as other commands take it.</summary>
    public static Argument<string> ResultsArgument() => new("FOLDER")
    {
        Description = "The folder that 'nmadetect reproduce' wrote.",
        DefaultValueFactory = _ => DefaultFolder,
    };

    public Command Create()
    {
        Command command = new(
            "reproduce", $"Draw the figures of the papers, by default into '{DefaultFolder}'. A flag wins over a figure's keys.")
        {
            _figures, _list, _quick, _full, _copy,
        };
        ScenarioFlags flags = new(command, Keys.All.Except([Keys.Mpi, Keys.PerIteration, Keys.PerUser, Keys.Ser]), takesFile: false);
        PlotFlags plots = new(command);
        command.SetAction(parsed => Run(parsed, [.. flags.Given(parsed)], plots.Read(parsed)));
        return command;
    }

    private static void List(IEnumerable<FigureSource> sources)
    {
        TextTable table = new("figure", "title");
        foreach (FigureSource source in sources)
        {
            table.Add(source.Name, source.Parse(quick: true, []).Title);
        }

        table.Print();
        Console.WriteLine(
            "\nDraw one with 'nmadetect reproduce sbma-8', a paper with 'nmadetect reproduce sbma', or 'nmadetect reproduce all'.");
    }

    private static void Copy(FigureSource[] sources, string folder)
    {
        string PathOf(FigureSource source) => Path.Combine(folder, $"{source.Name}.toml");
        if (Array.Find(sources, source => File.Exists(PathOf(source)) && TextFile.Read(PathOf(source)).Text != source.File.Text)
            is { } edited)
        {
            throw new InputException($"{PathOf(edited)} is there already, and differs. Move it, or choose another folder with --out.");
        }

        foreach (FigureSource source in sources)
        {
            AtomicFile.WriteText(PathOf(source), source.File.Text);
            Console.WriteLine($"Wrote {PathOf(source)}");
        }
    }

    private static void Draw(FigureSource source, Figure figure, string folder, PlotLook look, CancellationToken cancel)
    {
        Console.WriteLine($"{figure.Name}: {figure.Title}");
        Console.Write(figure.Assumed == "" ? "" : $"Assumed:\n  {figure.Assumed.ReplaceLineEndings("\n  ")}\n");
        using ResultsFolder results = StoredFigure.Lock(folder, figure);
        Measures measures = new(figure.Axes, results.Path, cancel);
        List<Measured> curves = [];
        foreach (Curve curve in figure.Curves)
        {
            long start = Stopwatch.GetTimestamp();
            curves.Add(measures.Measure(curve));
            Console.Error.WriteLine($"[{curves.Count}/{figure.Curves.Count}] {FigureReport.InPanel(curve.Label, curve.Panel)}: "
                + $"{Stopwatch.GetElapsedTime(start).TotalSeconds:0.0} s");
        }

        StoredFigure stored = new(source, figure, curves);
        string[] plots = stored.Save(results, look);
        Array.ForEach([.. curves.Select(curve => curve.Remark).OfType<string>().Distinct()], Console.WriteLine);
        FigureReport.PrintGaps(stored);
        FigureReport.PrintClaims(stored, isAsWritten: figure.Systems == source.Parse(figure.IsQuick, []).Systems);
        string written = string.Join(", ", plots.Select(look.FilesOf).Append($"{figure.Name}/{ResultFiles.CsvName}"));
        Console.WriteLine($"Wrote {written} in {folder}\n");
    }

    private int Run(ParseResult parsed, Setting[] flags, PlotLook look)
    {
        if (parsed.GetValue(_quick) && parsed.GetValue(_full))
        {
            throw new InputException("Give --quick or --full, not both.");
        }

        string[] arguments = parsed.GetValue(_figures) ?? [];
        FigureSource[] sources =
            [.. arguments is [] ? FigureSource.BuiltIn : arguments.Distinct().SelectMany(FigureSource.Find).Distinct()];

        // On Windows and macOS, names that differ only in letter case are one folder.
        StringComparer folders = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        if (sources.CountBy(source => source.Name, folders).FirstOrDefault(count => count.Value > 1).Key is { } twice)
        {
            throw new InputException($"Two figures are named {twice}, and would share their results. Rename one file.");
        }

        string folder = new ScenarioReader(new Scenario().With(flags)).Get(Keys.Out, DefaultFolder);
        if (parsed.GetValue(_list) || parsed.Tokens.Count == 1)
        {
            List(sources);
            return 0;
        }

        if (parsed.GetValue(_copy))
        {
            Copy(sources, folder);
            return 0;
        }

        bool quick = !parsed.GetValue(_full);
        Figure[] figures = [.. sources.Select(source => source.Parse(quick, flags))];
        using Interruption interruption = new();
        try
        {
            foreach ((FigureSource source, Figure figure) in sources.Zip(figures))
            {
                Draw(source, figure, folder, look, interruption.Token);
            }

            return 0;
        }
        catch (OperationCanceledException)
        {
            Console.Error.WriteLine("Interrupted. The same command carries on from here.");
            return interruption.ExitCode;
        }
    }
}
