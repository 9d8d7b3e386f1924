namespace NmaDetect.Tests.Support;

/// <summary>Room for every output of a detector's call.</summary>
internal sealed class Outputs(Frames frames, Detector detector)
{
    public float[] Llr { get; } = new float[frames.Count * detector.BitsPerFrame];

    public int[] Symbols { get; } = new int[frames.Sent.Length];

    public float[] Posteriors { get; } = new float[frames.Sent.Length * frames.Codebook.Codewords];

    public int[] History { get; } = new int[frames.Sent.Length * detector.Iterations];

    public void Fill(Frames from, Detector by) =>
        by.Detect(from.Gains, from.Observations, from.N0, from.Priors, Llr, Symbols, Posteriors, History);
}
