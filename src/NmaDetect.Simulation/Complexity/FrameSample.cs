using NmaDetect.Complexity;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.Complexity;

/// <summary>Received frames to run the counting lane on.</summary>
internal sealed record FrameSample(Codebook Codebook, int ReceiveAntennas, ComplexF[] Gains, ComplexF[] Observations, float N0)
{
    public int Frames => Observations.Length / ObservationsPerFrame;

    private int ObservationsPerFrame => Codebook.Graph.Resources * ReceiveAntennas * Codebook.Slots;

    /// <summary>Seeded frames from a link's own channel.</summary>
    public static FrameSample Draw(Link link, int frames, double n0, long seed)
    {
        RandomStream random = new(seed);
        int[] symbols = new int[frames * link.SymbolsPerFrame];
        ReceivedBlock block = link.CreateBlock(frames);
        random.FillBits(symbols, link.BitsPerSymbol);
        block.Transmit(symbols, n0, random);
        return Of(link, block);
    }

    public static FrameSample Of(Link link, ReceivedBlock block) =>
        new(link.Codebook, link.ReceiveAntennas, block.Gains, block.Observations, block.N0);

    /// <summary>Runs a detector on the first frames.</summary>
    public Count Count(DetectorKind kind, DetectorOptions options, int frames)
    {
        using Detector detector = new(kind, Codebook, ReceiveAntennas, options with { Lanes = LaneKind.Counting });
        detector.Detect(
            Gains.AsSpan(0, frames * detector.GainsPerFrame), Observations.AsSpan(0, frames * ObservationsPerFrame), N0,
            new float[frames * detector.BitsPerFrame]);
        OperationReport report = detector.Operations!;
        IEnumerable<CountedStep> steps = report.Steps
            .Select(step => new CountedStep(step.Phase, step.Name, MeanCounts.Of(step.Counts).Over(frames)));
        return new(CountedStep.Merge(steps), detector.Iterations, frames, report.ActiveEdges);
    }

    /// <summary>
    /// The first frame, cut down to some edges in rising order, with their users and resources, and to the first antennas.
    /// </summary>
    public FrameSample Part(int[] edges, int antennas)
    {
        FactorGraph graph = Codebook.Graph;
        List<int> resources = [.. edges.Select(graph.ResourceOf).Distinct().Order()];
        FactorGraph part = new(resources.Count, [.. edges
            .GroupBy(graph.UserOf, (_, own) => own.Select(edge => resources.IndexOf(graph.ResourceOf(edge))).ToArray())]);
        (int transmit, int slots) = (Codebook.TransmitAntennas, Codebook.Slots);
        ComplexF[] values = Rows(Codebook.Values, edges, Codebook.Codewords * transmit * slots, Codebook.Codewords * transmit * slots);
        return new(
            new(part, Codebook.Codewords, transmit, slots, values),
            antennas,
            Rows(Gains, edges, ReceiveAntennas * transmit, antennas * transmit),
            Rows(Observations, resources, ReceiveAntennas * slots, antennas * slots),
            N0);
    }

    private static ComplexF[] Rows(ReadOnlySpan<ComplexF> table, IEnumerable<int> rows, int stride, int length)
    {
        List<ComplexF> kept = [];
        foreach (int row in rows)
        {
            kept.AddRange(table.Slice(row * stride, length));
        }

        return [.. kept];
    }
}
