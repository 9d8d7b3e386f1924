using System.Numerics;
using NmaDetect.Complexity;
using NmaDetect.Simulation.Complexity;
using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Output;

/// <summary>The text of <c>flops</c>: each detector step by step for one point, or a row for each point of a sweep.</summary>
internal static class CostTables
{
    private const string Missing = "-";

    public static void Print(CostRun run)
    {
        CostPoint first = run.Points[0];
        string where = run.Axis is null ? "" : $"At {run.Axis} {first.Position}: ";
        Console.WriteLine($"{where}{first.Study.Link.Description}; {first.Study.Link.Channel}");
        IEnumerable<string> warnings = first.Study.Scenario.Unused
            .Where(key => key.Group is KeyGroup.System or KeyGroup.Detector)
            .Select(key => $"Warning: {key.Name} has no effect here.");
        Array.ForEach([.. first.Study.Link.Notes, .. warnings], Console.WriteLine);
        bool sweepsNoise = run.Axis == first.Study.Sweep.Axis;
        Console.WriteLine($"FLOPs for one frame{(sweepsNoise ? "" : $" at an snr of {first.Level.SnrDb:0.##} dB")}. "
            + "Additions, multiplications and divisions count 1; exp, log and comparisons are free.");
        if (first.Study.Link is MisoLink)
        {
            Console.WriteLine("A frame here is what one user detects on one band, after its front end.");
        }

        if (run.Axis is null)
        {
            first.Costs.ToList().ForEach(PrintSteps);
        }
        else
        {
            PrintSweep(run);
        }

        PrintRatios(run);
    }

    private static void PrintSteps(DetectorCost cost)
    {
        Console.WriteLine($"\n{cost.Kind.Name()}, {Plural.Of(cost.Iterations, "iteration")}: "
            + (cost.Formula is null ? "no paper prices it" : $"formula {cost.Formula.Name}"));
        TextTable table = new("step", "formula", "counted", "count/formula", "add", "multiply", "divide", "exp/log", "compare");
        void Add(string step, BigInteger? priced, MeanCounts? counted)
        {
            double? ratio = priced > 0 ? counted?.Flops * cost.FormulaDivisor / (double)priced : null;
            double?[] kinds =
                [counted?.Additions, counted?.Multiplications, counted?.Divisions, counted?.ExpsAndLogs, counted?.Comparisons];
            table.Add([step, Priced(cost, priced), Whole(counted?.Flops), Ratio(ratio), .. kinds.Select(Whole)]);
        }

        foreach ((string step, IReadOnlyList<FormulaTerm> terms, MeanCounts counted) in cost.CompareSteps())
        {
            string name = terms is [var only] && !step.Contains('(') ? $"{step} {only.Equations}" : step;
            Add($"  {name}", terms.Count > 0 ? new FlopFormula(step, terms).Flops : null, cost.Count is null ? null : counted);
            terms.Where(_ => terms.Count > 1).ToList()
                .ForEach(term => table.Add($"    of which {term.Equations}", Priced(cost, term.Flops)));
        }

        MeanCounts? iteration = cost.Count?.In(DetectionPhase.Iteration).Over(cost.Iterations);
        if (cost.ByTerms != cost.Formula)
        {
            Add("one iteration, as the terms add up", cost.ByTerms!.Flops, iteration);
        }

        Add(cost.ByTerms != cost.Formula ? "one iteration, as printed" : "one iteration", cost.Formula?.Flops, iteration);
        foreach (CountedStep step in cost.Count?.Steps.Where(step => step.Phase != DetectionPhase.Iteration) ?? [])
        {
            Add($"  {(step.Phase == DetectionPhase.Setup ? "set-up" : "output")}: {step.Name}", null, step.Counts);
        }

        Add("whole frame", cost.Formula?.Flops * cost.Iterations, cost.Count?.Total);
        if (cost.Skipping is { } skipping)
        {
            Add("whole frame, skipping the negligible", cost.Formula?.Flops * cost.Iterations, skipping.Total);
        }

        table.Print();
        Array.ForEach([.. NotesOn(cost)], Console.WriteLine);
        if (cost.Count is { ActiveEdges.Count: > 0 } count)
        {
            IEnumerable<string> edges = count.ActiveEdges.Select(sum => $"{(double)sum / count.Frames:0.#}");
            Console.WriteLine($"Edges left in each iteration: {string.Join(' ', edges)}");
        }
    }

    private static void PrintSweep(CostRun run)
    {
        Console.WriteLine();
        TextTable table = new(
            run.Axis!, "detector", "formula/iteration", "counted/iteration", "count/formula", "counted/frame", "when skipping");
        foreach (CostPoint point in run.Points)
        {
            foreach (DetectorCost cost in point.Costs)
            {
                table.Add(
                    $"{point.Position}", cost.Kind.Name(), Priced(cost, cost.Formula?.Flops), Whole(cost.CountedPerIteration),
                    Ratio(cost.CountedPerIteration / cost.FormulaPerIteration), Whole(cost.CountedPerFrame),
                    Whole(cost.CountedPerFrameSkipping));
            }
        }

        table.Print();
        IEnumerable<(double Position, string Note)> notes =
            from point in run.Points
            from cost in point.Costs
            from note in NotesOn(cost)
            select (point.Position, $"{cost.Kind.Name()}: {note}");
        foreach (IGrouping<string, double> note in notes.GroupBy(item => item.Note, item => item.Position))
        {
            Console.WriteLine($"At {run.Axis} {string.Join(", ", note)}, {note.Key}");
        }
    }

    private static void PrintRatios(CostRun run)
    {
        string[] Placed(string cell) => run.Axis is null ? [] : [cell];
        TextTable table = new([.. Placed(run.Axis!), "ratio", "formula/iteration", "counted/iteration", "formula/frame", "counted/frame"]);
        var ratios = run.Points
            .SelectMany(point => CostRatio.Among(point.Costs), (point, ratio) => (point.Position, Ratio: ratio))
            .ToList();
        foreach ((double position, CostRatio ratio) in ratios)
        {
            double?[] figures = [ratio.FormulaPerIteration, ratio.CountedPerIteration, ratio.FormulaPerFrame, ratio.CountedPerFrame];
            table.Add([.. Placed($"{position}"), $"{ratio.Mpa} / {ratio.Detector}", .. figures.Select(Ratio)]);
        }

        if (ratios.Count > 0)
        {
            Console.WriteLine("\nHow many times more the MPA costs, with no hypothesis skipped");
            table.Print();
        }
    }

    private static IEnumerable<string> NotesOn(DetectorCost cost) => new[]
    {
        cost.Provenance,
        cost.NotCounted is { } reason ? $"Not counted: {reason}" : null,
        cost.Count?.Shortcut is { } shortcut ? $"Counted as {shortcut}." : null,
        cost.Count?.Frames > 1 ? $"The mean of {cost.Count.Frames} frames." : null,
        cost.Skipping?.Frames > 1 ? $"With skipping, the mean of {cost.Skipping.Frames} frames." : null,
    }.OfType<string>();

    /// <summary>A formula's figure to the nearest FLOP, with all its digits.</summary>
    private static string Priced(DetectorCost cost, BigInteger? flops) =>
        flops is { } sum ? $"{(sum + (cost.FormulaDivisor / 2)) / cost.FormulaDivisor:N0}" : Missing;

    private static string Whole(double? count) => count is null ? Missing : $"{count:N0}";

    private static string Ratio(double? ratio) => ratio switch
    {
        null => Missing,
        >= 99.5 and < 1e15 => $"{ratio:N0}",
        >= 0.001 and < 1e15 or 0 => $"{ratio:G3}",
        _ => $"{ratio:0.00e0}",
    };
}
