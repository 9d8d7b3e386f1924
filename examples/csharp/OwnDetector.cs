using NmaDetect.Simulation;

namespace NmaDetect.Example;

/// <summary>A detector of your own beside ours: likelihood ascent, which sets one bit at a time to its better value.</summary>
internal sealed class OwnDetector(Transmitter model) : ICustomDetector
{
    public int Iterations => 4;

    public static void Run(string folder)
    {
        Scenario scenario = new Scenario().With("rx", 8).With("detector", "mpa").With("snr", "-6,0").With("frames", 2000)
            .With("out", folder).WithDetector("ascent", (codebook, receiveAntennas) => new OwnDetector(new(codebook, receiveAntennas)));
        foreach (SimulationPoint point in Simulator.Run(scenario))
        {
            Console.WriteLine($"{point.Detector} at {point.SnrDb} dB: {point.BitErrors} bit errors in {point.Frames} frames");
        }
    }

    public void Detect(
        ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> observations, float n0, ReadOnlySpan<float> priorLlr, Span<float> llr)
    {
        for (int frame = 0; frame < llr.Length / model.BitsPerFrame; frame++)
        {
            ComplexF[] h = [.. gains.Slice(frame * model.GainsPerFrame, model.GainsPerFrame)];
            ComplexF[] y = [.. observations.Slice(frame * model.ObservationsPerFrame, model.ObservationsPerFrame)];
            byte[] guess = new byte[model.BitsPerFrame];
            for (int step = 0; step < Iterations * guess.Length; step++)
            {
                int bit = step % guess.Length, index = (frame * guess.Length) + bit;
                float prior = priorLlr.IsEmpty ? 0 : priorLlr[index];
                llr[index] = prior + ((Distance(guess, bit, 1, h, y) - Distance(guess, bit, 0, h, y)) / n0);
                guess[bit] = (byte)(llr[index] < 0 ? 1 : 0);
            }
        }
    }

    /// <summary>The squared distance from y to the signal of the guess, with one bit set to a value.</summary>
    private float Distance(byte[] guess, int bit, byte value, ComplexF[] h, ComplexF[] y)
    {
        (int[] symbols, ComplexF[] signal) = (new int[model.Codebook.Graph.Users], new ComplexF[y.Length]);
        model.ToSymbols([.. guess[..bit], value, .. guess[(bit + 1)..]], symbols);
        model.Transmit(symbols, h, signal);
        return y.Zip(signal, (received, expected) => ComplexF.AbsSquared(received - expected)).Sum();
    }
}
