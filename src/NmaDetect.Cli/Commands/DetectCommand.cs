using System.CommandLine;
using System.Diagnostics;
using NmaDetect.Detectors.Common;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Files;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect detect</c>: LLRs and decisions for the frames of a file.</summary>
internal sealed class DetectCommand : ICommandDefinition
{
    private const int SecondsBetweenReports = 5;

    private readonly Argument<string> _frames = new("FRAMES")
    {
        Description = "An .npz or .mat file with codebook [K,M,N,T,Z], h [F,K,N,R,T], y [F,N,R,Z], n0 (a scalar, [F], [F,N] or [F,N,R]) "
            + "and optionally prior_llr [F,K,b].",
    };

    private readonly Option<string> _out = new("--out")
    {
        Description = "The .npz or .mat file that receives llr [F,K,b] and symbols [F,K].",
        HelpName = "file",
        Required = true,
    };

    private readonly Option<string> _detector = new("--detector")
    {
        Description = $"One of {string.Join(", ", DetectorNames.All)}. Default auto.",
        HelpName = "name",
    };

    private readonly Option<string> _codebook = new("--codebook")
    {
        Description = "A codebook file to use in place of the array in FRAMES.",
        HelpName = "file",
    };

    private readonly Option<bool> _extrinsic = new("--extrinsic")
    {
        Description = "Write extrinsic LLRs: each without its own prior_llr, as a decoder wants them.",
    };

    public Command Create()
    {
        Command command = new("detect", "Detect the frames of a file.") { _frames, _out, _detector, _codebook, _extrinsic };
        IEnumerable<Key> detectorKeys = Keys.All.Where(key => key.Group == KeyGroup.Detector && key != Keys.Detector);
        ScenarioFlags flags = new(command, [.. Keys.OfCodebookFile, .. detectorKeys, Keys.Threads], takesFile: false);
        command.SetAction(parsed => Run(parsed, new(flags.Read(parsed))));
        return command;
    }

    private static DetectorKind KindOf(string name) => DetectorNames.Find(Names.Normalise(name))
        ?? throw new InputException($"detect has no detector {InputFile.Quote(name)}. {Names.Suggest(name, [.. DetectorNames.All])}");

    private static Action<int> Progress(int frames, Stopwatch clock)
    {
        double due = SecondsBetweenReports;
        return done =>
        {
            if (clock.Elapsed.TotalSeconds > due)
            {
                Console.Error.WriteLine($"{done} of {frames} frames");
                due = (1.1 * clock.Elapsed.TotalSeconds) + SecondsBetweenReports;
            }
        };
    }

    private int Run(ParseResult parsed, ScenarioReader flags)
    {
        (string path, string output) = (parsed.GetRequiredValue(_frames), parsed.GetRequiredValue(_out));
        DetectorKind kind = KindOf(parsed.GetValue(_detector) ?? "auto");
        ResultWriter.CheckName(output);
        AtomicFile.RequireOtherThan(path, output);
        AtomicFile.RequireOtherThan(parsed.GetValue(_codebook), output);
        using FramesFile file = FramesFile.Open(path, ReadCodebook(parsed, flags), Path.GetDirectoryName(Path.GetFullPath(output)));
        DetectorOptions options = flags.ReadDetectorOptions() with { Extrinsic = parsed.GetValue(_extrinsic) };
        using FileDetection detection = new(file, kind, options, flags.Get(Keys.Threads, Environment.ProcessorCount));
        Codebook codebook = file.Codebook;
        Console.WriteLine($"{path}: {file.Frames} frames of {codebook.Graph.Users} users on {codebook.Graph.Resources} resources; "
            + $"M = {codebook.Codewords}, T = {codebook.TransmitAntennas}, R = {file.ReceiveAntennas}, Z = {codebook.Slots}"
            + file.NoiseLayout switch
            {
                NoiseLayout.PerResource => ", n0 for each resource",
                NoiseLayout.PerAntenna => ", n0 for each antenna",
                _ => "",
            }
            + (file.HasPriors ? ", with priors" : ""));
        Console.WriteLine($"{kind.Name()}: {detection.Detector.Method}");
        foreach (string warning in new[] { file.Warning, detection.Detector.Warning }.OfType<string>())
        {
            Console.Error.WriteLine($"Warning: {warning}");
        }

        Stopwatch clock = Stopwatch.StartNew();
        using Interruption interruption = new();
        try
        {
            detection.Run(output, Progress(file.Frames, clock), interruption.Token);
        }
        catch (OperationCanceledException)
        {
            Console.Error.WriteLine($"Interrupted; {output} was not written.");
            return interruption.ExitCode;
        }

        Console.WriteLine($"Wrote {output} in {clock.Elapsed.TotalSeconds:0.00} s");
        return 0;
    }

    /// <summary>The codebook where a flag has a say in it. Otherwise null, and the frames file's own is taken as it stands.</summary>
    private Codebook? ReadCodebook(ParseResult parsed, ScenarioReader flags)
    {
        string? path = parsed.GetValue(_codebook);
        if (path is null && !Keys.OfCodebookFile.Any(flags.Has))
        {
            return null;
        }

        CodebookFileOptions options = flags.ReadCodebookFileOptions();
        Codebook codebook = CodebookFile.Load(
            path ?? parsed.GetRequiredValue(_frames),
            path is not null ? options : options with { Variable = options.Variable ?? "codebook", Axes = options.Axes ?? "KMNTZ" },
            out string assumed);
        Console.WriteLine($"Codebook: {assumed}");
        return codebook;
    }
}
