using NmaDetect.Benchmarks.Cases;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Baselines;

internal enum Verdict
{
    Ok,
    Slower,
    Allocates,
    NotInBaseline,
    NotInRun,
}

/// <summary>
/// A case in a new run against the baseline. Each time is taken over its own run's FMA peak, which cancels the clock rate.
/// </summary>
/// <param name="Case">Its name.</param>
/// <param name="Ratio">The new time over the old; null if only one side has the case.</param>
/// <param name="Verdict">Any but Ok fails the comparison.</param>
internal sealed record Comparison(string Case, Figure? Ratio, Verdict Verdict)
{
    /// <summary>What the names of the cases that come with --peer start with.</summary>
    public const string PeerPrefix = "peers at";

    /// <summary>Every case of either side. One is slower if it takes more than 1 + tolerance times as long.</summary>
    public static IEnumerable<Comparison> Of(Timings run, Timings baseline, double tolerance)
    {
        string yardstick = run.Cases.Keys.FirstOrDefault(name => IsYardstick(name) && baseline.Cases.ContainsKey(name))
            ?? throw new InputException("The run and the baseline share no FMA peak to measure by.");
        Figure clock = run.Cases[yardstick].Time / baseline.Cases[yardstick].Time;
        return run.Cases.Keys.Union(baseline.Cases.Keys).Where(IsCompared).Select(Compare);

        Comparison Compare(string name)
        {
            if (!run.Cases.TryGetValue(name, out Cost? now) || !baseline.Cases.TryGetValue(name, out Cost? before))
            {
                return new(name, null, now is null ? Verdict.NotInRun : Verdict.NotInBaseline);
            }

            Figure ratio = now.Time / before.Time / clock;
            bool allocatesAnew = now.AllocatedBytes >= before.AllocatedBytes + 1;
            return new(name, ratio, allocatesAnew ? Verdict.Allocates : ratio.Value > 1 + tolerance ? Verdict.Slower : Verdict.Ok);
        }
    }

    /// <summary>Whether a case comes and goes with --peer, and so says nothing of this project. Version 1.0.0 had one such name.</summary>
    public static bool IsAboutPeers(string name) => name.StartsWith(PeerPrefix, StringComparison.Ordinal) || name == "SCMA, peer";

    public static bool IsCompared(string name) => !IsYardstick(name) && !IsAboutPeers(name);

    private static bool IsYardstick(string name) => name.StartsWith(FmaPeak.Prefix, StringComparison.Ordinal);
}
