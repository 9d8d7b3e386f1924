using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Links.Downlink;

/// <summary>
/// The 2 × 1 downlink of Wu et al., "SBMA". Each antenna carries one layer of streams for each superuser, a precoder keeps the
/// superusers apart, and every user receives over a channel of its own.
/// </summary>
/// <remarks>
/// A frame is one supersymbol, with symbols as [superusers, bands, 2 antennas, L]. A <i>band</i> is the tones of one layer: all
/// of them with SCMA, and a single one with plain QAM. Each user detects each band on its own, so the frame's gains and
/// observations are [users, bands] copies of the model <see cref="StreamGraphs.Joint"/>.
/// </remarks>
internal sealed class MisoLink : Link
{
    /// <param name="layer">The codebook of the L streams that one antenna sends to one superuser in one band.</param>
    /// <param name="precoder">How superusers share the slots.</param>
    /// <param name="amplitudes">Each user's path gain. User u joins superuser u mod their number.</param>
    /// <param name="channel">The statistics of the gains, over the tones of all bands.</param>
    public MisoLink(Codebook layer, Precoder precoder, IReadOnlyList<double> amplitudes, Channel channel)
        : base(StreamGraphs.Joint(layer), receiveAntennas: 2, channel, amplitudes.Count * (channel.Resources / layer.Graph.Resources))
    {
        (Layer, Precoder, Amplitudes) = (layer, precoder, amplitudes);
        Limits.Check((long)Users * channel.Resources * precoder.Slots, Limits.Values, "received samples per frame (users × tones × slots)");
    }

    public Codebook Layer { get; }

    public Precoder Precoder { get; }

    public IReadOnlyList<double> Amplitudes { get; }

    public override int Users => Amplitudes.Count;

    public int Bands => Channel.Resources / Layer.Graph.Resources;

    public override int SymbolsPerFrame => Precoder.Superusers * Bands * Codebook.Graph.Users;

    public override double Load => (double)Layer.Graph.Users / Layer.Graph.Resources;

    public override double EnergyPerBit => Precoder.EnergyPerSymbol * base.EnergyPerBit;

    public override double EnergyPerSlot => EnergyPerBit * BitsPerFrame / Users / Precoder.Slots;

    public override string Description =>
        $"2 x 1 downlink to {Plural.Of(Users, "user")} on {Plural.Of(Channel.Resources, "tone")}, "
        + $"{SymbolsPerFrame} streams of {Layer.Codewords} codewords over {Precoder.Slots} slots";

    public override ReceivedBlock CreateBlock(int frames) => new MisoBlock(this, frames);

    public override Receiver CreateReceiver(string name, DetectorOptions options)
    {
        options = WithPapersIterations(name, options);
        bool spread = Layer.Graph.Edges > 1;
        return name switch
        {
            "jmpa" => Create(DetectorKind.Mpa, StreamGraphs.Virtual(Layer), 1, filter: null),
            "zf-mpa" => AfterFilter(FilterKind.ZeroForcingUnweighted),
            "zf-mpa-weighted" => AfterFilter(FilterKind.ZeroForcing),
            "zf" or "mmse" when spread => throw new InputException(
                $"{name} cannot part the SCMA streams that share a tone. Use zf-mpa, zf-mpa-weighted, jmpa or mpa."),
            "zf" => AfterFilter(FilterKind.ZeroForcing),
            "mmse" => AfterFilter(FilterKind.Mmse),
            _ => Create(DetectorNames.Find(name) ?? throw new InputException($"There is no detector {name}."), Codebook, 2, filter: null),
        };

        // With one stream on a tone, a single iteration of MPA is the exact soft demapper.
        MisoReceiver AfterFilter(FilterKind kind)
        {
            options = spread ? options : options with { Iterations = 1 };
            return Create(DetectorKind.Mpa, StreamGraphs.Separated(Layer), 1, new(kind, Layer.Graph));
        }

        MisoReceiver Create(DetectorKind kind, Codebook model, int antennas, LinearFilter? filter) =>
            new(this, new LibraryDetector(new(kind, model, antennas, options)), filter);
    }

    public override ReadOnlySpan<int> SymbolsOf(int reception, ReadOnlySpan<int> frame)
    {
        (int user, int band) = Math.DivRem(reception, Bands);
        int superuser = user % Precoder.Superusers;
        return frame.Slice(((superuser * Bands) + band) * Codebook.Graph.Users, Codebook.Graph.Users);
    }

    /// <summary>
    /// Where the user that a symbol is meant for finds it, among the [users, bands, 2L] streams that are detected in a frame.
    /// The users of a superuser take its L streams in turn, each from both antennas.
    /// </summary>
    public int DetectedIndexOf(int symbol)
    {
        int perSuperuser = Bands * Codebook.Graph.Users, superusers = Precoder.Superusers;
        (int superuser, int within) = Math.DivRem(symbol, perSuperuser);
        return (OwnerOf(superuser, within % Layer.Graph.Users, Users, superusers) * perSuperuser) + within;
    }

    /// <summary>The user that one of a superuser's L streams is meant for.</summary>
    public static int OwnerOf(int superuser, int stream, int users, int superusers)
    {
        int members = (users - superuser + superusers - 1) / superusers;
        return superuser + (superusers * (stream % members));
    }

    public override int UserOf(int symbol) => DetectedIndexOf(symbol) / (Bands * Codebook.Graph.Users);

    /// <summary>The streams of one transmit antenna share its gains.</summary>
    protected override int ChannelOf(int user) => user / Layer.Graph.Users;

    protected override double PowerGainOf(int antenna) => antenna == 0 ? Precoder.RowPowers.First : Precoder.RowPowers.Second;

    protected override Receiver ReceiverOn(IModelDetector detector) => new MisoReceiver(this, detector, filter: null);
}
