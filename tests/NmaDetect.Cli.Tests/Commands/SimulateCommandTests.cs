using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace NmaDetect.Cli.Tests.Commands;

public sealed class SimulateCommandTests : IDisposable
{
    private const string Short = "simulate --detector mpa --ebn0 8 --frames 2000 --out ~/run";

    private static readonly string[] FixedFields =
    [
        "snr_db", "ebn0_db", "n0", "detector", "frames", "bits", "bit_errors", "frame_errors", "ber", "ber_low", "ber_high",
        "stopped_by", "seconds", "detector_seconds",
    ];

    private readonly CommandLine _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void A_run_gives_a_header_a_table_result_files_and_plots()
    {
        File.WriteAllText(_cli.PathOf("a.toml"), "scheme = 'stc-gsm'\nsnr = 0\nframes = 5\nrx = 2\ntaps = 2\nchannel = 'rayleigh'");
        Outcome run = _cli.Run("simulate ~/a.toml --rx 16 --snr -6,20 --detector mpa,amp --per-iteration --out ~/run").Succeeded();

        Assert.All(
            ["120 bits, load 150%", "snr -6 to 20 dB, ebn0 -9.98 to 16.02 dB, n0 3.981 to 0.01", "6 x 16",
                "taps has no effect", "< 4.51e-1"],
            part => Assert.Contains(part, run.Output, StringComparison.Ordinal));
        Assert.DoesNotContain('\e', run.Output + run.Error);
        JsonNode results = Results("run");
        Assert.Equal((1, 24, 8), ((int)results["format"]!, (int)results["scenario"]!["users"]!, (int)results["scenario"]!["iterations"]!));
        Assert.All(results["points"]!.AsArray(), point => Assert.Empty(FixedFields.Except(point!.AsObject().Select(pair => pair.Key))));
        string[] rows = File.ReadAllLines(_cli.PathOf("run/results.csv"));
        Assert.Equal(5, rows.Length);
        Assert.Empty(FixedFields.Except(rows[0].Split(',')));
        Assert.Contains("10−2", XDocument.Load(_cli.PathOf("run/ber.svg")).Descendants().Select(element => element.Value));
        Assert.Contains("Improved AMP", XDocument.Load(_cli.PathOf("run/ber.svg")).Descendants().Select(element => element.Value));
        Assert.Contains("MPA, −6 dB", XDocument.Load(_cli.PathOf("run/convergence.svg")).Descendants().Select(element => element.Value));
    }

