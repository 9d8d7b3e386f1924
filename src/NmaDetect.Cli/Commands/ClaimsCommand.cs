using System.CommandLine;
using NmaDetect.Cli.Reproduction;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect claims</c>: the table of the papers' claims, from the results that <c>reproduce</c> stored.</summary>
internal sealed class ClaimsCommand : ICommandDefinition
{
    public Command Create()
    {
        Argument<string> folder = ReproduceCommand.ResultsArgument();
        Command command = new("claims", "Hold stored figures against the papers' claims, and print the table in Markdown.") { folder };
        command.SetAction(parsed =>
        {
            StoredFigure[] figures = StoredFigure.ReadAll(parsed.GetRequiredValue(folder));
            Console.Write(ClaimsPage.Of(figures));
            if (FigureSource.BuiltIn.Count - figures.Length is > 0 and var missing)
            {
                Console.Error.WriteLine($"The folder has no results of {missing} figure(s), so their claims are left out.");
            }
        });
        return command;
    }
}
