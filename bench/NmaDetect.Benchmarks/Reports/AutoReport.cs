using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>Whether auto keeps the MPA's errors on the same frames: on every scheme, with 1 to 16 antennas, at low and high SNR.</summary>
internal sealed class AutoReport : Report
{
    private const double Step = 2, SecondsPerPoint = 1.5;

    /// <summary>Where an error floor would show: this many dB above the point with a BER near 1e-3.</summary>
    private const double HighSnr = 10;

    /// <summary>The point near 1e-3 runs in parts with seeds of their own, which gives the speed-up its spread.</summary>
    private const int Parts = 3;

    private static readonly int[] s_antennas = [1, 2, 4, 8, 16];
    private static readonly string[] s_uplinks = ["scma", "sm", "stc-gsm", "sstfs", "sm-scma", "gsm-scma"];
    private static readonly string[] s_downlinks = ["sbma", "bia", "stbc-scma", "alamouti"];

    public override string Name => "auto";

    public override string Description => "The errors of auto beside those of mpa, on every scheme.";

    /// <summary>Errors are counted by the simulator.</summary>
    public override IReadOnlyList<Type> Classes => [];

    private static IEnumerable<(string Name, Scenario Scenario)> Systems =>
    [
        .. from scheme in s_uplinks from antennas in s_antennas select ($"{scheme}, R = {antennas}", Uplink(scheme).With("rx", antennas)),
        ("scma on awgn", Uplink("scma").With("channel", "awgn")),
        ("scma on awgn, M = 16", Uplink("scma").With("channel", "awgn").With("order", 16)),
        .. from scheme in s_uplinks[..3] select ($"{scheme} as a downlink, R = 16", Uplink(scheme).With("rx", 16).With("downlink", true)),
        .. from scheme in s_downlinks select (scheme, new Scenario().With("scheme", scheme)),
    ];

    protected override string Describe(Timings timings, string folder) =>
        "Each cell has the SNR in dB, and the bit errors of auto / mpa on the same frames.\n"
        + "The loss follows from their ratio and the slope of the curve.\n\n"
        + Table(
            ["System", "auto chose", "BER near 3e-2", "Loss (dB)", "BER near 1e-3", "Loss (dB)", $"{HighSnr} dB higher", "Speed-up"],
            Systems.Select(system => Row(system.Name, system.Scenario)));

    /// <summary>The scheme's main set-up, but no larger than 24 users on 16 resources.</summary>
    private static Scenario Uplink(string scheme) => scheme == "gsm-scma"
        ? new Scenario().With("scheme", scheme).With("users", 24).With("resources", 16)
        : new Scenario().With("scheme", scheme);

    private static string[] Row(string name, Scenario scenario)
    {
        Console.Error.WriteLine(name);
        IReadOnlyList<SimulationPoint> curve =
            Simulator.Run(scenario.With("snr", $"-16:{Step}:44").With("errors", 12).With("ber-floor", 5e-4).With("time-limit", 1));
        SimulationPoint Nearest(double ber) => curve.MinBy(point => Math.Abs(Math.Log(point.Ber / ber)))!;
        (SimulationPoint low, SimulationPoint middle) = (Nearest(3e-2), Nearest(1e-3));
        Pair[] pairs = [Compare(scenario, low.SnrDb), Compare(scenario, middle.SnrDb, Parts), Compare(scenario, middle.SnrDb + HighSnr)];
        double slope = Math.Log(low.Ber / middle.Ber) / (middle.SnrDb - low.SnrDb);
        string Loss(Pair pair) => pair.MpaErrors * pair.AutoErrors == 0 || !double.IsFinite(slope)
            ? "-"
            : $"{Math.Log((double)pair.AutoErrors / pair.MpaErrors) / slope:0.00;-0.00;0.00}";
        return
        [
            name, pairs[0].Auto[0].Method!.Split(',')[0], $"{pairs[0]}", Loss(pairs[0]), $"{pairs[1]}", Loss(pairs[1]), $"{pairs[2]}",
            $"{pairs[1].SpeedUp}",
        ];
    }

    private static Pair Compare(Scenario scenario, double snr, int parts = 1)
    {
        Scenario[] points = [.. Enumerable.Range(1, parts).Select(seed => scenario.With("snr", snr).With("seed", seed))];
        SimulationPoint[] mpa = [.. points.Select(point => Simulator.Run(
            point.With("detector", "mpa").With("errors", 2000 / parts).With("time-limit", SecondsPerPoint / parts)).Single())];
        return new(mpa, [.. points.Zip(mpa, (point, done) => Simulator.Run(point.With("errors", 0).With("frames", done.Frames)).Single())]);
    }

    private sealed record Pair(SimulationPoint[] Mpa, SimulationPoint[] Auto)
    {
        public long MpaErrors => Mpa.Sum(part => part.BitErrors);

        public long AutoErrors => Auto.Sum(part => part.BitErrors);

        public Figure SpeedUp => Figure.Of([.. Mpa.Zip(Auto, (mpa, auto) => mpa.DetectorSeconds / auto.DetectorSeconds)]);

        public override string ToString() => $"{Mpa[0].SnrDb}: {AutoErrors} / {MpaErrors}";
    }
}
