using System.CommandLine;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Cli.Commands;

/// <summary>The flags of every command that draws line plots. They are not keys, so no scenario or result holds them.</summary>
internal sealed class PlotFlags
{
    private const string Column = "column", Page = "page";

    private readonly Option<string> _size = new("--plot-size")
    {
        Description = "The size of plots: a column is 3.5 in wide, as in IEEE journals. Default: page.",
        HelpName = $"{Column}|{Page}",
    };

    private readonly Option<bool> _grey = new("--grey") { Description = "Draw plots in black and greys." };

    private readonly Option<bool> _pgfplots = new("--pgfplots") { Description = "Also write each plot as NAME.tex, to \\input in LaTeX." };

    private readonly Option<string> _title = new("--title") { Description = "A title above the plots. Default: none.", HelpName = "text" };

    /// <summary>Adds the flags to a command.</summary>
    public PlotFlags(Command command) => Array.ForEach<Option>([_size, _grey, _pgfplots, _title], command.Add);

    public PlotLook Read(ParseResult parsed) => new()
    {
        Size = parsed.GetValue(_size) switch
        {
            null or Page => PlotSize.Page,
            Column => PlotSize.Column,
            var other => throw new InputException($"{_size.Name} must be {Column} or {Page}, not {InputFile.Quote(other)}."),
        },
        Grey = parsed.GetValue(_grey),
        Pgfplots = parsed.GetValue(_pgfplots),
        Title = parsed.GetValue(_title) ?? "",
    };
}
