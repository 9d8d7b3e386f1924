using System.Diagnostics;
using System.Text.Json.Nodes;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Results;

namespace NmaDetect.Cli.Tests.Commands;

/// <summary>The sample was written by release 1.0.0, whose auto had 6 iterations on this scheme. Never regenerate it.</summary>
public sealed class EarlierResultsTests : IDisposable
{
    private const string Folder = "results/alamouti-202080", Scenario = "simulate --scheme alamouti --per-iteration --errors 0";
    private const string Command = $"{Scenario} --out ~/{Folder}", OldMethod = "MPA on likelihood tables, flooding, 6 iterations";

    private readonly CommandLine _cli = new();

    public EarlierResultsTests()
    {
        Directory.CreateDirectory(_cli.PathOf(Folder));
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Samples", "results-1.0.0-auto.json"), _cli.PathOf($"{Folder}/results.json"));
    }

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void The_same_command_finds_the_same_default_folder()
    {
        using Process process = _cli.Start($"{Scenario} --ebn0 5,10 --frames 300 --per-user --ser");

        Assert.Contains("carrying on from 600 frames", process.StandardOutput.ReadToEnd(), StringComparison.Ordinal);
        process.WaitForExit();
    }

    [Fact]
    public void A_changed_method_is_told_in_the_header_and_recorded_where_frames_mix()
    {
        IReadOnlyList<SimulationPoint> before = Points();
        string output = _cli.Run($"{Command} --ebn0 10,15 --frames 400").Succeeded().Output;
        _cli.Run($"{Command} --ebn0 10,15 --frames 500").Succeeded();
        IReadOnlyList<SimulationPoint> after = Points();

        Assert.Matches($"warning +auto has changed.*'{OldMethod}' to '.*12 iterations'.*--fresh", output.Split("\n\n")[0]);
        Assert.Equal([(300, 6, null), (500, 12, OldMethod), (500, 12, null)], after.Select(Record));
        Assert.Equal(OldMethod, after[0].Method);
        Assert.All(after[1].BitErrorsPerIteration!.Skip(5), errors => Assert.True(errors >= before[1].BitErrorsPerIteration![^1]));
    }

    [Fact]
    public void A_point_that_gets_no_frames_keeps_its_method()
    {
        IReadOnlyList<SimulationPoint> before = Points();
        _cli.Run($"{Command} --ebn0 5,10 --frames 300").Succeeded();

        Assert.Equivalent(before, Points(), strict: true);
    }

    [Fact]
    public void Counts_that_the_sample_lacks_stay_missing()
    {
        string output = _cli.Run($"{Command} --ebn0 10,12 --frames 400 --per-user --ser").Succeeded().Output;

        Assert.All(Points().Take(2), point => Assert.True(point is { UserBitErrors: null, UserBer: null, SymbolErrors: null, Ser: null }));
        Assert.Equal(Points()[2].BitErrors, Points()[2].UserBitErrors!.Sum());
        Assert.Matches(@"\n +1 +- +- +\d", output);
        Assert.Contains("SER is missing", _cli.Run($"plot ~/{Folder} --ser --per-user --out ~/plot.svg").Succeeded().Error);
    }

    [Fact]
    public void Other_iterations_of_the_user_are_refused()
    {
        _cli.Run($"{Command} --ebn0 10 --iterations 12").Refused("auto has 6 iterations there and 12 here");
        _cli.Run("simulate --ebn0 8 --frames 10 --iterations 10 --out ~/own").Succeeded();
        _cli.Run("simulate --ebn0 8 --frames 10 --out ~/own").Refused("auto has 10 iterations there and 6 here");
    }

    [Fact]
    public void Plain_and_weighted_results_never_mix()
    {
        const string Short = "simulate --ebn0 8 --frames 10";
        Directory.CreateDirectory(_cli.PathOf("plain"));
        File.Copy(Path.Combine(AppContext.BaseDirectory, "Samples", "results-format-1.json"), _cli.PathOf("plain/results.json"));
        _cli.Run($"{Short} --sampling importance --out ~/weighted").Succeeded();

        _cli.Run($"{Short} --sampling importance --out ~/plain").Refused("sampling is plain there and importance here");
        _cli.Run($"{Short} --out ~/weighted").Refused("sampling is importance there and plain here");
    }

    [Theory]
    [InlineData("user_bit_errors", "[1, 2]")]
    [InlineData("user_bit_errors", "[-1, 1, 0, 0, 0, 0]")]
    [InlineData("user_bit_errors", "[9223372036854775807, 9223372036854775807, 2, 0, 0, 0]")]
    [InlineData("user_bit_errors", "null")]
    [InlineData("symbol_errors", "-1")]
    [InlineData("symbol_errors", "1")]
    [InlineData("symbol_errors", "null")]
    public void Damaged_details_are_not_carried_on(string field, string value)
    {
        const string Clean = "simulate --ebn0 60 --frames 10 --out ~/clean";
        _cli.Run(Clean).Succeeded();
        JsonNode results = JsonNode.Parse(File.ReadAllText(_cli.PathOf("clean/results.json")))!;
        results["points"]![0]![field] = JsonNode.Parse(value);
        File.WriteAllText(_cli.PathOf("clean/results.json"), results.ToJsonString());

        _cli.Run(Clean).Refused("damaged");
    }

    [Fact]
    public void A_stored_key_that_is_left_out_now_is_a_difference()
    {
        _cli.Run("simulate --ebn0 8 --frames 10 --damping 0.5 --out ~/own").Succeeded();

        _cli.Run("simulate --ebn0 8 --frames 10 --out ~/own").Refused("damping is 0.5 there and not set here");
    }

    private static (long, int, string?) Record(SimulationPoint point) => (point.Frames, point.Iterations, point.EarlierMethod);

    private IReadOnlyList<SimulationPoint> Points() => ResultFiles.Read(_cli.PathOf(Folder)).PointsAs<SimulationPoint>();
}
