using System.CommandLine;
using NmaDetect.Cli.Output;
using NmaDetect.Cli.Reproduction;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Results;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect gallery</c>: draws stored figures again, and writes a page of them with their points.</summary>
internal sealed class GalleryCommand : ICommandDefinition
{
    private const string PageName = "gallery.md";

    public Command Create()
    {
        Argument<string> folder = ReproduceCommand.ResultsArgument();
        Option<string> output = new("--out") { Description = "Where the page, plots and points go. Default: FOLDER.", HelpName = "folder" };
        Command command = new("gallery", $"Draw stored figures again, without simulating, and show them in {PageName}.") { folder, output };
        PlotFlags plots = new(command);
        command.SetAction(parsed =>
            Run(parsed.GetRequiredValue(folder), parsed.GetValue(output) ?? parsed.GetRequiredValue(folder), plots.Read(parsed)));
        return command;
    }

    private static void Run(string folder, string output, PlotLook look)
    {
        (StoredFigure Stored, string[] Plots)[] figures = [.. StoredFigure.ReadAll(folder).Select(stored =>
        {
            using ResultsFolder results = StoredFigure.Lock(output, stored.Figure);
            return (stored, stored.Save(results, look));
        })];
        AtomicFile.WriteText(Path.Combine(output, PageName), GalleryPage.Of(figures));
        Console.WriteLine($"Wrote {PageName} and {figures.Sum(figure => figure.Plots.Length)} plot(s) in {output}");
    }
}
