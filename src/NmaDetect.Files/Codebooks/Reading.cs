using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace NmaDetect.Simulation.Files;

/// <summary>An array taken in one axis order, and the marks of a codebook that it then has.</summary>
internal sealed class Reading
{
    /// <summary>The relative difference that printing with three decimals leaves between equal energies, or sums.</summary>
    private const double Rounding = 2e-3;

    private readonly int[] _usersOfResources;

    public Reading(AxisOrder order, ComplexF[] values)
    {
        Order = order;
        _usersOfResources = new int[Resources];
        ComplexF[] dense = order.Apply(values);
        int perUser = dense.Length / Users, perCodeword = perUser / Codewords;
        Dictionary<string, int> copies = [];
        HashSet<string> patterns = [];
        double[] energies = new double[Users];
        double energyOfMeans = 0, realMeans = 0;
        for (int user = 0; user < Users; user++)
        {
            ReadOnlySpan<ComplexF> own = dense.AsSpan(user * perUser, perUser);
            patterns.Add(PatternOf(own));
            CollectionsMarshal.GetValueRefOrAddDefault(copies, KeyOf(own), out _)++;
            HasDistinctCodewords = HasDistinctCodewords && AreDistinct(own, perCodeword);
            for (int position = 0; position < perCodeword; position++)
            {
                (Complex sum, double energy, bool isComplex) = AddUp(own, position, perCodeword);
                energies[user] += energy;
                energyOfMeans += (sum * Complex.Conjugate(sum)).Real / Codewords;
                realMeans += energy == 0 ? 0 : isComplex ? 2 : 1;
                SumsToOne &= energy == 0 || Complex.Abs(sum - 1) < Rounding * Codewords;
            }
        }

        int[] degrees = [.. patterns.Select(pattern => pattern.AsSpan().Count('1'))];
        Edges = _usersOfResources.Sum();
        IsBalanced = _usersOfResources.Max() - _usersOfResources.Min() <= 1;
        HasSilentUser = degrees.Contains(0);
        IsRegular = degrees.Min() == degrees.Max();
        IsSpread = degrees.Max() > 1;
        IsSparse = patterns.Count > 1 && StrayZeros * 4L < (long)Users * Codewords * Resources;
        HasDistinctPatterns = patterns.Count == Users;
        Repeats = copies.Values.Min();
        HasEqualEnergies = energies.Max() < energies.Min() * (1 + Rounding);

        // The means of M random values have 1/M of their energy. By Chernoff's bound, n real means have less than a share t of that
        // with a chance below (e·t)^(n/2), which is held to one in a million.
        double share = Math.Min(0.05, Math.Pow(1e-6, 2 / realMeans) / Math.E);
        IsCentred = energyOfMeans < share * energies.Sum() / Codewords;
    }

    public AxisOrder Order { get; }

    public int Users => Order.Shape[0];

    public int Codewords => Order.Shape[1];

    public int Resources => Order.Shape[2];

    /// <summary>The pairs of a user and a resource that it sends on.</summary>
    public int Edges { get; }

    /// <summary>Zeros on resources that their user sends on. The right order has none, or a constellation's origin.</summary>
    public int StrayZeros { get; private set; }

    public bool HasSilentUser { get; }

    public bool HasDistinctCodewords { get; } = true;

    /// <summary>How often at least each user's whole codebook stands in the array.</summary>
    public int Repeats { get; }

    public bool IsOverloaded => Users >= Resources;

    /// <summary>Whether all users send on the same number of resources.</summary>
    public bool IsRegular { get; }

    /// <summary>Whether the resources share the users as evenly as they can.</summary>
    public bool IsBalanced { get; }

    /// <summary>Whether any user sends on more than one resource.</summary>
    public bool IsSpread { get; }

    /// <summary>Whether the zeros form a graph in which users differ.</summary>
    public bool IsSparse { get; }

    /// <summary>Whether no two users have the same resources.</summary>
    public bool HasDistinctPatterns { get; }

    public bool HasEqualEnergies { get; }

    /// <summary>Whether the users spread, and are alike by design: in the number of their resources, or in their energy.</summary>
    public bool HasAlikeUsers => IsSpread && ((IsSparse && IsRegular) || HasEqualEnergies);

    /// <summary>Whether each user's codewords average to zero, far more nearly than random values would.</summary>
    public bool IsCentred { get; }

    /// <summary>Whether the codewords add up to 1 on each resource, as the probabilities of a decoder do.</summary>
    public bool SumsToOne { get; } = true;

    /// <summary>Whether it has the marks of a sparse codebook that no channel, signal or graph in a workspace has.</summary>
    public bool IsConvincing => IsSparse && IsCentred && HasDistinctCodewords;

    /// <summary>Text that is equal for equal values.</summary>
    private static string KeyOf(ReadOnlySpan<ComplexF> values)
    {
        // Adding zero turns −0 into 0.
        float[] parts = MemoryMarshal.Cast<ComplexF, float>(values).ToArray();
        TensorPrimitives.Add(parts, 0f, parts);
        return new(MemoryMarshal.Cast<float, char>(parts));
    }

    private static bool AreDistinct(ReadOnlySpan<ComplexF> own, int perCodeword)
    {
        HashSet<string> seen = [];
        for (int start = 0; start < own.Length; start += perCodeword)
        {
            if (!seen.Add(KeyOf(own.Slice(start, perCodeword))))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Goes through one position of all of a user's codewords.</summary>
    private static (Complex Sum, double Energy, bool IsComplex) AddUp(ReadOnlySpan<ComplexF> own, int position, int perCodeword)
    {
        (Complex sum, double energy, bool isComplex) = (0, 0, false);
        for (int index = position; index < own.Length; index += perCodeword)
        {
            Complex value = own[index];
            sum += value;
            energy += (value * Complex.Conjugate(value)).Real;
            isComplex |= value.Imaginary != 0;
        }

        return (sum, energy, isComplex);
    }

    /// <summary>A user's column of the graph, as 0 and 1. Counts its edges and stray zeros.</summary>
    private string PatternOf(ReadOnlySpan<ComplexF> own)
    {
        int size = own.Length / (Codewords * Resources);
        char[] pattern = new char[Resources];
        for (int resource = 0; resource < Resources; resource++)
        {
            int silent = 0;
            for (int codeword = 0; codeword < Codewords; codeword++)
            {
                silent += own.Slice(((codeword * Resources) + resource) * size, size).ContainsAnyExcept(default(ComplexF)) ? 0 : 1;
            }

            pattern[resource] = silent == Codewords ? '0' : '1';
            _usersOfResources[resource] += silent == Codewords ? 0 : 1;
            StrayZeros += silent % Codewords;
        }

        return new(pattern);
    }
}
