using System.Numerics;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using NmaDetect.Complexity;
using NmaDetect.Simulation.Complexity;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Output;

/// <summary>The output of <c>flops --json</c>. Every figure is per frame, and one that does not exist is null.</summary>
internal static class CostJson
{
    private static readonly JsonSerializerOptions s_json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        WriteIndented = true,
        NewLine = "\n",
    };

    public static string Of(CostRun run) => JsonSerializer.Serialize(
        new
        {
            Scenario = ScenarioOf(run),
            Sweep = run.Axis,
            Detectors = run.Points.SelectMany(point => point.Costs, (point, cost) => Placed(run, point, Describe(cost))),
            Ratios = run.Points.SelectMany(point => CostRatio.Among(point.Costs), (point, ratio) => Placed(run, point, ratio)),
        },
        s_json);

    /// <summary>The first point's scenario, with the noise levels that were used in place of the scheme's whole sweep.</summary>
    private static JsonObject ScenarioOf(CostRun run)
    {
        CostStudy study = run.Points[0].Study;
        JsonObject scenario = study.Scenario.ToJson();
        IEnumerable<double> levels = run.Points.Select(point => Math.Round(study.Sweep.Position(point.Level), 6));
        scenario[study.Sweep.Axis] = JsonSerializer.SerializeToNode(levels.Distinct());
        return scenario;
    }

    private static JsonObject Placed(CostRun run, CostPoint point, object entry)
    {
        JsonObject fields = JsonSerializer.SerializeToNode(entry, s_json)!.AsObject();
        fields.Insert(1, "snr_db", point.Level.SnrDb);
        if (run.Axis is not null)
        {
            fields.Insert(1, "sweep_value", point.Position);
        }

        return fields;
    }

    private static object Describe(DetectorCost cost)
    {
        JsonNode? PerIteration(BigInteger? flops) => flops is not { } sum ? null
            : BigInteger.DivRem(sum, cost.FormulaDivisor) is (var whole, { IsZero: true }) ? JsonNode.Parse($"{whole}")
            : (double)sum / cost.FormulaDivisor;

        Count? count = cost.Count;
        return new
        {
            Detector = cost.Kind.Name(),
            cost.Iterations,
            Formula = cost.Formula?.Name,
            FormulaPerIteration = PerIteration(cost.Formula?.Flops),
            FormulaTermsPerIteration = PerIteration(cost.ByTerms?.Flops),
            FormulaPerFrame = PerIteration(cost.Formula?.Flops * cost.Iterations),
            cost.CountedPerIteration,
            CountedSetup = count?.In(DetectionPhase.Setup).Flops,
            CountedOutput = count?.In(DetectionPhase.Output).Flops,
            cost.CountedPerFrame,
            cost.CountedPerFrameSkipping,
            CountedFrames = count?.Frames,
            cost.Note,
            ActiveEdges = count?.ActiveEdges.Select(edges => (double)edges / count.Frames),
            Terms = cost.ByTerms?.Terms.Select(term => new { term.Equations, term.Step, FlopsPerIteration = PerIteration(term.Flops) }),
            Steps = count?.Steps
                .Select(step => new { Phase = step.Phase.ToString().ToLowerInvariant(), Step = step.Name, PerFrame = step.Counts }),
        };
    }
}
