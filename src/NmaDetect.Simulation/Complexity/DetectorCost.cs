using NmaDetect.Complexity;
using NmaDetect.Detectors;
using NmaDetect.Detectors.Amp;
using NmaDetect.Detectors.Common;

namespace NmaDetect.Simulation.Complexity;

/// <summary>One step of the mean iteration: the terms that price it and what it was counted at. Either side may be empty.</summary>
internal sealed record StepComparison(string Step, IReadOnlyList<FormulaTerm> Terms, MeanCounts Counted);

/// <summary>A detector's cost for one frame, by its paper's formula and by count.</summary>
/// <param name="Kind">The detector.</param>
/// <param name="Iterations">The iterations that a frame gets at most.</param>
internal sealed record DetectorCost(DetectorKind Kind, int Iterations)
{
    /// <summary>The formula as its paper prints it, or null if no paper prices the detector.</summary>
    public FlopFormula? Formula { get; private init; }

    /// <summary>The formula term by term. It differs from <see cref="Formula"/> only for SM (46), whose sum is misprinted.</summary>
    public FlopFormula? ByTerms { get => field ?? Formula; private init; }

    /// <summary>The count with every hypothesis visited, or null.</summary>
    public Count? Count { get; private init; }

    /// <summary>The count of an MPA that skips negligible hypotheses, as it does by default; null if it skips none.</summary>
    public Count? Skipping { get; private init; }

    /// <summary>Why there is no count.</summary>
    public string? NotCounted { get; private init; }

    /// <summary>What to divide the formula's terms by to get one iteration of one frame.</summary>
    public long FormulaDivisor => (long)Formula!.Iterations * (Count is { ActiveEdges.Count: > 0 } ? Count.Frames : 1);

    public double? FormulaPerIteration => Formula is null ? null : (double)Formula.Flops / FormulaDivisor;

    /// <summary>The formula, and the count if one is wanted or the formula needs a run. An MPA past its limits keeps its formula.</summary>
    /// <param name="kind">The detector.</param>
    /// <param name="sample">The frames to count on.</param>
    /// <param name="options">The detector's options.</param>
    /// <param name="counts">Whether to count.</param>
    /// <param name="usesAllFrames">Whether a mean takes the whole sample, however long that takes.</param>
    public static DetectorCost Of(
        DetectorKind kind, FrameSample sample, DetectorOptions options, bool counts = true, bool usesAllFrames = false)
    {
        OperationCounter counter = new(sample);
        if (!OperationCounter.IsMpa(kind))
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
    public IEnumerable<StepComparison> CompareSteps()
    {
        ILookup<string, FormulaTerm> terms = (ByTerms?.Terms ?? []).ToLookup(term => term.Step);
        ILookup<string, MeanCounts> counted = (Count?.Steps ?? [])
            .Where(step => step.Phase == DetectionPhase.Iteration)
            .ToLookup(step => PricedAs(step.Name), step => step.Counts.Over(Iterations));
        return terms.Select(step => step.Key).Union(counted.Select(step => step.Key))
            .Select(step => new StepComparison(step, [.. terms[step]], MeanCounts.Sum(counted[step])));
    }

    /// <summary>The MPAs' steps differ from kernel to kernel, and their formula has only two terms.</summary>
    private string PricedAs(string step) => !OperationCounter.IsMpa(Kind) ? step
        : step is Formulas.UserUpdate or "normalise messages" or "beliefs" or "early stop" ? Formulas.UserUpdate
        : Formulas.ResourceUpdate;

    private DetectorCost WithAmpFormula(FrameSample sample, DetectorOptions options)
    {
        if (Kind is not (DetectorKind.Amp or DetectorKind.Eamp or DetectorKind.EampEp))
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
            DetectorKind.EampEp =>
                this with { Formula = Formulas.SmEampEp(Count!.ActiveEdges, antennas, patterns, order, options.CancellationPeriod) },
            _ when factors.IsAlamouti => this with { Formula = Formulas.StcGsmAmp(graph, antennas, patterns, order) },
            _ => this with
            {
                Formula = Formulas.SmAmpAsPrinted(graph, antennas, patterns, order),
                ByTerms = Formulas.SmAmp(graph, antennas, patterns, order),
            },
        };
    }
}

/// <summary>How many times more an MPA costs than one of the cheap detectors. A figure that one side lacks is null.</summary>
internal sealed record CostRatio(
    string Mpa, string Detector, double? FormulaPerIteration, double? CountedPerIteration, double? FormulaPerFrame, double? CountedPerFrame)
{
    public static IEnumerable<CostRatio> Among(IReadOnlyList<DetectorCost> costs) =>
        from cheap in costs
        where cheap.Kind is DetectorKind.Amp or DetectorKind.Eamp or DetectorKind.EampEp or DetectorKind.Ep
        from mpa in costs
        where OperationCounter.IsMpa(mpa.Kind)
        let byFormula = mpa.FormulaPerIteration / cheap.FormulaPerIteration
        select new CostRatio(
            mpa.Kind.Name(),
            cheap.Kind.Name(),
            byFormula,
            mpa.Count?.FlopsPerIteration / cheap.Count?.FlopsPerIteration,
            byFormula * mpa.Iterations / cheap.Iterations,
            mpa.Count?.Total.Flops / cheap.Count?.Total.Flops);
}
