using NmaDetect.Simulation.Files;

namespace NmaDetect.Example;

/// <summary>The BER of your codebook in Rayleigh fading.</summary>
internal static class First
{
    public static void Run(string path)
    {
        Codebook codebook = CodebookFile.Load(path);
        Transmitter transmitter = new(codebook);
        using Detector detector = new(DetectorKind.Mpa, codebook);
        (Random random, int frames, float n0) = (new(1), 100_000, 0.05f);
        byte[] bits = random.GetItems<byte>([0, 1], frames * detector.BitsPerFrame);
        int[] symbols = new int[frames * codebook.Graph.Users];
        transmitter.ToSymbols(bits, symbols);
        ComplexF[] h = Gaussian.Draw(random, frames * detector.GainsPerFrame, variance: 1);
        ComplexF[] y = Gaussian.Draw(random, frames * detector.ObservationsPerFrame, n0);
        transmitter.AddSignal(symbols, h, y);
        float[] llr = new float[bits.Length];
        detector.Detect(h, y, n0, llr);
        Console.WriteLine($"BER {llr.Zip(bits, (value, bit) => (value < 0 ? 1 : 0) ^ bit).Average()}");
    }
}
