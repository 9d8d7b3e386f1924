using System.Globalization;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction;

/// <summary>The text of a figure, built in or from a user's file.</summary>
/// <param name="Name">For a built-in figure, its paper and number, as in <c>sbma-8</c>.</param>
/// <param name="File">The TOML.</param>
/// <param name="Folder">Where a user's file lies.</param>
internal sealed record FigureSource(string Name, TextFile File, string? Folder = null)
{
    private const string Prefix = "Figures/", Everything = "all";

    private static readonly string[] Papers = ["stc-gsm", "sstfs", "sm", "eamp", "sbma"];
    private static readonly string[] PaperTitles = ["STC/GSM", "SSTFS", "SM/MC-SCDMA", "Low-complexity SM", "SBMA"];

    public static IReadOnlyList<FigureSource> BuiltIn { get; } = [.. typeof(FigureSource).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
        .Select(FromResource)
        .OrderBy(figure => Array.IndexOf(Papers, figure.Paper))
        .ThenBy(figure => figure.Number)];

    /// <summary>Of a built-in figure, what the docs call its paper.</summary>
    public string PaperTitle => PaperTitles[Array.IndexOf(Papers, Paper)];

    /// <summary>Of a built-in figure, its number in its paper.</summary>
    public int Number => int.Parse(Name.AsSpan(Paper.Length + 1), CultureInfo.InvariantCulture);

    private string Paper => Name[..Name.LastIndexOf('-')];

    /// <summary>The figures that an argument stands for: one by name, all those of a paper, all, or a file.</summary>
    public static IReadOnlyList<FigureSource> Find(string argument)
    {
        string name = Names.Normalise(argument);
        FigureSource[] builtIn = [.. BuiltIn.Where(figure => name == Everything || name == figure.Name || name == figure.Paper)];
        if (builtIn.Length > 0)
        {
            return builtIn;
        }

        return Path.HasExtension(argument) || System.IO.File.Exists(argument)
            ? [new(Path.GetFileNameWithoutExtension(argument),
                TextFile.Read(argument, RunLimits.ScenarioBytes), Path.GetDirectoryName(argument))]
            : throw new InputException($"There is no figure {InputFile.Quote(argument)}. "
                + $"{Names.Suggest(argument, [.. BuiltIn.Select(figure => figure.Name), .. Papers, Everything])} "
                + "'nmadetect reproduce' lists them.");
    }

    public Figure Parse(bool quick, IReadOnlyList<Setting> flags) => FigureFile.Parse(Name, File, Folder, quick, flags);

    private static FigureSource FromResource(string resource)
    {
        using StreamReader reader = new(typeof(FigureSource).Assembly.GetManifestResourceStream(resource)!);
        return new(Path.GetFileNameWithoutExtension(resource), new(resource[Prefix.Length..], reader.ReadToEnd()));
    }
}
