using System.Diagnostics;
using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>The time that a whole curve takes to a given precision, with importance sampling and without.</summary>
internal sealed class SamplingReport : Report
{
    private const double Floor = 1e-9, RelativeWidth = 0.2, PlainSeconds = 2;

    private static readonly string[] s_systems = ["stc-gsm", "sm --rx 2", "scma"];

    public override string Name => "sampling";

    public override string Description => "The time to a BER curve within ±10% down to 1e-9, with importance sampling and without.";

    /// <summary>It times whole runs on all cores, and nothing through BenchmarkDotNet.</summary>
    public override IReadOnlyList<Type> Classes => [];

    /// <summary>Runs a curve that finds its own range, and then each of its levels plainly, for a time at most.</summary>
    public static Curve Measure(string flags, double floor, double plainSeconds)
    {
        Scenario scenario = Workload.ScenarioOf(flags).With("detector", "mpa").With("relative-width", RelativeWidth);
        long start = Stopwatch.GetTimestamp();
        IReadOnlyList<SimulationPoint> weighted =
            Simulator.Run(scenario.With("sampling", "importance").With("snr", "auto").With("ber-floor", floor));
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Scenario plain = scenario.With("errors", 0).With("frames", 1e13).With("time-limit", plainSeconds);
        return new(flags, seconds, [.. weighted.Select(point => new Level(point, Simulator.Run(plain.With("snr", point.SnrDb))[0]))]);
    }

    public static string Describe(IReadOnlyList<Curve> curves) =>
        $"`mpa` on {Environment.ProcessorCount} threads, each point to ±{RelativeWidth / 2:0%}. A curve's time includes finding its range "
        + "and its events.\nA plain time with ≈ was not run to its end: it is the frames for 384 frame errors, at the measured speed.\n\n"
        + Table(
            ["`--scheme`", "Points", "From BER", "To BER", "Widest side", "Marked", "Importance", "Plain", "Speed-up"],
            curves.Select(curve => (string[])
            [
                $"`{curve.Flags}`", $"{curve.Levels.Count}", Rate(curve.Levels[0].Weighted.Ber), Rate(curve.Levels[^1].Weighted.Ber),
                $"{curve.Levels.Max(level => level.Side):0.0%}", $"{curve.Levels.Count(level => level.Weighted.Warning is not null)}",
                .. Times(curve.Seconds, curve.Levels.Sum(level => level.PlainSeconds), curve.Levels.All(level => level.IsMeasured)),
            ]))
        + string.Concat(curves.Select(curve => $"\n## `{curve.Flags}`\n\n" + Table(
            ["SNR, dB", "BER", "Frames", "Importance", "Plain", "Speed-up"],
            curve.Levels.Select(level => (string[])
            [
                $"{level.Weighted.SnrDb}", $"{level.Weighted.Ber:0.00e0}", Whole(level.Weighted.Frames),
                .. Times(level.Weighted.Seconds, level.PlainSeconds, level.IsMeasured),
            ]))));

    protected override string Describe(Timings timings, string folder) =>
        Describe([.. s_systems.Select(flags => Measure(flags, Floor, PlainSeconds))]);

    private static string[] Times(double weighted, double plain, bool isMeasured) =>
        [$"{Digits(weighted)} s", $"{(isMeasured ? "" : "≈ ")}{Digits(plain)} s", Digits(plain / weighted)];

    private static string Digits(double value) => new Figure(value, Spread: null).Digits;

    internal sealed record Curve(string Flags, double Seconds, IReadOnlyList<Level> Levels);

    internal sealed record Level(SimulationPoint Weighted, SimulationPoint Plain)
    {
        /// <summary>(1.96 / 0.1)². Frames differ in their bit errors, so plain sampling needs somewhat more.</summary>
        private const double ErrorsNeeded = 384;

        /// <summary>The wider side of the interval, over the BER.</summary>
        public double Side => (Weighted.BerHigh / Weighted.Ber) - 1;

        public bool IsMeasured => Plain.StoppedBy == StopReason.Width;

        public double PlainSeconds => Plain.Seconds * (IsMeasured ? 1 : Math.Max(ErrorsNeeded / Weighted.Fer / Plain.Frames, 1));
    }
}
