using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Makes the blocks of an experiment and counts their errors. One per thread.</summary>
internal abstract class Trial(Experiment experiment) : IDisposable
{
    /// <summary>The last block, as it was received.</summary>
    public ReceivedBlock Block { get; } = experiment.Link.CreateBlock(experiment.FramesPerBlock);

    /// <summary>What was sent in it, as [F, <see cref="Link.SymbolsPerFrame"/>].</summary>
    public int[] Symbols { get; } = new int[experiment.FramesPerBlock * experiment.Link.SymbolsPerFrame];

    /// <summary>The link that it passed, and whose receivers it needs.</summary>
    public virtual Link Link => experiment.Link;

    protected RandomStream Random { get; } = new();

    /// <summary>Draws the bits of a whole block and sends them over the link. The arguments alone decide its frames.</summary>
    /// <param name="seed">The seed of the run.</param>
    /// <param name="level">The <see cref="Sweep.KeyOf"/> of the noise level.</param>
    /// <param name="block">The number of the block at that level.</param>
    /// <param name="n0">The noise variance.</param>
    public virtual void Transmit(long seed, long level, long block, double n0)
    {
        Random.Restart(seed, level, block);
        Block.Subcarriers?.Choose(Random);
        DrawSymbols(Random);
        Block.Transmit(Symbols, n0, Random);
    }

    /// <summary>Receives a run of the last block's samples, and calls <see cref="Counts.AddErrors"/> for each one with errors.</summary>
    public abstract void Receive(Receiver receiver, int firstSample, int samples, Counts counts);

    public virtual void Dispose()
    {
    }

    /// <summary>Fills <see cref="Symbols"/> from fresh bits.</summary>
    protected abstract void DrawSymbols(RandomStream random);
}
