using System.Globalization;
using System.Numerics;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>A system at one SNR, and seeded frames of it from the simulator's own channel.</summary>
/// <param name="name">What the tables call it.</param>
/// <param name="scenario">The system.</param>
/// <param name="snr">In dB.</param>
public sealed class Workload(string name, Scenario scenario, double snr)
{
    /// <summary>The frames of a workload come to about this much work, and this many complex values.</summary>
    private const double FmasInAll = 1 << 29, ValuesInAll = 1 << 19;

    private const int MostFrames = 2048;

    private int[] _sent = [];

    public string Name => name;

    public Scenario Scenario => scenario;

    public double Snr => snr;

    /// <summary>A power of two. Four frames are enough only where each takes some millions of branches.</summary>
    internal int LeastFrames { get; init; } = 4;

    /// <summary>The highest BER that a near-optimal detector can have here. The default allows a burst in a few frames near 1e-3.</summary>
    internal double MostBer { get; init; } = 0.02;

    /// <summary>The same for the approximate detectors, where their usual limit does not hold.</summary>
    internal double? MostCheapBer { get; init; }

    internal long Seed { get; init; } = 1;

    internal DetectorOptions Options { get; init; } = new();

    /// <summary>If set, the users send this on the uplink, in place of the scenario's codebook. It has as many resources.</summary>
    internal Codebook? OwnCodebook { get; init; }

    internal Link Link => field ??= WithOwnCodebook(new ScenarioReader(scenario).ReadLink());

    /// <summary>Too many for a branch predictor to learn. It depends on the system alone, so all machines time the same frames.</summary>
    internal int Frames
    {
        get
        {
            double fitting = Math.Min(FmasInAll / (DenseFmas ?? 1), ValuesInAll / (Link.GainsPerFrame + Link.ObservationsPerFrame));
            return 1 << BitOperations.Log2((uint)Math.Clamp(fitting, LeastFrames, MostFrames));
        }
    }

    internal ReceivedBlock Block => field ??= Draw();

    /// <summary>N · M^d: the hypotheses on all resources of a frame.</summary>
    internal double Hypotheses => Enumerable.Range(0, Link.Codebook.Graph.Resources)
        .Sum(resource => Math.Pow(Link.Codebook.Codewords, Link.Codebook.Graph.EdgesOn(resource).Length));

    /// <summary>
    /// 2 · N · M^d · iterations: the FMAs of an MPA that visits every hypothesis. At the core's peak this is the dense limit.
    /// </summary>
    internal double? DenseFmas =>
        2 * Hypotheses * (Options.Iterations ?? Link.MpaIterations) is { } fmas && double.IsFinite(fmas) ? fmas : null;

    /// <summary>A workload from the arguments of <c>nmadetect simulate --scheme</c>, such as "sm --rx 2 --snr 13".</summary>
    /// <param name="flags">The scheme, and then flags with one value each. One of them is --snr.</param>
    /// <param name="name">By default, the flags.</param>
    /// <param name="leastFrames">See <see cref="LeastFrames"/>.</param>
    /// <param name="mostCheapBer">See <see cref="MostCheapBer"/>.</param>
    internal static Workload Of(string flags, string? name = null, int leastFrames = 4, double? mostCheapBer = null)
    {
        double snr = double.Parse(KeysOf(flags)["snr"], CultureInfo.InvariantCulture);
        return new(name ?? flags, ScenarioOf(flags), snr) { LeastFrames = leastFrames, MostCheapBer = mostCheapBer };
    }

    /// <summary>The scenario of a scheme, followed by flags with one value each.</summary>
    internal static Scenario ScenarioOf(string flags) =>
        KeysOf(flags).Aggregate(new Scenario(), (before, key) => before.With(key.Key, key.Value));

    public override string ToString() => name;

    /// <summary>The share of LLRs, from the first frame on, that lack the sign of the sent bit. A NaN or a zero has none.</summary>
    internal double BitErrorRate(ReadOnlySpan<float> llr)
    {
        int bitsPerSymbol = Link.BitsPerSymbol, errors = 0;
        for (int bit = 0; bit < llr.Length; bit++)
        {
            (int symbol, int place) = Math.DivRem(bit, bitsPerSymbol);
            bool sentOne = ((_sent[symbol] >> (bitsPerSymbol - 1 - place)) & 1) == 1;
            errors += (sentOne ? llr[bit] < 0 : llr[bit] > 0) ? 0 : 1;
        }

        return (double)errors / llr.Length;
    }

    private static Dictionary<string, string> KeysOf(string flags) =>
        $"--scheme {flags}".Split(' ').Chunk(2).ToDictionary(flag => flag[0][2..], flag => flag[1]);

    private Link WithOwnCodebook(Link link) =>
        OwnCodebook is null ? link : new Uplink(OwnCodebook, link.ReceiveAntennas, link.Channel) { MpaIterations = link.MpaIterations };

    private ReceivedBlock Draw()
    {
        RandomStream random = new(Seed);
        ReceivedBlock block = Link.CreateBlock(Frames);
        _sent = new int[Frames * Link.SymbolsPerFrame];
        random.FillBits(_sent, Link.BitsPerSymbol);
        block.Transmit(_sent, Link.EnergyPerSlot / Math.Pow(10, snr / 10), random);
        return block;
    }
}
