using NmaDetect.Simulation;
using NmaDetect.Simulation.Complexity;

namespace NmaDetect.Example;

/// <summary>What <c>nmadetect bound</c>, <c>capacity</c> and <c>flops</c> give, in one call each.</summary>
internal static class Studies
{
    public static void Run()
    {
        Scenario scenario = new Scenario().With("scheme", "sm").With("rx", 4).With("snr", 6);

        BoundCurve bound = BoundCurve.Compute(scenario);
        Console.WriteLine($"BER bound {bound.Points[0].BerBound}, diversity order {bound.Diversity}");

        CapacityCurve capacity = CapacityCurve.Compute(scenario.With("samples", 5000));
        Console.WriteLine($"capacity {capacity.Points[0].Capacity} bits; {capacity.Rate} bits need {capacity.Threshold?.SnrDb:0.00} dB");

        foreach (DetectorCost cost in FlopStudy.Compute(scenario.With("detector", "amp,eamp"))[0].Costs)
        {
            Console.WriteLine($"{cost.Kind}: {cost.FormulaPerFrame:0} FLOPs a frame by formula, {cost.CountedPerFrame:0} counted");
        }
    }
}
