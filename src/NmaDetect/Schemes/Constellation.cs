using System.Numerics;

namespace NmaDetect.Schemes;

/// <summary>The symbols of a scheme that spreads them, at unit mean energy.</summary>
/// <param name="Points">The symbols by label.</param>
/// <param name="Turns">A turn by 2π over this number maps the differences of the symbols onto themselves.</param>
internal sealed record Constellation(Complex[] Points, int Turns)
{
    /// <summary>The shapes. All but the first two have 8 points.</summary>
    public static IReadOnlyList<string> Names => ["qam", "psk", "star", "hollow", "circular"];

    public int Order => Points.Length;

    /// <summary>Whether one symbol is silence, which hides the antennas that send it.</summary>
    public bool HasZero => Points.Contains(Complex.Zero);

    /// <summary>Rectangular QAM, which is square where the order is.</summary>
    public static Constellation Rectangular(int order) => new(Qam.Points(order), int.IsOddInteger(int.Log2(Math.Max(order, 2))) ? 2 : 4);

    /// <summary>
    /// A shape by its name. No labelling of the three shapes of 8 points has a lower union bound, at high SNR and diversity 2, 4 or 8.
    /// </summary>
    public static Constellation Named(string name, int order) => (name, order) switch
    {
        ("qam", _) or ("psk", <= 4) => Rectangular(order),
        ("psk", _) => new(GrayRing([.. Enumerable.Range(0, order).Select(place => OnCircle(1, place, order))]), order),

        // Two squares, 45° apart. Each outer point makes an equilateral triangle with two inner ones.
        ("star", 8) => new(
            GrayRing([.. Enumerable.Range(0, 8).Select(place => OnCircle(place % 2 == 0 ? 1 + Math.Sqrt(3) : Math.Sqrt(2), place, 8))]), 4),
        ("hollow", 8) => new(GrayRing([new(1, 0), new(1, 1), new(0, 1), new(-1, 1), new(-1, 0), new(-1, -1), new(0, -1), new(1, -1)]), 4),
        ("circular", 8) => new(
            Labelled([Complex.Zero, .. Enumerable.Range(0, 7).Select(place => OnCircle(1, place, 7))], [0, 1, 3, 2, 6, 4, 5, 7]), 14),
        _ => throw new ArgumentException($"The constellation {name} has 8 points, not {order}. Give order 8, or use qam or psk."),
    };

    private static Complex OnCircle(double radius, int place, int places) =>
        Complex.FromPolarCoordinates(radius, 2 * Math.PI * place / places);

    /// <summary>Neighbours round the ring differ in one bit.</summary>
    private static Complex[] GrayRing(Complex[] ring) => Labelled(ring, [.. ring.Select((_, place) => place ^ (place >> 1))]);

    private static Complex[] Labelled(Complex[] points, int[] labels)
    {
        double scale = 1 / Math.Sqrt(points.Average(point => point.Magnitude * point.Magnitude));
        return [.. points.Zip(labels).OrderBy(pair => pair.Second).Select(pair => scale * pair.First)];
    }
}
