using NmaDetect.Complexity;

namespace NmaDetect.Simulation.Complexity;

/// <summary>
/// Counts a detector's operations by running it on the counting lane. Where an MPA's sum over all hypotheses would keep the user waiting,
/// it runs parts of the graph and adds them up. No count ever comes from a formula.
/// </summary>
/// <param name="sample">The frames.</param>
/// <param name="budget">The operations that one count should take at most; the lane does a few hundred million a second.</param>
internal sealed class OperationCounter(FrameSample sample, double budget = 4e8)
{
    /// <summary>Up to this work on a resource, a count by degree runs a second iteration. The first is cheaper on small tables.</summary>
    private const double SmallWork = 1e5;

    private FactorGraph Graph => sample.Codebook.Graph;

    /// <summary>
    /// The count of one frame. If the work depends on the frame, it is the mean over the sample or as much as the budget allows.
    /// </summary>
    /// <param name="kind">The detector.</param>
    /// <param name="options">Its options.</param>
    /// <param name="usesAllFrames">Whether a mean takes the whole sample, however long that takes.</param>
    public Count Count(DetectorKind kind, DetectorOptions options, bool usesAllFrames = false)
    {
        int iterations;
        using (Detector detector = new(kind, sample.Codebook, sample.ReceiveAntennas, options with { Lanes = LaneKind.Counting }))
        {
            iterations = detector.Iterations;
        }

        if (kind.IsMpa() && Enumerable.Range(0, Graph.Resources).Sum(resource => WorkOn(resource, kind)) * iterations > budget)
        {
            return CountByDegree(kind, options, iterations);
        }

        Count first = sample.Count(kind, options, frames: 1);
        bool varies = options.EarlyStop == true || kind is not (DetectorKind.MpaLiteral or DetectorKind.Amp or DetectorKind.Ep
            or DetectorKind.AmpPrinted or DetectorKind.Ml or DetectorKind.Map);
        int frames = usesAllFrames
            ? sample.Frames
            : (int)Math.Min(sample.Frames, budget / 4 / (first.Total.Flops + first.Total.Comparisons));
        return varies && frames > 1 ? sample.Count(kind, options, frames) : first;
    }

    /// <summary>A rough guess at one iteration's operations on a resource. It only decides how to count.</summary>
    private double WorkOn(int resource, DetectorKind kind)
    {
        int users = Graph.EdgesOn(resource).Length;
        double perHypothesis = kind == DetectorKind.MpaLiteral
            ? users * sample.ReceiveAntennas * sample.Codebook.Slots * ((2.0 * users) + 4)
            : 6;
        return perHypothesis * Math.Pow(sample.Codebook.Codewords, users);
    }

    /// <summary>
    /// An MPA's work is a sum over resources and users, and depends only on their degrees. So this counts one resource of each degree with
    /// its users, and adds what a user of each degree does beyond having its edges one at a time. Nothing is skipped or stopped early.
    /// </summary>
    private Count CountByDegree(DetectorKind kind, DetectorOptions options, int iterations)
    {
        options = options with { SkipNegligible = false, EarlyStop = false };
        double mostWork = Enumerable.Range(0, Graph.Resources).Max(resource => WorkOn(resource, kind));
        bool byAntenna = kind == DetectorKind.MpaLiteral && sample.ReceiveAntennas > 3 && mostWork > budget;
        bool runsTwo = kind != DetectorKind.MpaLiteral && mostWork <= SmallWork;
        IEnumerable<CountedStep> Steps(FrameSample part, int run) => part.Count(kind, options with { Iterations = run }, frames: 1).Steps;
        IEnumerable<CountedStep> AllIterations(FrameSample part) => runsTwo
            ? Steps(part, 2).Select(step => step.Times(iterations - 1)).Concat(Steps(part, 1).Select(step => step.Times(2 - iterations)))
            : Steps(part, 1).Select(step => step.Times(step.Phase == DetectionPhase.Iteration ? iterations : 1));
        IEnumerable<CountedStep> Part(int[] edges, double times)
        {
            // The literal MPA repeats the same operations for each antenna.
            (int Antennas, double Times)[] runs = byAntenna
                ? [(2, sample.ReceiveAntennas - 1), (1, 2 - sample.ReceiveAntennas)]
                : [(sample.ReceiveAntennas, 1)];
            return runs.SelectMany(run => AllIterations(sample.Part(edges, run.Antennas)).Select(step => step.Times(times * run.Times)));
        }

        IEnumerable<CountedStep> resources = Enumerable.Range(0, Graph.Resources)
            .Select(resource => Graph.EdgesOn(resource).ToArray())
            .Where(edges => edges.Length > 0)
            .GroupBy(edges => edges.Length)
            .SelectMany(alike => Part(alike.First(), alike.Count()));
        IEnumerable<CountedStep> users = Enumerable.Range(0, Graph.Users)
            .Select(Graph.EdgesOf)
            .GroupBy(edges => edges.Length)
            .SelectMany(alike => Part(alike.First(), alike.Count()).Concat(Part(alike.First()[..1], -alike.Key * alike.Count())));
        string shortcut = $"{(runsTwo ? "two iterations" : "one iteration")} on one resource and one user of each degree"
            + $"{(byAntenna ? ", with 1 and 2 receive antennas" : "")}, scaled up";
        return new(CountedStep.Merge(resources.Concat(users)), iterations, Frames: 1, ActiveEdges: [], shortcut);
    }
}
