using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Suites;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>Our lead over each peer on 4 × 6 SCMA. The one to publish is at the SNR where the peer is fastest.</summary>
internal sealed class PeersReport : Report
{
    public override string Name => "peers";

    public override string Description => "4 x 6 SCMA against the libraries given with --peer, at the SNR that suits each best.";

    public override IReadOnlyList<Type> Classes => [typeof(ScmaAgainstPeers)];

    public override IEnumerable<Case> Cases =>
        Inputs.Current.Peers.Count > 0 ? base.Cases : throw new InputException("Name the shared library of a peer with --peer.");

    public static string Tables(Timings timings) => string.Join('\n', Vectors.All.Select(lanes =>
        $"## 4 x 6 SCMA against peers, {Heading(lanes, timings)}\n\n"
        + Table(
            ["Peer", "SNR (dB)", "Its time", "mpa", "Lead", "Lead, one frame a call", "Its BER", "BER of mpa"],
            Inputs.Current.Peers.SelectMany(peer => CasesOf(peer, lanes)).Select(timed => Row(timed, timings)))
        + "\n"
        + string.Concat(Inputs.Current.Peers.Select(peer => Headline(CasesOf(peer, lanes), timings)))));

    protected override string Describe(Timings timings, string folder) => Tables(timings);

    private static IEnumerable<PeerCase> CasesOf(Peer peer, LaneKind lanes) =>
        ScmaAgainstPeers.Snrs.Select(snr => new PeerCase(peer, ScmaAgainstPeers.OurCase(snr, lanes)));

    private static Figure Lead(PeerCase timed, Timings timings, bool oneFrameACall = false) =>
        timings[timed].Time / timings[timed.Ours with { OneFrameACall = oneFrameACall }].Time;

    private static string[] Row(PeerCase timed, Timings timings) =>
    [
        timed.Peer.Name, $"{timed.Ours.Workload.Snr}", timings[timed].Time.AsTime(), timings[timed.Ours].Time.AsTime(),
        $"{Lead(timed, timings)}", $"{Lead(timed, timings, oneFrameACall: true)}", Rate(timings[timed].Ber), Rate(timings[timed.Ours].Ber),
    ];

    private static string Headline(IEnumerable<PeerCase> cases, Timings timings)
    {
        PeerCase best = cases.MinBy(timed => timings[timed].Nanoseconds)!;
        return $"- mpa is {Lead(best, timings)} times as fast as {best.Peer.Name} at its best SNR, {best.Ours.Workload.Snr} dB.\n";
    }
}
