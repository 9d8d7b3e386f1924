namespace NmaDetect.Benchmarks.Accuracy;

/// <summary>The links of the auto report: every scheme as its paper has it, and each method of auto under every condition.</summary>
internal static class AutoCases
{
    private static readonly int[] s_antennas = [1, 2, 4, 8, 16];
    private static readonly string[] s_uplinks = ["scma", "sm", "stc-gsm", "sstfs", "sm-scma", "gsm-scma --users 24 --resources 16"];

    private static readonly string[] s_otherSystems =
    [
        "scma --channel awgn", "scma --channel awgn --order 16", "scma --users 24 --resources 16 --channel awgn",
        "sm --users 192 --resources 128 --rx 2", "sm --users 192 --resources 128 --rx 8", "sm --users 32 --rx 2", "sm --users 32 --rx 8",
        "scma --rx 16 --downlink true", "sm --rx 16 --downlink true", "stc-gsm --rx 16 --downlink true",
        "sbma", "bia", "stbc-scma", "alamouti",
    ];

    /// <summary>Two that run the MPA, one that runs pairwise at a heavy load, and two at a light one.</summary>
    private static readonly string[] s_stressedSystems =
        ["scma --order 16", "scma --order 16 --rx 2", "sm --rx 4", "sm --rx 8", "scma --order 16 --rx 8"];

    /// <summary>Besides the extremes there are mild ones, whose frames only just pass the checks.</summary>
    private static readonly Conditions[] s_conditions =
    [
        new() { EstimationError = 0.1 },
        new() { N0Error = -10 },
        new() { N0Error = 1.5 },
        new() { N0Error = 10 },
        new() { SilentUsers = 1 },
        new() { Correlation = 0.4 },
        new() { Correlation = 0.99 },
        new() { LineOfSight = 10 },
        new() { NearFar = 40 },
        new() { Correlation = 0.9, N0Error = 10 },
        new() { Correlation = 0.9, EstimationError = 0.1, N0Error = -10 },
        new() { LineOfSight = 3, NearFar = 20, SilentUsers = 1, EstimationError = 0.1 },
    ];

    public static IEnumerable<AutoCase> All => Uncoded.Concat(Coded(Decoding.Once)).Concat(Coded(Decoding.OuterIterations));

    private static IEnumerable<AutoCase> Uncoded =>
    [
        .. from scheme in s_uplinks from antennas in s_antennas select new AutoCase($"{scheme} --rx {antennas}", Conditions.Ideal),
        .. from system in s_otherSystems select new AutoCase(system, Conditions.Ideal),
        .. Stressed(s_stressedSystems, Decoding.None),
    ];

    /// <summary>A code block takes as long as 162 frames, so fewer systems have a code.</summary>
    private static IEnumerable<AutoCase> Coded(Decoding decoding) =>
    [
        .. from system in s_stressedSystems select new AutoCase(system, Conditions.Ideal, decoding),
        new("scma --users 24 --resources 16", Conditions.Ideal, decoding),
        new("stc-gsm --users 12 --resources 8 --rx 4", Conditions.Ideal, decoding),
        new("stc-gsm --users 12 --resources 8 --rx 16 --downlink true", Conditions.Ideal, decoding),
        .. Stressed(["scma --order 16 --rx 2", "scma --order 16 --rx 8", "sm --users 12 --resources 8 --rx 8"], decoding),
    ];

    private static IEnumerable<AutoCase> Stressed(string[] systems, Decoding decoding) =>
    [
        .. from system in systems
           from conditions in s_conditions
           where conditions.Correlation == 0 || system.Contains("--rx", StringComparison.Ordinal)
           select new AutoCase(system, conditions, decoding),
        new("scma --order 16 --rx 8 --downlink true", Conditions.Ideal, decoding),
        new("scma --order 16 --rx 8 --downlink true", new() { EstimationError = 0.1 }, decoding),
    ];
}