    [Fact]
    public void The_default_detector_is_auto_and_the_header_says_how_it_works()
    {
        string output = _cli.Run("simulate --ebn0 8 --frames 100 --out ~/run").Succeeded().Output;

        Assert.Contains($"auto: {Results("run")["points"]![0]!["method"]}", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--usres 4", "Unknown flag '--usres'", "'--users'")]
    [InlineData("--frame=4", "Unknown flag '--frame'", "'--frames'")]
    [InlineData("--users", "--users", "--help")]
    [InlineData("--snr --users 4", "snr must be a number", "'--users'")]
    [InlineData("~/none.toml", "none.toml", "no such file")]
    [InlineData("--detector mpa,eapm", "'eapm'", "'eamp'")]
    [InlineData("--detector amp", "amp", "spatial modulation")]
    [InlineData("--snr 0:0:4", "snr", "step of 0")]
    [InlineData("--snr 1 --ebn0 2", "snr or ebn0", "not both")]
    [InlineData("--scheme sm --order 5", "order", "5")]
    [InlineData("--scheme sm --taps 17", "taps is 17", "16 subcarriers")]
    [InlineData("--users 5000", "users", "limit of 4096")]
    [InlineData("--rx 0", "rx", "at least 1")]
    [InlineData("--iterations 1001", "iterations", "limit of 1000")]
    [InlineData("--frames 1e18", "frames", "limit")]
    [InlineData("--scheme stc-gsm --resources 8 --detector mpa", "limit", "pairwise")]
    public void Bad_input_is_refused_before_anything_is_written(string flags, string cause, string wayOut)
    {
        _cli.Run($"simulate --out ~/run {flags}").Refused(cause, wayOut);

        Assert.False(Directory.Exists(_cli.PathOf("run")));
    }

    [Fact]
    public void An_unknown_command_gets_the_nearest() => _cli.Run("simualte").Refused("Unknown command 'simualte'", "'simulate'");

    [Theory]
    [InlineData("--ebn0 8 --seed 2", "seed is 1 there and 2 here")]
    [InlineData("--ebn0 8 --channel awgn", "channel is rayleigh there and awgn here")]
    [InlineData("--ebn0 8 --damping 0.5", "damping is not set there and 0.5 here")]
    [InlineData("--ebn0 8 --iterations 3", "mpa has 6 iterations there and 3 here")]
    [InlineData("--snr 8", "the sweep is ebn0 there and snr here")]
    public void Another_scenario_is_refused_unless_it_starts_afresh(string flags, string reason)
    {
        _cli.Run(Short).Succeeded();
        string before = File.ReadAllText(_cli.PathOf("run/results.json"));
        string other = $"simulate --detector mpa --frames 9 --out ~/run {flags}";

        _cli.Run(other).Refused(reason, "--fresh");
        Assert.Equal(before, File.ReadAllText(_cli.PathOf("run/results.json")));
        _cli.Run($"{other} --fresh").Succeeded();
        Assert.Equal(9, (int)Assert.Single(Results("run")["points"]!.AsArray())!["frames"]!);
    }

    [Fact]
    public void A_file_is_known_by_its_contents()
    {
        const string Command = "simulate --scheme sm --snr 0 --frames 16 --out ~/run --graph";
        File.WriteAllText(_cli.PathOf("a.csv"), "1,1,0\n0,1,1\n");
        File.Copy(_cli.PathOf("a.csv"), _cli.PathOf("b.csv"));
        _cli.Run($"{Command} ~/a.csv").Succeeded();
        File.WriteAllText(_cli.PathOf("a.csv"), "1,0,1\n0,1,1\n");

        _cli.Run($"{Command} ~/b.csv").Succeeded();
        _cli.Run($"{Command} ~/a.csv").Refused("graph is a file with SHA-256");
    }

    [Fact]
    public void Points_that_are_not_asked_for_again_are_kept()
    {
        _cli.Run(Short).Succeeded();
        _cli.Run("simulate --detector maxlog --ebn0 4 --frames 100 --out ~/run").Succeeded();

        JsonNode results = Results("run");
        Assert.Equal(["maxlog 4", "mpa 8"], results["points"]!.AsArray().Select(point => $"{point!["detector"]} {point["ebn0_db"]}"));
        Assert.Equal("[4,8]", results["scenario"]!["ebn0"]!.ToJsonString());
    }

    [Fact]
    public void A_folder_that_cannot_be_written_is_refused()
    {
        File.WriteAllText(_cli.PathOf("run"), "");

        _cli.Run(Short).Refused("Cannot write to the folder");
    }

    [Fact]
    public void A_plot_that_cannot_be_replaced_is_refused_before_the_run()
    {
        Directory.CreateDirectory(_cli.PathOf("run/ber.svg"));

        _cli.Run(Short).Refused("Cannot replace", "ber.svg: it is a folder");
    }

    [Fact]
    public void A_pipe_gets_UTF8_and_plain_line_ends_on_every_system()
    {
        using Process process = _cli.Start("simulate --scheme sm --detector amp --snr 0 --frames 1 --out 結果", ("LC_ALL", "C.UTF-8"));
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        Assert.Contains("4 antenna(s) × 4 symbol(s)", output, StringComparison.Ordinal);
        Assert.EndsWith(" in 結果\n", output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_with_a_file_carries_on_without_OpenSSL()
    {
        const string Command = "simulate --scheme sm --graph ~/a.csv --snr 0 --errors 0 --out ~/run --frames";
        File.WriteAllText(_cli.PathOf("a.csv"), "1,1,0\n0,1,1\n");
        _cli.Run($"{Command} 8").Succeeded();

        // Linux's loader gives up on a name at the first file that has it.
        Array.ForEach(["", ".1.1", ".3"], version => File.WriteAllText(_cli.PathOf($"libssl.so{version}"), ""));
        using Process process = _cli.Start($"{Command} 16", ("LD_LIBRARY_PATH", _cli.PathOf("")));
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        new Outcome(process.ExitCode, output, process.StandardError.ReadToEnd()).Succeeded();
        Assert.Contains("carrying on from 8 frames", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    [InlineData("KILL", 137)]
    public void After_a_signal_the_run_carries_on_to_the_counts_of_an_unbroken_one(string signal, int exitCode)
    {
        // Nobody can reach this many frames, so the signal always finds the second point running.
        const string Command = "simulate --detector mpa --ebn0 4,60 --errors 1000 --threads 1";
        using Process process = _cli.Start($"{Command} --frames 1e13 --out ~/run");
        try
        {
            Assert.Contains("stopped by errors", process.StandardError.ReadLine(), StringComparison.Ordinal);
            _cli.Run($"{Command} --out ~/run").Refused("Another run is using the folder");
            Send(signal, process);
            Assert.True(process.WaitForExit(TimeSpan.FromMinutes(1)));
        }
        finally
        {
            process.Kill();
        }

        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(exitCode, process.ExitCode);
            Assert.Equal(signal != "KILL", process.StandardOutput.ReadToEnd().Contains("95% interval", StringComparison.Ordinal));
            Assert.Equal(signal != "KILL", File.Exists(_cli.PathOf("run/ber.svg")));
        }

        long frames = Results("run")["points"]!.AsArray().Max(point => (long)point!["frames"]!) + 5000;
        Assert.Contains("carrying on", _cli.Run($"{Command} --frames {frames} --out ~/run").Succeeded().Output, StringComparison.Ordinal);
        _cli.Run($"{Command} --frames {frames} --out ~/unbroken").Succeeded();
        Assert.Equal(CountsIn("unbroken"), CountsIn("run"));
    }

    /// <summary>Windows has no signals to send, so there every case is a kill.</summary>
    private static void Send(string signal, Process process)
    {
        if (OperatingSystem.IsWindows())
        {
            process.Kill();
            return;
        }

        using Process kill = Process.Start("sh", ["-c", $"kill -s {signal} {process.Id}"]);
        kill.WaitForExit();
    }

    private JsonNode Results(string folder) => JsonNode.Parse(File.ReadAllText(_cli.PathOf($"{folder}/results.json")))!;

    private string[] CountsIn(string folder) => [.. Results(folder)["points"]!.AsArray()
        .Select(point => $"{point!["frames"]} {point["bit_errors"]} {point["frame_errors"]} {point["stopped_by"]}")];
}
