using System.Diagnostics;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Benchmarks.Accuracy;

/// <summary>Sends the same seeded frames to auto and to mpa, each set up as the simulator does it. It serves one thread.</summary>
internal sealed class PairedRun : IDisposable
{
    private const double LowestSnr = -16, HighestSnr = 48, SnrStep = 4;

    /// <summary>The blocks that look for an SNR are not those that are counted there.</summary>
    private const long SearchSeed = 0;

    /// <summary>An interval from fewer blocks than this does not end a comparison.</summary>
    private const int LeastBlocks = 8;

    private readonly Experiment _experiment;
    private readonly Trial _trial;
    private readonly Receiver _auto, _mpa;
    private readonly long _seed;

    /// <param name="scenario">The system, and any code.</param>
    /// <param name="conditions">Any but the ideal ones need an uplink scheme, which may run as a downlink.</param>
    public PairedRun(Scenario scenario, Conditions conditions)
    {
        ScenarioReader reader = new(scenario);
        Experiment ideal = reader.ReadExperiment();
        Link link = conditions == Conditions.Ideal ? ideal.Link : new ImpairedLink(ideal.Link, conditions);
        _experiment = ideal is CodedExperiment coded
            ? new CodedExperiment(link, coded.Code, coded.DecoderIterations, coded.OuterIterations, countsEachRound: false)
            : new UncodedExperiment(link, perIteration: false);
        (_trial, _seed) = (_experiment.CreateTrial(), reader.ReadSeed());
        (_auto, _mpa) = (link.CreateReceiver("auto", new()), link.CreateReceiver("mpa", new()));
    }

    /// <summary>What auto chose.</summary>
    public string Method => _auto.Method;

    public bool IsCoded => _experiment.CodeBlocksPerSample is not null;

    private long TrialsPerBlock => (long)_experiment.SamplesPerBlock * (_experiment.CodeBlocksPerSample ?? _experiment.BitsPerSample);

    /// <summary>
    /// The lowest SNR at which mpa has about this error rate. If its floor is above that, a point on the way down to the floor, and the
    /// nearer to it the lower the rate.
    /// </summary>
    public double SnrAt(double errorRate)
    {
        List<double> rates = [];
        for (double snr = LowestSnr; snr <= HighestSnr && (rates.Count == 0 || rates[^1] > errorRate); snr += SnrStep)
        {
            rates.Add(RoughRate(snr, errorRate));
        }

        double target = rates[^1] <= errorRate ? errorRate : double.Lerp(rates.Min(), rates.Max(), Math.Sqrt(errorRate));
        double found = LowestSnr + (SnrStep * (rates.FindIndex(rate => rate <= target) - 0.5));
        for (double step = SnrStep / 4; step >= (IsCoded ? 0.0625 : 0.25); step /= 2)
        {
            found += RoughRate(found, target) > target ? step : -step;
        }

        return found;
    }

    /// <summary>Counts errors until the verdict is sharp, or the time is up.</summary>
    public Outcome Compare(double snr, TimeSpan limit)
    {
        long start = Stopwatch.GetTimestamp();
        return Compare(snr, outcome => IsSharp(outcome) || (outcome.Errors.Blocks > 1 && Stopwatch.GetElapsedTime(start) > limit));
    }

    /// <summary>Counts the errors in a number of frames, rounded up to whole blocks.</summary>
    public Outcome Compare(double snr, int frames) => Compare(snr, outcome => outcome.Errors.Blocks * _experiment.FramesPerBlock >= frames);

    public void Dispose()
    {
        _trial.Dispose();
        _auto.Dispose();
        _mpa.Dispose();
    }

    /// <summary>It looks at the width of the interval and not at its place, so stopping favours no verdict.</summary>
    private static bool IsSharp(Outcome outcome) => outcome.Errors.Blocks >= LeastBlocks && outcome.Errors.Blocks % 4 == 0
        && (outcome.HasSlope ? outcome.Loss.Width < Outcome.AllowedLoss / 3 : outcome.Ratio.Width < (Outcome.AllowedRatio - 1) / 3);

    private Outcome Compare(double snr, Func<Outcome, bool> isDone)
    {
        Outcome outcome = new(snr);
        (long autoTicks, long mpaTicks) = (0, 0);
        for (long block = 0; !isDone(outcome); block++)
        {
            Transmit(_seed, block, snr);
            (Counts auto, Counts mpa) = (Receive(_auto, ref autoTicks), Receive(_mpa, ref mpaTicks));
            outcome.Errors.Add(ErrorsOf(auto), ErrorsOf(mpa));
            outcome.Trials += TrialsPerBlock;
            outcome.Events += mpa.FrameErrors;

            // The slope needs fewer blocks than the difference does, and none while there are no errors.
            if (outcome.Events > 0 && (block < LeastBlocks || block % 2 == 0))
            {
                Transmit(_seed, block, snr - Outcome.SlopeStep);
                outcome.Noisier.Add(ErrorsOf(Receive(_mpa)), ErrorsOf(mpa));
            }
        }

        outcome.SpeedUp = (double)mpaTicks / autoTicks;
        return outcome;
    }

    /// <summary>The error rate of mpa, just well enough to tell whether it is above a target.</summary>
    private double RoughRate(double snr, double target)
    {
        (long errors, long trials, int enough) = (0, 0, IsCoded ? 10 : 50);
        for (long block = 0; errors < enough && trials * target < enough; block++)
        {
            Transmit(SearchSeed, block, snr);
            (errors, trials) = (errors + ErrorsOf(Receive(_mpa)), trials + TrialsPerBlock);
        }

        return (double)errors / trials;
    }

    /// <summary>A block has the same bits, gains and shape of noise at every SNR.</summary>
    private void Transmit(long seed, long block, double snr) =>
        _trial.Transmit(seed, level: 0, block, _experiment.Link.EnergyPerSlot / Math.Pow(10, snr / 10));

    private Counts Receive(Receiver receiver, ref long ticks)
    {
        long before = receiver.Ticks;
        Counts counts = Receive(receiver);
        ticks += receiver.Ticks - before;
        return counts;
    }

    private Counts Receive(Receiver receiver)
    {
        Counts counts = new();
        _trial.Receive(receiver, 0, _experiment.SamplesPerBlock, counts);
        return counts;
    }

    private long ErrorsOf(Counts counts) => IsCoded ? counts.FrameErrors : counts.BitErrors;
}
