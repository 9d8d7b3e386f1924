using System.Numerics;
using NmaDetect.Detectors.Common;
using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Links;

/// <summary>
/// What a scheme gives the harness: the way from the users' symbols to frames of the one signal model, and the receivers that
/// turn those into LLRs. Immutable, and shared by all threads.
/// </summary>
internal abstract class Link
{
    private const int SmallGraphResources = 8;

    private IReadOnlyList<string> _notes = [];

    /// <param name="codebook">The model that a detector sees.</param>
    /// <param name="receiveAntennas">Its R.</param>
    /// <param name="channel">The statistics of the gains.</param>
    /// <param name="receptions">The uses of that model in a frame: more than one where each user has a receiver of its own.</param>
    protected Link(Codebook codebook, int receiveAntennas, Channel channel, int receptions = 1)
    {
        (Codebook, ReceiveAntennas, Channel, Receptions) = (codebook, receiveAntennas, channel, receptions);
        GainsPerFrame = Limits.Check(
            (long)receptions * codebook.Graph.Edges * receiveAntennas * codebook.TransmitAntennas, Limits.Values,
            "gains per frame (edges × R × T)");
        ObservationsPerFrame = Limits.Check(
            (long)receptions * codebook.Graph.Resources * receiveAntennas * codebook.Slots, Limits.Values,
            "observations per frame (N × R × Z)");
        MeanCodewordEnergy = codebook.MeanEnergy();
    }

    public Codebook Codebook { get; }

    public int ReceiveAntennas { get; }

    public Channel Channel { get; private set; }

    /// <summary>The codes to average over, of which <see cref="Codebook"/> has just one; or null.</summary>
    public RandomCodes? Codes { get; private set; }

    /// <summary>Whether its blocks give each frame a code of its own, by <see cref="ReceivedBlock.Subcarriers"/>.</summary>
    public virtual bool RedrawsEachFrame => false;

    /// <summary>Whether each block needs another link, from <see cref="Codes"/>.</summary>
    public bool RedrawsEachBlock => Codes is not null && !RedrawsEachFrame;

    /// <summary>The uses of the model in a frame.</summary>
    public int Receptions { get; }

    public int GainsPerFrame { get; }

    public int ObservationsPerFrame { get; }

    /// <summary>Lines for the header, such as what was assumed about a file.</summary>
    public IReadOnlyList<string> Notes { get => _notes; init => _notes = value; }

    /// <summary>The iterations that the scheme's paper gives the MPAs. Null leaves them to each detector.</summary>
    public int? MpaIterations { get; init; }

    /// <summary>The energy of a codeword that snr and ebn0 refer to: by default the mean over the users.</summary>
    public double MeanCodewordEnergy { get; init; }

    /// <summary>The symbols that a frame carries and that errors are counted on.</summary>
    public virtual int SymbolsPerFrame => Codebook.Graph.Users;

    /// <summary>Those whose errors are counted apart.</summary>
    public virtual int Users => Codebook.Graph.Users;

    public virtual int BitsPerSymbol => Codebook.BitsPerCodeword;

    public int BitsPerFrame => SymbolsPerFrame * BitsPerSymbol;

    /// <summary>Users over resources.</summary>
    public virtual double Load => (double)Codebook.Graph.Users / Codebook.Graph.Resources;

    /// <summary>The mean energy that a user sends per slot: snr is this over n0.</summary>
    public virtual double EnergyPerSlot => MeanCodewordEnergy / Codebook.Slots;

    /// <summary>The mean energy per sent bit, every slot and repeat counted: without a code, ebn0 is this over n0.</summary>
    public virtual double EnergyPerBit => MeanCodewordEnergy / Codebook.BitsPerCodeword;

    /// <summary>The system in one line, for the header.</summary>
    public virtual string Description =>
        $"{Codebook.Graph.Users} users on {Codebook.Graph.Resources} resources, {Codebook.TransmitAntennas} x {ReceiveAntennas} antennas, "
        + $"{Codebook.Codewords} codewords over {Plural.Of(Codebook.Slots, "slot")}"
        + (Codes is null ? "" : ", random codes redrawn");

    /// <summary>
    /// The frames to make and detect at a time: few enough to stay in the cache, and if memory allows, enough to fill the widest
    /// lanes. It depends on the model alone, since it decides which random numbers a frame gets.
    /// </summary>
    public int FramesPerBlock
    {
        get
        {
            long values = (long)GainsPerFrame + ObservationsPerFrame;
            long frames = Math.Max(Math.Min((1 << 14) / values, 1024), Math.Clamp((1 << 20) / values, 1, 16));
            return 1 << BitOperations.Log2((ulong)frames);
        }
    }

