using System.CommandLine;
using NmaDetect.Build.Machine;
using NmaDetect.Build.Packages;
using NmaDetect.Build.Parts;

string platformNames = string.Join(", ", Platform.All);
Option<string> platformOption = new("--platform") { Description = $"One of {platformNames}. The default is {Platform.Host}." };
Option<bool> hostedOption = new("--hosted") { Description = "On Linux too, host the .NET runtime, as Windows and macOS do" };
Option<string> outOption = new("--out") { Description = "The folder to write to. The default is artifacts/dist." };
Option<bool> editableOption = new("--editable") { Description = "A wheel that points to this checkout, for pip install -e" };
Argument<string[]> platformsArgument = new("platforms") { Description = $"Some of {platformNames}. The default is all." };

Command root = new("NmaDetect.Build", "Builds the C library, its wrappers, and packages for machines without .NET")
{
    new System.CommandLine.Help.HelpOption(),
    Define(new("library", "The C library, in artifacts/native") { platformOption, hostedOption }, given => Library.Build(TargetOf(given))),
    Define(new("octave", "The same, and the MEX function for Octave") { hostedOption }, given => BuildMex(Mex.Octave, given)),
    Define(new("matlab", "The same, and the MEX function for MATLAB") { hostedOption }, given => BuildMex(Mex.Matlab, given)),
    Define(new("wheel", "The Python package") { platformOption, outOption, editableOption }, BuildWheel),
    Define(new("package", "The command, the C library, a wheel and a MATLAB folder") { platformsArgument, outOption }, Package),
};

try
{
    return root.Parse(args).Invoke(new() { EnableDefaultExceptionHandler = false });
}
catch (Exception error) when (error is BuildException or IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 1;
}

static Command Define(Command command, Action<ParseResult> action)
{
    command.SetAction(given =>
    {
        using IDisposable turn = Repository.TakeTurn();
        action(given);
    });
    return command;
}

Target TargetOf(ParseResult given) =>
    new(given.GetValue(platformOption) is string name ? Platform.Named(name) : Platform.Host, given.GetValue(hostedOption));

string FolderOf(ParseResult given) =>
    Directory.CreateDirectory(given.GetValue(outOption) ?? Repository.PathOf("artifacts", "dist")).FullName;

void BuildMex(Mex mex, ParseResult given)
{
    // First, since a missing compiler is better known before the engine's minutes.
    mex.Build(TargetOf(given));
    Library.Build(TargetOf(given));
}

void BuildWheel(ParseResult given)
{
    Target target = TargetOf(given);
    Action<string, Platform, Library> write = given.GetValue(editableOption) ? Wheel.WriteEditable : Wheel.Write;
    write(FolderOf(given), target.Platform, Library.Build(target));
}

void Package(ParseResult given)
{
    Platform[] named = [.. given.GetValue(platformsArgument)!.Select(Platform.Named)];
    string?[] skipped = [.. (named is [] ? Platform.All : named).Select(platform => Release.Write(FolderOf(given), platform))];
    foreach (string part in skipped.OfType<string>())
    {
        Console.WriteLine($"Skipped {part}");
    }
}
