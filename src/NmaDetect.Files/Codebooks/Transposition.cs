namespace NmaDetect.Simulation.Files;

/// <summary>Tells when an array that is meant to be [K, M, N, T, Z] looks like a codebook with its axes in another order.</summary>
internal static class Transposition
{
    /// <summary>The likely order of the values, last index fastest; null if nothing speaks for another than the given one.</summary>
    public static AxisOrder? Of(ReadOnlySpan<ComplexF> values, int[] shape)
    {
        int[] stored = shape[..Math.Max(3, shape.AsSpan().LastIndexOfAnyExcept(1) + 1)];
        if (values.IsEmpty || values.Length != StoredArray.LengthOf(shape) || values.Length > FileLimits.Values || stored.Length == 5)
        {
            return null;
        }

        ComplexF[] array = [.. values];
        AxisOrder[] orders = AxisOrder.Candidates(stored, isReal: array.All(value => value.Imaginary == 0));
        AxisOrder[] rivals = Array.FindAll(orders[1..], order => order.IsPossible);
        Reading? given = orders[0].IsPossible && rivals.Length > 0 ? new(orders[0], array) : null;
        if (given is { IsConvincing: true, StrayZeros: 0, IsOverloaded: true })
        {
            return null;
        }

        Reading[] best = Rivals.Unbeaten(rivals.Select(order => new Reading(order, array)).Concat(given is null ? [] : [given]));
        return best.Contains(given) ? null : best.FirstOrDefault(rival => IsClearlyBetter(rival, given))?.Order;
    }

    /// <summary>More users than resources is no proof by itself: a dense codebook of few users has that when it is transposed.</summary>
    private static bool IsClearlyBetter(Reading rival, Reading? given) =>
        rival.HasDistinctCodewords && (rival.IsSparse || (rival.IsCentred && given is not { IsCentred: true }));
}
