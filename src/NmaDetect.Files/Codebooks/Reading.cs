using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace NmaDetect.Simulation.Files;

/// <summary>An array taken in one axis order, and how much like a codebook it then looks.</summary>
internal sealed class Reading
{
    public Reading(AxisOrder order, ComplexF[] values)
    {
        Order = order;
        ComplexF[] dense = order.Apply(values);
        (int users, int codewords, int resources) = (order.Shape[0], order.Shape[1], order.Shape[2]);
        int size = order.Shape[3] * order.Shape[4], perCodeword = resources * size;
        HashSet<string> patterns = [];
        HashSet<int> degrees = [];
        double energy = 0, energyOfMeans = 0;
        for (int user = 0; user < users; user++)
        {
            ReadOnlySpan<ComplexF> own = dense.AsSpan(user * codewords * perCodeword, codewords * perCodeword);
            char[] pattern = new char[resources];
            for (int resource = 0; resource < resources; resource++)
            {
                int silent = 0;
                for (int codeword = 0; codeword < codewords; codeword++)
                {
                    silent += own.Slice((codeword * perCodeword) + (resource * size), size).ContainsAnyExcept(default(ComplexF)) ? 0 : 1;
                }

                pattern[resource] = silent == codewords ? '0' : '1';
                StrayZeros += silent % codewords;
            }

            patterns.Add(new(pattern));
            degrees.Add(pattern.AsSpan().Count('1'));
            HasDistinctCodewords &= AreDistinct(own, codewords);
            AddEnergies(own, codewords, ref energy, ref energyOfMeans);
        }

        HasSilentUser = degrees.Contains(0);
        IsRegular = degrees.Count == 1;
        IsSparse = patterns.Count > 1 && StrayZeros * 4 < dense.Length;
        HasDistinctPatterns = patterns.Count == users;

        // The mean of M random values has 1/M of their energy; that of a codebook has next to none.
        HasZeroMean = energyOfMeans < 0.05 * energy / codewords;
    }

    public AxisOrder Order { get; }

    public bool HasSilentUser { get; }

    /// <summary>Zeros on resources that their user sends on. The right order has none, or a constellation's origin.</summary>
    public int StrayZeros { get; }

    public bool HasDistinctCodewords { get; } = true;

    public bool IsOverloaded => Order.Shape[0] >= Order.Shape[2];

    /// <summary>Whether all users send on the same number of resources.</summary>
    public bool IsRegular { get; }

    /// <summary>Whether the zeros form a graph in which users differ.</summary>
    public bool IsSparse { get; }

    /// <summary>Whether no two users have the same resources.</summary>
    public bool HasDistinctPatterns { get; }

    public bool HasZeroMean { get; }

    /// <summary>Whether it has every mark of a sparse codebook, which no channel, signal or graph in a workspace has.</summary>
    public bool IsConvincing => IsSparse && HasZeroMean && HasDistinctCodewords && Order.Shape[0] > Order.Shape[2];

    /// <summary>The readings that remain plausible. Each test is applied only if some reading passes it.</summary>
    public static Reading[] Best(IEnumerable<Reading> readings)
    {
        Reading[] left = [.. readings.Where(reading => !reading.HasSilentUser)];
        int fewest = left.Select(reading => reading.StrayZeros).DefaultIfEmpty().Min();
        Predicate<Reading>[] tests =
        [
            reading => reading.StrayZeros == fewest,
            reading => reading.HasDistinctCodewords,
            reading => reading.IsOverloaded,

            // Only the graph can tell where one user's block of a table ends.
            reading => reading.Order.IsFolded && reading.IsSparse && reading.IsRegular && reading.HasDistinctPatterns,
            reading => reading.HasZeroMean,
        ];
        return tests.Aggregate(left, (kept, test) => Array.Exists(kept, test) ? Array.FindAll(kept, test) : kept);
    }

    private static bool AreDistinct(ReadOnlySpan<ComplexF> values, int codewords)
    {
        HashSet<string> seen = [];
        for (int codeword = 0, length = values.Length / codewords; codeword < codewords; codeword++)
        {
            // Adding zero turns −0 into 0, so that equal codewords have equal bytes.
            float[] parts = MemoryMarshal.Cast<ComplexF, float>(values.Slice(codeword * length, length)).ToArray();
            TensorPrimitives.Add(parts, 0f, parts);
            if (!seen.Add(new(MemoryMarshal.Cast<float, char>(parts))))
            {
                return false;
            }
        }

        return true;
    }

    private static void AddEnergies(ReadOnlySpan<ComplexF> values, int codewords, ref double energy, ref double energyOfMeans)
    {
        for (int position = 0, length = values.Length / codewords; position < length; position++)
        {
            Complex sum = 0;
            for (int codeword = 0; codeword < codewords; codeword++)
            {
                Complex value = values[(codeword * length) + position];
                sum += value;
                energy += (value * Complex.Conjugate(value)).Real;
            }

            energyOfMeans += (sum * Complex.Conjugate(sum)).Real / codewords;
        }
    }
}
