namespace NmaDetect;

/// <summary>The detection algorithms. d is the number of users on a resource.</summary>
public enum DetectorKind
{
    /// <summary>The cheapest method that keeps the error rate of <see cref="Mpa"/>. <see cref="Detector.Method"/> says which.</summary>
    Auto,

    /// <summary>The message passing algorithm with the exact sum-product rule: up to M^d hypotheses per resource.</summary>
    Mpa,

    /// <summary><see cref="Mpa"/> with every sum replaced by a maximum, in the final LLRs too.</summary>
    MaxLog,

    /// <summary><see cref="Mpa"/> as the papers price it: each likelihood anew for every iteration, edge, antenna and slot.</summary>
    MpaLiteral,

    /// <summary>The jointly most probable of all M^K hypotheses, with max-log LLRs.</summary>
    Ml,

    /// <summary>Exact posteriors over all M^K hypotheses.</summary>
    Map,

    /// <summary>Approximate message passing, for spatial modulation and for Alamouti's code on an antenna pair (STC/GSM).</summary>
    Amp,

    /// <summary>AMP with an idle symbol and cancellation of reliable users, for spatial modulation.</summary>
    Eamp,

    /// <summary><see cref="Eamp"/> with messages taken from one belief per antenna, for spatial modulation.</summary>
    EampEp,

    /// <summary>Expectation propagation, for any codebook.</summary>
    Ep,

    /// <summary>
    /// Belief propagation between pairs of users: M² per pair. Near-optimal with many receive antennas, useless with few.
    /// </summary>
    Pairwise,

    /// <summary>
    /// The STC/GSM-SCDMA paper's own AMP, with only its misprints mended. <see cref="Amp"/> improves on it by about 4 dB. On spatial
    /// modulation the two are the same.
    /// </summary>
    AmpPrinted,

    /// <summary>
    /// Each user's exact posterior given its own resources alone, summed over the users that share them. It serves any number of users.
    /// </summary>
    MapLocal,
}
