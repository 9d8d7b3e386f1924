using System.Numerics;
using NmaDetect.Schemes;

namespace NmaDetect;

/// <summary>The codebooks of the schemes in the papers, on any graph. A user sends unit mean energy per slot.</summary>
/// <remarks>Antenna bits lead a codeword's label, and QAM is Gray-labelled.</remarks>
public static class Codebooks
{
    private const string FewerCodewords = "Use a lower order or fewer antennas.";

    private delegate void CodewordWriter(int edge, int codeword, Span<Complex> matrix);

    /// <summary>Writes what the active antennas send for the labels of some symbols, as [active antennas, Z].</summary>
    private delegate void BlockWriter(int edge, ReadOnlySpan<int> symbols, Span<Complex> rows);

    /// <summary>
    /// The SCMA codebook for 6 users on 4 resources, with 4 codewords each, that Huawei published for the 1st 5G Algorithm
    /// Innovation Competition (2015).
    /// </summary>
    public static Codebook Competition()
    {
        // Codewords 0 and 1 of the five constellations in use; codewords 2 and 3 are their negatives in reverse order.
        Complex[] a = [new(-0.1815, -0.1318), new(-0.6351, -0.4615)], b = [0.7851, -0.2243];
        Complex[] c = [new(-0.6351, 0.4615), new(0.1815, -0.1318)], d = [new(0.1392, -0.1759), new(0.4873, -0.6156)];
        Complex[] e = [new(-0.0055, -0.2242), new(-0.0193, -0.7848)];
        Complex[][] onEdges = [a, b, b, a, c, d, b, e, e, c, b, d];
        FactorGraph graph = new(4, [[1, 3], [0, 2], [0, 1], [2, 3], [0, 3], [1, 2]]);
        Codebook published = Build(graph, 4, 1, 1, (edge, codeword, matrix) =>
            matrix[0] = codeword < 2 ? onEdges[edge][codeword] : -onEdges[edge][3 - codeword]);
        return published.Scaled(1 / Math.Sqrt(Enumerable.Range(0, graph.Users).Average(published.EnergyOf)));
    }