    /// <summary>
    /// Those of the MPA, unless that is out of reach. Messages take longer to cross a large graph, so there a paper's number for a small
    /// one is raised to the library's default.
    /// </summary>
    private int? AutoIterations =>
        Codebook.BitsPerCodeword * Codebook.Graph.MaxUsersPerResource > Limits.HypothesisBits ? null
        : Codebook.Graph.Resources > SmallGraphResources && MpaIterations < Propagation.DefaultIterations ? Propagation.DefaultIterations
        : MpaIterations;

    /// <summary>Why results at some of these noise levels may not be what the user means, for the header; or null.</summary>
    public virtual string? WarningAt(IReadOnlyList<ResultPoint> levels)
    {
        double error = Channel is { EstimationError: > 0, EstimationAsNoise: false } ? EstimationErrorPowers().Max() : 0;
        ResultPoint[] swamped = [.. levels.Where(level => level.N0 < error)];
        if (swamped.MaxBy(level => level.N0) is not { } first)
        {
            return null;
        }

        double excess = 10 * Math.Log10(error / first.N0);
        return $"The estimation error outweighs the noise above snr {first.SnrDb - excess:0.0} dB (ebn0 {first.Ebn0Db - excess:0.0} dB), "
            + $"so at {swamped.Length} of {levels.Count} levels. The detector trusts its gains too much there, and errors can rise with "
            + "the SNR. The switch estimation-as-noise adds the error to n0.";
    }

    /// <summary>The mean power of ρΩx, which the estimation error adds to a sample, as [N, R].</summary>
    public double[] EstimationErrorPowers() =>
    [
        .. from resource in Enumerable.Range(0, Codebook.Graph.Resources)
           let power = Math.Pow(Channel.EstimationError, 2) * Codebook.PowerOn(resource, ChannelOf)
           from antenna in Enumerable.Range(0, ReceiveAntennas)
           select power * PowerGainOf(antenna),
    ];

    /// <summary>This link with other statistics on the same resources.</summary>
    public Link Over(Channel channel) => Copy(link => link.Channel = channel);

    /// <summary>This link as one of some random codes.</summary>
    public Link Among(RandomCodes codes) => Copy(link => link.Codes = codes);

    /// <summary>This link with one more of its <see cref="Notes"/>, unless that is null.</summary>
    public Link WithNote(string? note) => Copy(link => link._notes = note is null ? _notes : [.. _notes, note]);

    /// <summary>Room for a number of frames, and the means to fill it. One per thread.</summary>
    public abstract ReceivedBlock CreateBlock(int frames);

    /// <summary>The receiver of a detector's name. One per thread. A link with receivers of its own overrides this.</summary>
    /// <remarks>What the SSTFS paper calls joint MPA is plain MPA on this model.</remarks>
    public virtual Receiver CreateReceiver(string name, DetectorOptions options) =>
        DetectorNames.Find(name == "jmpa" ? "mpa" : name) is { } kind
            ? ReceiverOn(new LibraryDetector(new(kind, Codebook, ReceiveAntennas, WithPapersIterations(name, options))))
            : throw new InputException($"{name} does not serve this scheme. Use one of {string.Join(", ", DetectorNames.All)}.");

    /// <summary>The receiver of the user's own detector. One per thread.</summary>
    public Receiver CreateReceiver(CustomDetector detector) => ReceiverOn(detector.Build(Codebook, ReceiveAntennas));

    /// <summary>Of the symbols that a frame carries, the K that one of its <see cref="Receptions"/> holds.</summary>
    public virtual ReadOnlySpan<int> SymbolsOf(int reception, ReadOnlySpan<int> frame) => frame;

    /// <summary>Whose a symbol of the frame is.</summary>
    public virtual int UserOf(int symbol) => symbol;

    /// <summary>The options for a detector, with <see cref="MpaIterations"/> if it runs an MPA and the user gave no number.</summary>
    public DetectorOptions WithPapersIterations(string name, DetectorOptions options) => name switch
    {
        "mpa" or "maxlog" or "mpa-literal" or "jmpa" or "zf-mpa" or "zf-mpa-weighted" =>
            options with { Iterations = options.Iterations ?? MpaIterations },
        "auto" => options with { Iterations = options.Iterations ?? AutoIterations },
        _ => options,
    };

    /// <summary>A number that those users of <see cref="Codebook"/> share whose signals pass the same gains.</summary>
    protected virtual int ChannelOf(int user) => user;

    /// <summary>The power of a gain of the model at one of its receive antennas, over that of a gain of the channel.</summary>
    protected virtual double PowerGainOf(int antenna) => 1;

    /// <summary>The receiver around a detector of <see cref="Codebook"/> and <see cref="ReceiveAntennas"/>.</summary>
    protected virtual Receiver ReceiverOn(IModelDetector detector) => new DirectReceiver(detector);

    private Link Copy(Action<Link> change)
    {
        Link link = (Link)MemberwiseClone();
        change(link);
        return link;
    }
}
