namespace NmaDetect.Benchmarks.Cases;

/// <summary>The systems that several suites share, each at a BER near 1e-3.</summary>
internal static class Workloads
{
    /// <summary>4 × 6 on Rayleigh fading, at an Eb/N0 of 16 dB.</summary>
    public static Workload Scma { get; } = Workload.Of("scma --snr 19", "SCMA");

    /// <summary>The main set-up of the low-complexity SM paper, with 16 receive antennas.</summary>
    public static Workload Sm { get; } = Workload.Of("sm --rx 16 --snr -0.4", "SM");

    /// <summary>The main set-up of the STC/GSM paper.</summary>
    public static Workload StcGsm { get; } = Workload.Of("stc-gsm --snr -2", "STC/GSM");

    /// <summary>The SM/MC-SCDMA paper's system of 24 users, with 2 receive antennas.</summary>
    public static Workload SmMcScdma { get; } = Workload.Of("sm --rx 2 --snr 13");

    /// <summary>The set-up of the SSTFS paper's comparisons.</summary>
    public static Workload Sstfs { get; } = Workload.Of("sstfs --users 96 --resources 64 --tx 4 --order 4 --rx 2 --snr 11");

    /// <summary>The SBMA paper's 2 × 1 downlink to 6 users on 4 tones.</summary>
    public static Workload Sbma { get; } = Workload.Of("sbma --snr 21", "SBMA");
}
