using System.Numerics;

namespace NmaDetect.Tests.Support;

/// <summary>Frames with a noise variance for each resource or antenna, as [1 or F, N] or [1 or F, N, R].</summary>
internal sealed record ColouredFrames(Frames Frames, float[] N0, bool IsPerAntenna)
{
    public NoiseVariances Variances => IsPerAntenna ? NoiseVariances.PerAntenna(N0) : NoiseVariances.PerResource(N0);

    private int Cells => Frames.Codebook.Graph.Resources * (IsPerAntenna ? Frames.Antennas : 1);

    /// <summary>Adds noise to frames that have none. The variances are asked for by their index.</summary>
    public static ColouredFrames Of(Frames clean, bool isPerAntenna, bool isShared, Func<int, double> variance)
    {
        ColouredFrames frames = new(clean, [], isPerAntenna);
        frames = frames with { N0 = [.. Enumerable.Range(0, frames.Cells * (isShared ? 1 : clean.Count)).Select(i => (float)variance(i))] };
        var noise = RandomModels.Gaussians(new(7), clean.Observations.Length);
        var noisy = clean.Observations.Select((value, i) => (ComplexF)((Complex)value + (noise[i] * Math.Sqrt(frames.OfObservation(i)))));
        return frames with { Frames = clean with { Observations = [.. noisy] } };
    }

    public double VarianceOf(int frame, int resource, int antenna) =>
        N0[((frame * Cells) + (IsPerAntenna ? (resource * Frames.Antennas) + antenna : resource)) % N0.Length];

    /// <summary>The same frames with noise of variance 1, scaled in double precision.</summary>
    public Frames Whitened()
    {
        var (graph, antennas, transmit) = (Frames.Codebook.Graph, Frames.Antennas, Frames.Codebook.TransmitAntennas);
        double OfGain(int row) => VarianceOf(row / antennas / graph.Edges, graph.ResourceOf(row / antennas % graph.Edges), row % antennas);
        return Frames with
        {
            Gains = [.. Frames.Gains.Select((value, index) => (ComplexF)(value / Math.Sqrt(OfGain(index / transmit))))],
            Observations = [.. Frames.Observations.Select((value, index) => (ComplexF)(value / Math.Sqrt(OfObservation(index))))],
            N0 = [1],
        };
    }

    public ColouredFrames Frame(int frame) =>
        new(Frames.Slice(frame, 1), N0.Length == Cells ? N0 : N0[(frame * Cells)..((frame + 1) * Cells)], IsPerAntenna);

    public float[] Detect(DetectorKind kind)
    {
        using var detector = new Detector(kind, Frames.Codebook, Frames.Antennas);
        return Detect(detector);
    }

    public float[] Detect(Detector detector)
    {
        var llr = new float[Frames.Count * detector.BitsPerFrame];
        detector.Detect(Frames.Gains, Frames.Observations, Variances, Frames.Priors, llr);
        return llr;
    }

    /// <summary>
    /// The exact extrinsic LLRs, from all M^K hypotheses in double precision. Without priors they are the LLRs a posteriori.
    /// </summary>
    public double[] ExactExtrinsic(bool sums = true) => [.. Enumerable.Range(0, Frames.Count).SelectMany(frame =>
    {
        int bits = Frames.Codebook.Graph.Users * Frames.Codebook.BitsPerCodeword;
        double[] likelihoods = LogLikelihoods(frame, bits);
        int ValueOf(int word, int bit) => (word >> (bits - 1 - bit)) & 1;
        double Prior(int word, int bit) =>
            Frames.Priors.Length == 0 ? 0 : Math.Min(0, (1 - (2 * ValueOf(word, bit))) * (double)Frames.Priors[(frame * bits) + bit]);
        double Side(int bit, int value)
        {
            var weights = Enumerable.Range(0, 1 << bits).Where(word => ValueOf(word, bit) == value)
                .Select(word => likelihoods[word] + Enumerable.Range(0, bits).Sum(other => other == bit ? 0 : Prior(word, other)));
            return sums ? PlainFrame.LogSum(weights) : weights.Max();
        }

        return Enumerable.Range(0, bits).Select(bit => Side(bit, 0) - Side(bit, 1));
    })];

    private double OfObservation(int index)
    {
        (int row, int resources) = (index / Frames.Codebook.Slots, Frames.Codebook.Graph.Resources);
        return VarianceOf(row / Frames.Antennas / resources, row / Frames.Antennas % resources, row % Frames.Antennas);
    }

    /// <summary>For each word of all users' bits, with the first user's in front.</summary>
    private double[] LogLikelihoods(int frame, int bits)
    {
        var (codebook, graph, samples) = (Frames.Codebook, Frames.Codebook.Graph, Frames.Antennas * Frames.Codebook.Slots);
        Complex[][][] faded = [.. Enumerable.Range(0, graph.Edges)
            .Select(edge => Enumerable.Range(0, codebook.Codewords).Select(codeword => Frames.Faded(frame, edge, codeword)).ToArray())];
        return [.. Enumerable.Range(0, 1 << bits).Select(word => -Enumerable.Range(0, graph.Resources * samples).Sum(index =>
        {
            (int resource, int sample) = Math.DivRem(index, samples);
            Complex residual = Frames.Observations[(frame * graph.Resources * samples) + index];
            foreach (int edge in graph.EdgesOn(resource))
            {
                int later = (graph.Users - 1 - graph.UserOf(edge)) * codebook.BitsPerCodeword;
                residual -= faded[edge][(word >> later) % codebook.Codewords][sample];
            }

            return PlainFrame.Power(residual) / VarianceOf(frame, resource, sample / codebook.Slots);
        }))];
    }
}
