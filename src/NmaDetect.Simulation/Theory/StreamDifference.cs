using System.Numerics;

namespace NmaDetect.Simulation.Theory;

/// <summary>A difference of some streams' codewords.</summary>
/// <param name="Tones">Its value on each tone.</param>
/// <param name="Count">How many codewords lie at this difference from the sent one, on average.</param>
/// <param name="BitsTurned">The bits in which they differ from it, summed likewise.</param>
internal readonly record struct StreamDifference(Complex[] Tones, double Count, double BitsTurned)
{
    /// <summary>No bound takes a stream with this many differences, so their list ends here.</summary>
    public const int TooMany = 3000;

    public static StreamDifference operator +(StreamDifference left, StreamDifference right) => new(
        [.. left.Tones.Zip(right.Tones, Complex.Add)],
        left.Count * right.Count,
        (left.BitsTurned * right.Count) + (left.Count * right.BitsTurned));

    /// <summary>The distinct differences of one stream's codewords. A pair counts 1/M, the probability that its first is sent.</summary>
    public static StreamDifference[] Of(Codebook layer, int stream)
    {
        int codewords = layer.Codewords, firstEdge = layer.Graph.FirstEdgeOf(stream);
        int[] tones = layer.Graph.ResourcesOf(stream).ToArray();
        Dictionary<double[], StreamDifference> distinct = new(SameWhenRounded.Instance);
        for (int pair = 0; pair < codewords * codewords && distinct.Count < TooMany; pair++)
        {
            (int sent, int taken) = Math.DivRem(pair, codewords);
            Complex[] values = new Complex[layer.Graph.Resources];
            for (int edge = 0; edge < tones.Length; edge++)
            {
                values[tones[edge]] = (Complex)layer.Codeword(firstEdge + edge, sent)[0] - layer.Codeword(firstEdge + edge, taken)[0];
            }

            double[] key = [.. values.SelectMany(tone => new[] { tone.Real, tone.Imaginary })];
            StreamDifference same = distinct.GetValueOrDefault(key);
            distinct[key] = new(values, same.Count + (1.0 / codewords), same.BitsTurned + ((double)int.PopCount(sent ^ taken) / codewords));
        }

        return [.. distinct.Values];
    }
}
