using System.Numerics;

namespace NmaDetect.Schemes;

/// <summary>
/// An orthogonal space-time block code: whatever the symbols, the rows of its antennas are orthogonal and have equal energies.
/// Two antennas have Alamouti's code. Three and four have the design of rate 3/4, with 3 symbols in 4 slots.
/// </summary>
/// <param name="Antennas">The active antennas, from 2 to <see cref="MostAntennas"/>.</param>
internal sealed record OrthogonalDesign(int Antennas)
{
    public const int MostAntennas = 4;

    public static OrthogonalDesign Alamouti { get; } = new(2);

    public int Symbols => Antennas == 2 ? 2 : 3;

    public int Slots => Antennas == 2 ? 2 : 4;

    /// <summary>The code times a spreading value, as [antenna, slot]. Symbols of unit energy give unit mean energy per slot.</summary>
    public void Write(ReadOnlySpan<Complex> symbols, Complex signature, Span<Complex> rows)
    {
        Complex scale = signature / Math.Sqrt((double)Antennas * Symbols / Slots);
        (Complex a, Complex b, Complex c) = (symbols[0], symbols[1], Symbols > 2 ? symbols[2] : 0);
        (Complex aStar, Complex bStar, Complex cStar) = (Complex.Conjugate(a), Complex.Conjugate(b), Complex.Conjugate(c));

        // The top left corner is Alamouti's code, (1) of the STC/GSM-SCDMA paper.
        ReadOnlySpan<Complex> design =
        [
            scale * a, -scale * bStar, -scale * cStar, 0,
            scale * b, scale * aStar, 0, -scale * cStar,
            scale * c, 0, scale * aStar, scale * bStar,
            0, scale * c, -scale * b, scale * a,
        ];
        for (int antenna = 0; antenna < Antennas; antenna++)
        {
            design.Slice(antenna * MostAntennas, Slots).CopyTo(rows[(antenna * Slots)..]);
        }
    }
}
