using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Simulation;

/// <summary>The seeded frames of a scenario: the very frames that <see cref="Simulator"/> runs. Immutable; threads may share one.</summary>
public sealed class FrameSource
{
    private readonly Experiment _experiment;
    private readonly Sweep _sweep;
    private readonly long _seed;

    /// <summary>Reads the keys of the system, the code, the sweep and the seed.</summary>
    /// <exception cref="InputException">The scenario cannot be used.</exception>
    /// <exception cref="NotSupportedException">The system is past a limit.</exception>
    /// <exception cref="ArgumentException">The scheme has no system of these sizes.</exception>
    public FrameSource(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ScenarioReader reader = new(scenario);
        _experiment = reader.ReadExperiment();
        _sweep = reader.ReadSweep(Link, _experiment.CodeRate);
        _seed = reader.ReadSeed();
    }

    /// <summary>The codebook to build a detector with.</summary>
    public Codebook Codebook => Link.Codebook;

    /// <summary>The R to build it with.</summary>
    public int ReceiveAntennas => Link.ReceiveAntennas;

    /// <summary>The noise levels of <c>snr</c> or <c>ebn0</c>, or else the scheme's usual ones, from the noisiest up.</summary>
    public IReadOnlyList<ResultPoint> Levels => _sweep.Points;

    /// <summary>
    /// The frames that a detector gets for each that is sent. It is 1, but on the 2 × 1 downlinks each user detects on its own, and
    /// with plain QAM each tone on its own.
    /// </summary>
    public int ReceptionsPerFrame => Link.Receptions;

    private Link Link => _experiment.Link;

    /// <summary>Draws a run of frames. A frame depends only on the scenario, the level and its own number.</summary>
    /// <param name="level">One of <see cref="Levels"/>, or a point that the simulator gave for one.</param>
    /// <param name="frames">How many to send. They are made in blocks of up to a few thousand, so ask for many at a time.</param>
    /// <param name="firstFrame">The number of the first, counted from 0.</param>
    /// <exception cref="ArgumentException">The level is none of this scenario's, or a number is out of range.</exception>
    /// <exception cref="NotSupportedException">The frames would be past a limit.</exception>
    public SimulatedFrames Draw(ResultPoint level, int frames, long firstFrame = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(frames);
        ArgumentOutOfRangeException.ThrowIfNegative(firstFrame);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstFrame, RunLimits.Frames);
        level = OwnLevel(level);
        SimulatedFrames drawn = new(Link, frames);
        using Trial trial = _experiment.CreateTrial();
        for (int frame = 0; frame < frames; frame++)
        {
            (long block, long place) = Math.DivRem(firstFrame + frame, _experiment.FramesPerBlock);
            if (frame == 0 || place == 0)
            {
                trial.Transmit(_seed, _sweep.KeyOf(level), block, level.N0);
            }

            Copy(trial, (int)place, drawn, frame);
        }

        drawn.N0 = trial.Block.N0;
        SymbolBits.Unpack(drawn.Symbols, Codebook.BitsPerCodeword, drawn.Bits);
        return drawn;
    }

    private ResultPoint OwnLevel(ResultPoint level)
    {
        ArgumentNullException.ThrowIfNull(level);
        return Levels.FirstOrDefault(own => _sweep.KeyOf(own) == _sweep.KeyOf(level) && Math.Abs((level.N0 / own.N0) - 1) < 1e-9)
            ?? throw new ArgumentException("The level is none of Levels. For another, set snr or ebn0 in the scenario.", nameof(level));
    }

    private void Copy(Trial trial, int place, SimulatedFrames drawn, int frame)
    {
        trial.Block.GainsOf(place, 1).CopyTo(drawn.Gains.AsSpan(frame * Link.GainsPerFrame));
        trial.Block.ObservationsOf(place, 1).CopyTo(drawn.Observations.AsSpan(frame * Link.ObservationsPerFrame));
        ReadOnlySpan<int> sent = trial.Symbols.AsSpan(place * Link.SymbolsPerFrame, Link.SymbolsPerFrame);
        for (int reception = 0; reception < Link.Receptions; reception++)
        {
            Link.SymbolsOf(reception, sent).CopyTo(drawn.Symbols.AsSpan(((frame * Link.Receptions) + reception) * Codebook.Graph.Users));
        }
    }
}
