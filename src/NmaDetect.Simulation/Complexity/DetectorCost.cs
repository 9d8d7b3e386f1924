using NmaDetect.Complexity;
using NmaDetect.Detectors;
using NmaDetect.Detectors.Amp;
using NmaDetect.Detectors.Common;

namespace NmaDetect.Simulation.Complexity;

/// <summary>One step of the mean iteration: the terms that price it and what it was counted at. Either side may be empty.</summary>
internal sealed record StepComparison(string Step, IReadOnlyList<FormulaTerm> Terms, MeanCounts Counted);

/// <summary>A detector's FLOPs for one frame, by its paper's formula and by count. A figure that does not exist is null.</summary>
public sealed record DetectorCost
{
    private DetectorCost(DetectorKind kind, int iterations) => (Kind, Iterations) = (kind, iterations);

    /// <summary>The detector.</summary>
    public DetectorKind Kind { get; }

    /// <summary>The iterations that a frame gets at most.</summary>
    public int Iterations { get; }

    /// <summary>One iteration, by the formula as its paper prints it.</summary>
    public double? FormulaPerIteration => Formula is null ? null : (double)Formula.Flops / FormulaDivisor;

    /// <summary>All iterations, by that formula.</summary>
    public double? FormulaPerFrame => FormulaPerIteration * Iterations;

    /// <summary>The mean iteration as it was counted, with every hypothesis visited.</summary>
    public double? CountedPerIteration => Count?.FlopsPerIteration;

    /// <summary>The whole frame as it was counted, set-up and output included.</summary>
    public double? CountedPerFrame => Count?.Total.Flops;

    /// <summary>The same for an MPA that skips negligible hypotheses, as it does by default; null if it skips none.</summary>
    public double? CountedPerFrameSkipping => Skipping?.Total.Flops;

    /// <summary>Why there is no count, or how it was put together from parts; null if the whole detector was run.</summary>
    public string? Note => NotCounted ?? Count?.Shortcut;

    /// <summary>The formula as its paper prints it, or null if no paper prices the detector.</summary>
    internal FlopFormula? Formula { get; private init; }

    /// <summary>The formula term by term. It differs from <see cref="Formula"/> only for SM (46), whose sum is misprinted.</summary>
    internal FlopFormula? ByTerms { get => field ?? Formula; private init; }

    /// <summary>The count with every hypothesis visited, or null.</summary>
    internal Count? Count { get; private init; }

    /// <summary>The count behind <see cref="CountedPerFrameSkipping"/>.</summary>
    internal Count? Skipping { get; private init; }

    /// <summary>Whether this is the detector that its formula prices, where two share a formula.</summary>
    internal string? Provenance { get; private init; }

    /// <summary>Why there is no count.</summary>
    internal string? NotCounted { get; private init; }

    /// <summary>What to divide the formula's terms by to get one iteration of one frame.</summary>
    internal long FormulaDivisor => (long)Formula!.Iterations * (Count is { ActiveEdges.Count: > 0 } ? Count.Frames : 1);

    /// <summary>The MPAs, and the detectors of the AMP family that fit the codebook, or else ep.</summary>
    internal static string[] UsualDetectors(Codebook codebook) => CodebookFactors.Of(codebook) switch
    {
        null => ["mpa-literal", "mpa", "ep"],
        { IsAlamouti: true } => ["mpa-literal", "mpa", "amp-printed", "amp"],
        _ => ["mpa-literal", "mpa", "amp", "eamp", "eamp-ep"],
    };

