namespace NmaDetect.Schemes;

/// <summary>A scheme in which every user sends one codeword a frame, by its name and with the main set-up of its paper.</summary>
internal sealed record NamedScheme(string Name, int Users, int Resources, int TransmitAntennas, int ReceiveAntennas, int Order)
{
    public static IReadOnlyList<NamedScheme> All { get; } =
    [
        new("scma", Users: 6, Resources: 4, TransmitAntennas: 1, ReceiveAntennas: 1, Order: 4) { FromScma = OnAntennas, Iterations = 6 },
        new("sm", 24, 16, 4, 8, 4) { FromQam = Codebooks.OnOneAntenna, ActiveAntennas = 1, Iterations = 9 },
        new("stc-gsm", 24, 16, 6, 16, 2) { FromQam = CodedBy(OrthogonalDesign.Alamouti), ActiveAntennas = 2, Iterations = 8 },
        new("sstfs", 24, 16, 6, 4, 2) { FromQam = Codebooks.WalshMixed, ActiveAntennas = 2, Iterations = 15 },
        new("sm-scma", 18, 12, 4, 2, 4) { FromScma = Codebooks.SmScma, Iterations = 9 },
        new("gsm-scma", 96, 64, 4, 2, 4) { FromScma = Codebooks.GsmScma, Iterations = 15 },
    ];

    /// <summary>The MPA iterations in the scheme's paper.</summary>
    public required int Iterations { get; init; }

    /// <summary>For a scheme that spreads QAM symbols: its codebook from the graph, T, the symbols and the spreading values.</summary>
    public Func<FactorGraph, int, Constellation, Spreading, Codebook>? FromQam { get; private init; }

    /// <summary>For a scheme that spreads QAM symbols: how many of the T antennas a codeword switches on.</summary>
    public int ActiveAntennas { get; private init; }

    /// <summary>For a scheme that sends SCMA codewords: its codebook from the SCMA codebook and T.</summary>
    public Func<Codebook, int, Codebook>? FromScma { get; private init; }

    /// <summary>Whether a codeword lasts several slots. Antennas that are on together send a space-time code.</summary>
    public bool SpansSlots => ActiveAntennas > 1;

    public static NamedScheme? Find(string name) =>
        All.FirstOrDefault(scheme => scheme.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Whether the competition codebook, or its first users, has these sizes.</summary>
    public static bool FitsCompetition(int users, int resources, int order) => (users, resources, order) is ( >= 1 and <= 6, 4, 4);

    /// <summary>A codebook cut down to its first users and their first codewords.</summary>
    public static Codebook Leading(Codebook codebook, int users, int codewords)
    {
        FactorGraph graph = new(
            codebook.Graph.Resources, [.. Enumerable.Range(0, users).Select(user => codebook.Graph.ResourcesOf(user).ToArray())]);
        ComplexF[] values = [.. Enumerable.Range(0, graph.Edges * codewords)
            .SelectMany(index => codebook.Codeword(index / codewords, index % codewords).ToArray())];
        return new(graph, codewords, codebook.TransmitAntennas, codebook.Slots, values);
    }

    /// <summary>The codebook on the default graph. A size that is left out is that of the main set-up.</summary>
    public Codebook Create(
        int? users = null, int? resources = null, int? transmitAntennas = null, int? order = null, Spreading spreading = Spreading.Real) =>
        FromQam?.Invoke(
            DefaultGraph(users ?? Users, resources ?? Resources),
            transmitAntennas ?? TransmitAntennas,
            Constellation.Rectangular(order ?? Order),
            spreading)
        ?? FromScma!(ScmaFor(users ?? Users, resources ?? Resources, order ?? Order), transmitAntennas ?? TransmitAntennas);

    /// <summary>STC/GSM with another number of active antennas.</summary>
    public NamedScheme With(OrthogonalDesign code) => this with { FromQam = CodedBy(code), ActiveAntennas = code.Antennas };

    private static Func<FactorGraph, int, Constellation, Spreading, Codebook> CodedBy(OrthogonalDesign code) =>
        (graph, antennas, constellation, spreading) => Codebooks.SpaceTimeCoded(graph, antennas, constellation, spreading, code);

    private static Codebook ScmaFor(int users, int resources, int order) => FitsCompetition(users, resources, order)
        ? Leading(Codebooks.Competition(), users, order)
        : Codebooks.Scma(DefaultGraph(users, resources), order);

    private static FactorGraph DefaultGraph(int users, int resources) => Graphs.Distributed(users, resources, Math.Min(2, resources));

    /// <summary>A codebook that has antennas or slots of its own is sent as it is.</summary>
    private static Codebook OnAntennas(Codebook scma, int transmitAntennas) =>
        transmitAntennas == scma.TransmitAntennas ? scma
        : scma is { TransmitAntennas: 1, Slots: 1 } ? Codebooks.MultiplexedScma(scma, transmitAntennas)
        : throw new ArgumentException(
            $"This codebook has its own antennas and slots, {scma.TransmitAntennas} x {scma.Slots}, so it cannot be sent from "
            + $"{transmitAntennas} transmit antennas. Leave tx out.");
}
