using NmaDetect.Simulation;

namespace NmaDetect.Example;

/// <summary>The frames of a scenario in a loop of your own. They are those that the simulator runs.</summary>
internal static class SeededFrames
{
    public static void Run()
    {
        FrameSource source = new(new Scenario().With("scheme", "scma").With("snr", "5:5:15"));
        using Detector detector = new(DetectorKind.Mpa, source.Codebook, source.ReceiveAntennas, new() { Iterations = 6 });
        foreach (ResultPoint level in source.Levels)
        {
            SimulatedFrames frames = source.Draw(level, frames: 1024);
            float[] llr = new float[frames.Bits.Length];
            detector.Detect(frames.Gains, frames.Observations, frames.N0, llr);
            Console.WriteLine($"{level.SnrDb} dB: {frames.Bits.Where((bit, i) => bit != (llr[i] < 0 ? 1 : 0)).Count()} bit errors");
        }
    }
}