    /// <summary>The formula, and the count if one is wanted or the formula needs a run. An MPA past its limits keeps its formula.</summary>
    /// <param name="kind">The detector.</param>
    /// <param name="sample">The frames to count on.</param>
    /// <param name="options">The detector's options.</param>
    /// <param name="counts">Whether to count.</param>
    /// <param name="usesAllFrames">Whether a mean takes the whole sample, however long that takes.</param>
    internal static DetectorCost Of(
        DetectorKind kind, FrameSample sample, DetectorOptions options, bool counts = true, bool usesAllFrames = false)
    {
        OperationCounter counter = new(sample);
        if (!kind.IsMpa())
        {
            Count count = counter.Count(kind, options, usesAllFrames);
            return new DetectorCost(kind, count.Iterations) { Count = count }.WithAmpFormula(sample, options);
        }

        Codebook codebook = sample.Codebook;
        DetectorCost cost = new(kind, options.Iterations ?? Propagation.DefaultIterations)
        {
            Formula = Formulas.Mpa(codebook.Graph, sample.ReceiveAntennas, codebook.Slots, codebook.Codewords),
        };
        try
        {
            Count? full = counts ? counter.Count(kind, options with { SkipNegligible = false }, usesAllFrames) : null;
            Count? skipping = full is { Shortcut: null } && kind != DetectorKind.MpaLiteral
                ? counter.Count(kind, options, usesAllFrames)
                : null;
            return cost with { Count = full, Skipping = skipping?.Total.Flops < 0.99 * full?.Total.Flops ? skipping : null };
        }
        catch (NotSupportedException error)
        {
            return cost with { NotCounted = error.Message };
        }
    }

    /// <summary>The steps of an iteration, those that the formula prices first.</summary>
    internal IEnumerable<StepComparison> CompareSteps()
    {
        ILookup<string, FormulaTerm> terms = (ByTerms?.Terms ?? []).ToLookup(term => term.Step);
        ILookup<string, MeanCounts> counted = (Count?.Steps ?? [])
            .Where(step => step.Phase == DetectionPhase.Iteration)
            .ToLookup(step => PricedAs(step.Name), step => step.Counts.Over(Iterations));
        return terms.Select(step => step.Key).Union(counted.Select(step => step.Key))
            .Select(step => new StepComparison(step, [.. terms[step]], MeanCounts.Sum(counted[step])));
    }

    /// <summary>The MPAs' steps differ from kernel to kernel, and their formula has only two terms.</summary>
    private string PricedAs(string step) => !Kind.IsMpa() ? step
        : step is Formulas.UserUpdate or "normalise messages" or "beliefs" or "early stop" ? Formulas.UserUpdate
        : Formulas.ResourceUpdate;

    private DetectorCost WithAmpFormula(FrameSample sample, DetectorOptions options)
    {
        if (!Kind.IsAmp())
        {
            return this;
        }

        CodebookFactors factors = CodebookFactors.Of(sample.Codebook)!;
        (FactorGraph graph, int antennas, int patterns, int order) =
            (sample.Codebook.Graph, sample.ReceiveAntennas, factors.Patterns.Count, factors.Alphabet.Count);
        return Kind switch
        {
            DetectorKind.Eamp =>
                this with { Formula = Formulas.SmEamp(Count!.ActiveEdges, antennas, patterns, order, options.CancellationPeriod) },
            DetectorKind.EampEp when options.RefreshPeriod is int refresh => this with
            {
                Formula = Formulas.SmEampEp(Count!.ActiveEdges, antennas, patterns, order, options.CancellationPeriod, refresh),
            },
            DetectorKind.EampEp =>
                this with { Formula = Formulas.SmEampEp(Count!.ActiveEdges, antennas, patterns, order, options.CancellationPeriod) },
            _ when factors.IsAlamouti => this with
            {
                Formula = Formulas.StcGsmAmp(graph, antennas, patterns, order),
                Provenance = Kind == DetectorKind.AmpPrinted
                    ? "This is the paper's AMP, which (47) prices."
                    : "This improves on the paper's AMP. The one that (47) prices is amp-printed.",
            },
            _ => this with
            {
                Formula = Formulas.SmAmpAsPrinted(graph, antennas, patterns, order),
                ByTerms = Formulas.SmAmp(graph, antennas, patterns, order),
            },
        };
    }
}
