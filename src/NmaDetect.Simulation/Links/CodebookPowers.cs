using System.Numerics;
using MathNet.Numerics;

namespace NmaDetect.Simulation.Links;

/// <summary>The mean energies that a codebook sends, with equally likely codewords.</summary>
internal static class CodebookPowers
{
    /// <summary>That of a whole codeword, averaged over the users.</summary>
    public static double MeanEnergy(this Codebook codebook) => Enumerable.Range(0, codebook.Graph.Users).Average(codebook.EnergyOf);

    /// <summary>The codebook with each user's power changed by its own number of dB.</summary>
    public static Codebook WithUserPowers(this Codebook codebook, IReadOnlyList<double> decibels)
    {
        List<ComplexF> values = new(codebook.Values.Length);
        for (int edge = 0; edge < codebook.Graph.Edges; edge++)
        {
            double amplitude = Math.Pow(10, decibels[codebook.Graph.UserOf(edge)] / 20);
            values.AddRange(codebook.ValuesOn(edge).ToArray().Select(value => (ComplexF)((Complex)value * amplitude)));
        }

        return new(codebook.Graph, codebook.Codewords, codebook.TransmitAntennas, codebook.Slots, [.. values]);
    }

    /// <summary>The energy that the users of a resource send in a slot, over all their antennas.</summary>
    /// <param name="codebook">What they send.</param>
    /// <param name="resource">Where.</param>
    /// <param name="groupOf">Of a user. Users of one group are summed before they are sent, so their mean codewords add up.</param>
    public static double PowerOn(this Codebook codebook, int resource, Func<int, int> groupOf) => codebook.Graph.EdgesOn(resource).ToArray()
        .GroupBy(edge => groupOf(codebook.Graph.UserOf(edge)))
        .Sum(edges => Enumerable.Range(0, codebook.TransmitAntennas * codebook.Slots).Sum(entry => PowerOfSum(codebook, edges, entry)))
        / codebook.Slots;

    /// <summary>E|Σ x|² = |Σ E x|² + Σ Var x, for one antenna and slot of independent users.</summary>
    private static double PowerOfSum(Codebook codebook, IEnumerable<int> edges, int entry)
    {
        (Complex meanOfSum, double variance) = (0, 0);
        foreach (int edge in edges)
        {
            (Complex mean, double power) = (0, 0);
            for (int codeword = 0; codeword < codebook.Codewords; codeword++)
            {
                Complex value = codebook.Codeword(edge, codeword)[entry];
                (mean, power) = (mean + (value / codebook.Codewords), power + (value.MagnitudeSquared() / codebook.Codewords));
            }

            (meanOfSum, variance) = (meanOfSum + mean, variance + power - mean.MagnitudeSquared());
        }

        return meanOfSum.MagnitudeSquared() + variance;
    }
}