    /// <summary>SCMA: one multi-dimensional mother constellation, turned by another angle for each user of a resource.</summary>
    /// <param name="graph">Which user sends on which resource.</param>
    /// <param name="codewords">M: 2, 4, 8 or 16.</param>
    public static Codebook Scma(FactorGraph graph, int codewords = 4)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return FromMother(graph, MotherConstellation.Build(codewords), Constellation.Rectangular(codewords));
    }

    /// <summary>SM-SCDMA: a QAM symbol from one of T antennas, spread sparsely. M = T × order.</summary>
    /// <param name="graph">Which user sends on which resource.</param>
    /// <param name="transmitAntennas">T, a power of two. With 1 this is plain sparse CDMA.</param>
    /// <param name="order">The QAM order. With 1 this is space-shift keying.</param>
    /// <param name="spreading">The kind of spreading values.</param>
    public static Codebook SpatialModulation(FactorGraph graph, int transmitAntennas, int order, Spreading spreading = Spreading.Real) =>
        OnOneAntenna(graph, transmitAntennas, Constellation.Rectangular(order), spreading);

    /// <summary>STC/GSM-SCDMA: Alamouti's code on a pair of antennas that bits choose, spread sparsely. M = pairs × order².</summary>
    /// <param name="graph">Which user sends on which resource.</param>
    /// <param name="transmitAntennas">T, from 2 up: 2, 4, 6 and 7 give 1, 4, 8 and 16 pairs.</param>
    /// <param name="order">The QAM order of each of the two symbols.</param>
    /// <param name="spreading">The kind of spreading values.</param>
    public static Codebook StcGsm(FactorGraph graph, int transmitAntennas, int order, Spreading spreading = Spreading.Real) =>
        SpaceTimeCoded(graph, transmitAntennas, Constellation.Rectangular(order), spreading, OrthogonalDesign.Alamouti);

    /// <summary>
    /// GSM/SSTFS: as <see cref="StcGsm"/>, with the two slots mixed by the Walsh codes [1, 1] and [1, −1]. With 2 antennas this is
    /// SSTFS without GSM.
    /// </summary>
    /// <inheritdoc cref="StcGsm" path="/param"/>
    public static Codebook Sstfs(FactorGraph graph, int transmitAntennas, int order, Spreading spreading = Spreading.Real) =>
        WalshMixed(graph, transmitAntennas, Constellation.Rectangular(order), spreading);

    /// <summary>SM-SCMA: an SCMA codeword from one of T antennas. It keeps the energy of the SCMA codebook.</summary>
    /// <param name="scma">A codebook for one antenna and one slot.</param>
    /// <param name="transmitAntennas">T, a power of two.</param>
    public static Codebook SmScma(Codebook scma, int transmitAntennas)
    {
        int order = OrderOf(scma);
        return Build(scma.Graph, SelectableAntennas(transmitAntennas) * order, transmitAntennas, 1, (edge, codeword, matrix) =>
            matrix[codeword / order] = scma.Codeword(edge, codeword % order)[0]);
    }

    /// <summary>GSM on MIMO-SCMA: two SCMA codewords at once, at half the energy each, from a pair of antennas that bits choose.</summary>
    /// <param name="scma">A codebook for one antenna and one slot.</param>
    /// <param name="transmitAntennas">T, from 2 up.</param>
    public static Codebook GsmScma(Codebook scma, int transmitAntennas)
    {
        int order = OrderOf(scma);
        return OnSets(scma.Graph, transmitAntennas, order, (Antennas: 2, Symbols: 2, Slots: 1), (edge, symbols, rows) =>
        {
            rows[0] = (Complex)scma.Codeword(edge, symbols[0])[0] / Math.Sqrt(2);
            rows[1] = (Complex)scma.Codeword(edge, symbols[1])[0] / Math.Sqrt(2);
        });
    }

    /// <summary>STBC-SCMA: Alamouti's code on two SCMA codewords, from 2 antennas. A slot has the energy of one SCMA codeword.</summary>
    /// <param name="scma">A codebook for one antenna and one slot.</param>
    public static Codebook StbcScma(Codebook scma)
    {
        int order = OrderOf(scma);
        return OnSets(scma.Graph, 2, order, (Antennas: 2, Symbols: 2, Slots: 2), (edge, symbols, rows) =>
            OrthogonalDesign.Alamouti.Write([scma.Codeword(edge, symbols[0])[0], scma.Codeword(edge, symbols[1])[0]], Complex.One, rows));
    }

    /// <summary><see cref="Scma"/> with any mother constellation.</summary>
    /// <param name="graph">Which user sends on which resource.</param>
    /// <param name="mother">The points, as [dimensions][M]. A user's resources take the dimensions in turn.</param>
    /// <param name="projection">The points whose sums the angles keep apart: by default, those of the first dimension.</param>
    internal static Codebook FromMother(FactorGraph graph, Complex[][] mother, Constellation? projection = null)
    {
        Complex[] signatures = Signatures.Of(graph, Spreading.Rotated, projection ?? new(mother[0], Turns: 2));
        return Build(graph, mother[0].Length, 1, 1, (edge, codeword, matrix) =>
            matrix[0] = signatures[edge] * mother[(edge - graph.FirstEdgeOf(graph.UserOf(edge))) % mother.Length][codeword]);
    }

    /// <summary><see cref="SpatialModulation"/> with any constellation.</summary>
    internal static Codebook OnOneAntenna(FactorGraph graph, int transmitAntennas, Constellation constellation, Spreading spreading)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return Spread(graph, Signatures.Of(graph, spreading, constellation), constellation.Points, transmitAntennas);
    }

    /// <summary>A symbol from one of T antennas, times the signature of each edge.</summary>
    internal static Codebook Spread(FactorGraph graph, Complex[] signatures, Complex[] points, int transmitAntennas) =>
        Build(graph, SelectableAntennas(transmitAntennas) * points.Length, transmitAntennas, 1, (edge, codeword, matrix) =>
            matrix[codeword / points.Length] = signatures[edge] * points[codeword % points.Length]);

    /// <summary><see cref="StcGsm"/> with any constellation and any code, as (2) of its paper allows.</summary>
    internal static Codebook SpaceTimeCoded(
        FactorGraph graph, int transmitAntennas, Constellation constellation, Spreading spreading, OrthogonalDesign code)
    {
        ArgumentNullException.ThrowIfNull(graph);
        Complex[] points = constellation.Points, signatures = Signatures.Of(graph, spreading, constellation);
        Complex[] chosen = new Complex[code.Symbols];
        return OnSets(graph, transmitAntennas, points.Length, (code.Antennas, code.Symbols, code.Slots), (edge, symbols, rows) =>
        {
            for (int symbol = 0; symbol < chosen.Length; symbol++)
            {
                chosen[symbol] = points[symbols[symbol]];
            }

            code.Write(chosen, signatures[edge], rows);
        });
    }

    /// <summary><see cref="Sstfs"/> with any constellation.</summary>
    internal static Codebook WalshMixed(FactorGraph graph, int transmitAntennas, Constellation constellation, Spreading spreading)
    {
        ArgumentNullException.ThrowIfNull(graph);
        Complex[] points = constellation.Points, signatures = Signatures.Of(graph, spreading, constellation);
        return OnSets(graph, transmitAntennas, points.Length, (Antennas: 2, Symbols: 2, Slots: 2), (edge, symbols, rows) =>
        {
            // Equations (13) and (14) of Liu, Yang and Hanzo, "Sparse Space-Time-Frequency-Domain Spreading".
            OrthogonalDesign.Alamouti.Write([points[symbols[0]], points[symbols[1]]], signatures[edge] / Math.Sqrt(2), rows);
            (rows[0], rows[1]) = (rows[0] + rows[1], rows[0] - rows[1]);
            (rows[2], rows[3]) = (rows[2] + rows[3], rows[2] - rows[3]);
        });
    }

    /// <summary>Spatial multiplexing: each antenna sends its own SCMA codeword, at 1/T of the energy. Antenna 0's bits lead.</summary>
    /// <param name="scma">A codebook for one antenna and one slot.</param>
    /// <param name="transmitAntennas">T.</param>
    internal static Codebook MultiplexedScma(Codebook scma, int transmitAntennas)
    {
        int order = OrderOf(scma), bits = scma.BitsPerCodeword;
        Limits.Check(
            (long)transmitAntennas * bits, BitOperations.Log2(Limits.Codewords), "bits of a user (antennas × log₂ order)",
            "Use a lower order or fewer antennas.");
        return Build(scma.Graph, 1 << (transmitAntennas * bits), transmitAntennas, 1, (edge, codeword, matrix) =>
        {
            for (int antenna = transmitAntennas - 1; antenna >= 0; antenna--, codeword /= order)
            {
                matrix[antenna] = (Complex)scma.Codeword(edge, codeword % order)[0] / Math.Sqrt(transmitAntennas);
            }
        });
    }

    /// <summary>A codebook whose label is a set of active antennas and then the symbols of a block.</summary>
    private static Codebook OnSets(
        FactorGraph graph, int transmitAntennas, int order, (int Antennas, int Symbols, int Slots) block, BlockWriter write)
    {
        long count = AntennaSets.Count(transmitAntennas, block.Antennas) * (long)BigInteger.Pow(order, block.Symbols);
        int codewords = Limits.Check(count, Limits.Codewords, "codewords", FewerCodewords), slots = block.Slots;
        int[][] sets = AntennaSets.For(transmitAntennas, block.Antennas);
        int[] symbols = new int[block.Symbols];
        Complex[] rows = new Complex[block.Antennas * slots];
        return Build(graph, codewords, transmitAntennas, slots, (edge, label, matrix) =>
        {
            for (int symbol = symbols.Length - 1; symbol >= 0; symbol--)
            {
                (label, symbols[symbol]) = Math.DivRem(label, order);
            }

            write(edge, symbols, rows);
            for (int row = 0; row < block.Antennas; row++)
            {
                rows.AsSpan(row * slots, slots).CopyTo(matrix[(sets[label][row] * slots)..]);
            }
        });
    }

    private static int OrderOf(Codebook scma)
    {
        ArgumentNullException.ThrowIfNull(scma);
        return scma is { TransmitAntennas: 1, Slots: 1 }
            ? scma.Codewords
            : throw new ArgumentException(
                $"An SCMA codebook has one antenna and one slot, not {scma.TransmitAntennas} and {scma.Slots}.", nameof(scma));
    }

    private static int SelectableAntennas(int transmitAntennas) => BitOperations.IsPow2(transmitAntennas)
        ? Limits.Check(transmitAntennas, Limits.TransmitAntennas, nameof(transmitAntennas))
        : throw new ArgumentException(
            $"Bits choose the antenna, so the transmit antennas must be a power of two, not {transmitAntennas}.", nameof(transmitAntennas));

    private static Codebook Build(FactorGraph graph, int codewords, int transmitAntennas, int slots, CodewordWriter write)
    {
        if (codewords == 1)
        {
            throw new ArgumentException("With order 1 and no choice of antennas, a codeword carries no bits. Raise one of the two.");
        }

        Limits.Check(codewords, Limits.Codewords, nameof(codewords), FewerCodewords);
        ComplexF[] values = new ComplexF[Codebook.CheckSize(graph, codewords, transmitAntennas, slots)];
        Span<Complex> matrix = stackalloc Complex[transmitAntennas * slots];
        for (int index = 0; index < graph.Edges * codewords; index++)
        {
            matrix.Clear();
            write(index / codewords, index % codewords, matrix);
            for (int entry = 0; entry < matrix.Length; entry++)
            {
                values[(index * matrix.Length) + entry] = (ComplexF)matrix[entry];
            }
        }

        return new(graph, codewords, transmitAntennas, slots, values);
    }
}
