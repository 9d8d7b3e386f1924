using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Hands each block of a <see cref="RedrawnExperiment"/> to a trial on its own codes, and counts it as one sample.</summary>
internal sealed class RedrawnTrial(RedrawnExperiment experiment) : Trial(experiment)
{
    private Experiment? _drawn;
    private Trial? _trial;

    public override Link Link => _drawn?.Link ?? base.Link;

    public override void Transmit(long seed, long level, long block, double n0)
    {
        // No block has a negative number, so the codes are independent of all frames.
        Random.Restart(seed, level, ~block);
        _trial?.Dispose();
        _drawn = experiment.On((int)(Random.NextUniform() * int.MaxValue));
        _trial = _drawn.CreateTrial();
        _trial.Transmit(seed, level, block, n0);
    }

    public override void Receive(Receiver receiver, int firstSample, int samples, Counts counts)
    {
        Counts ofBlock = counts.Blank();
        _trial!.Receive(receiver, 0, _drawn!.SamplesPerBlock, ofBlock);
        ofBlock.PoolIntoOneSample();
        counts.Add(ofBlock.Values);
    }

    public override void Dispose()
    {
        _trial?.Dispose();
        base.Dispose();
    }

    /// <summary>The trial of each block draws its own.</summary>
    protected override void DrawSymbols(RandomStream random)
    {
    }
}
