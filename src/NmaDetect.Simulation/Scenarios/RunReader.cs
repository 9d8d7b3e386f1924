using NmaDetect.Simulation.Coding;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>From a scenario to the plan of its Monte Carlo run.</summary>
internal static class RunReader
{
    private const double UsualBits = 1e7, UsualWeightedWidth = 0.2;
    private const long UsualErrors = 200;

    /// <summary>Whatever a run can refuse is refused here, before any file is touched.</summary>
    public static RunPlan ReadPlan(this ScenarioReader scenario)
    {
        Experiment experiment = scenario.ReadSampling(ReadExperiment(scenario, scenario.ReadLinkWithCodes()));
        Sweep sweep = scenario.ReadSweep(experiment.Link, experiment.CodeRate);
        RunPlan plan = new(
            experiment,
            sweep,
            ReadStoppingRule(scenario, experiment, sweep),
            scenario.ReadSeed(),
            scenario.Get(Keys.Threads, Environment.ProcessorCount),
            ReadDetectors(scenario, experiment));

        // A trial checks the size of a block.
        experiment.CreateTrial().Dispose();
        return plan;
    }

    /// <summary>The link, and the code if there is one.</summary>
    public static Experiment ReadExperiment(this ScenarioReader scenario) => ReadExperiment(scenario, scenario.ReadLink());

    public static long ReadSeed(this ScenarioReader scenario) => scenario.Get(Keys.Seed, 1);

    private static Experiment ReadExperiment(ScenarioReader scenario, Link link)
    {
        LdpcCode? code = scenario.ReadCode();
        link = scenario.ReadCoherence(link, code).WithNote(code?.Reading is { } reading ? $"The code file was read as {reading}." : null);
        bool perIteration = scenario.Get(Keys.PerIteration, false);
        if (code is null)
        {
            return RedrawnExperiment.IfNeeded(link, drawn => new UncodedExperiment(drawn, perIteration));
        }

        int decoderIterations = scenario.Get(Keys.DecoderIterations, LdpcDecoder.DefaultIterations);
        int outerIterations = scenario.Get(Keys.OuterIterations, 1);
        return RedrawnExperiment.IfNeeded(
            link, drawn => new CodedExperiment(drawn, code, decoderIterations, outerIterations, perIteration));
    }

    private static StoppingRule ReadStoppingRule(ScenarioReader scenario, Experiment experiment, Sweep sweep)
    {
        double bitsPerFrame = (double)experiment.BitsPerSample / experiment.FramesPerSample;
        long frames = scenario.Get(Keys.Frames, (long)Math.Pow(10, Math.Round(Math.Log10(UsualBits / bitsPerFrame))));

        // Weights differ, so a number of errors says little about the precision.
        bool byWidth = experiment.IsWeighted && !scenario.Has(Keys.Errors);
        return new(
            experiment,
            (frames + experiment.FramesPerSample - 1) / experiment.FramesPerSample,
            scenario.Get(Keys.Errors, byWidth ? 0 : UsualErrors),
            scenario.Get(Keys.RelativeWidth, byWidth ? UsualWeightedWidth : 0),
            scenario.Get(Keys.BerFloor, experiment.IsWeighted && sweep.IsAutomatic ? Waterfall.UsualFloor : 0),
            scenario.Get(Keys.TimeLimit, 0));
    }

    /// <summary>Those that the key names, and then the user's own.</summary>
    private static PlannedDetector[] ReadDetectors(ScenarioReader scenario, Experiment experiment)
    {
        DetectorOptions options = scenario.ReadDetectorOptions();
        PlannedDetector[] named = [.. scenario.Get(Keys.Detector, scenario.CustomDetectors.Count > 0 ? [] : ["auto"])
            .Select(name => PlannedDetector.Of(name, link => link.CreateReceiver(name, options), experiment))];
        if (options.Iterations is null && named.DistinctBy(detector => detector.Iterations).Count() == 1)
        {
            scenario.Record(Keys.Iterations, named[0].Iterations);
        }

        return [.. named, .. scenario.CustomDetectors
            .Select(custom => PlannedDetector.Of(custom.Name, link => link.CreateReceiver(custom), experiment))];
    }
}
