using NmaDetect.Simulation.Coding;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>
/// Bit-interleaved coded modulation. Each user (on a downlink, each stream) encodes a block, passes it through an interleaver of
/// its own, and sends it b bits a frame. Random bits fill the last frame.
/// </summary>
internal sealed class CodedExperiment : Experiment
{
    /// <summary>Code blocks to decode in one call: enough to keep the widest lanes full.</summary>
    private const int CodeBlocksWanted = 64;

    /// <summary>Gains and observations above which a block gets no further sample.</summary>
    private const int ValuesWanted = 1 << 20;

    private readonly bool _countsEachRound;

    public CodedExperiment(Link link, LdpcCode code, int decoderIterations, int outerIterations, bool countsEachRound)
        : base(link)
    {
        (Code, DecoderIterations, OuterIterations, _countsEachRound) = (code, decoderIterations, outerIterations, countsEachRound);
        FramesPerSample = FramesFor(code, link);
        Limits.Check((long)FramesPerSample * link.BitsPerFrame, Limits.Values, "users × code length", CodeLimits.WayOut);
        long values = FramesPerSample * ((long)link.GainsPerFrame + link.ObservationsPerFrame);
        SamplesPerBlock = (int)Math.Max(1, Math.Min(CodeBlocksWanted / link.SymbolsPerFrame, ValuesWanted / values));
        PlaceOfBit = [.. Enumerable.Range(0, link.SymbolsPerFrame).SelectMany(PlacesOf)];
    }

    public LdpcCode Code { get; }

    public int DecoderIterations { get; }

    public int OuterIterations { get; }

    /// <summary>For each coded bit of a sample, as [K, n], its index in the sample's [frames, K, b].</summary>
    public int[] PlaceOfBit { get; }

    public override int FramesPerSample { get; }

    public override int SamplesPerBlock { get; }

    public override int BitsPerSample => Link.SymbolsPerFrame * Code.InformationBits;

    public override int? CodeBlocksPerSample => Link.SymbolsPerFrame;

    public override double CodeRate => RateOn(Link, Code);

    public override string Description =>
        $"LDPC ({Code.Length}, {Code.InformationBits}), {Link.SymbolsPerFrame} block(s) over {FramesPerSample} frames, "
        + $"up to {DecoderIterations} decoder iterations" + (OuterIterations > 1 ? $" and {OuterIterations} outer iterations" : "");

    /// <summary>Information bits over sent bits, the fill of the last frame included.</summary>
    public static double RateOn(Link link, LdpcCode code) => (double)code.InformationBits / (FramesFor(code, link) * link.BitsPerSymbol);

    /// <summary>The frames that carry one code block.</summary>
    public static int FramesFor(LdpcCode code, Link link) => (code.Length + link.BitsPerSymbol - 1) / link.BitsPerSymbol;

    public override int IterationsCounted(Receiver receiver) => _countsEachRound ? OuterIterations : 0;

    public override Trial CreateTrial() => new CodedTrial(this);

    private int[] PlacesOf(int user)
    {
        int bits = Link.BitsPerSymbol;
        int[] sent = [.. Enumerable.Range(0, Code.Length).Select(bit => (bit / bits * Link.BitsPerFrame) + (user * bits) + (bit % bits))];
        int[] places = new int[Code.Length];
        new Interleaver(Code.Length, seed: user).Deinterleave<int>(sent, places);
        return places;
    }
}
