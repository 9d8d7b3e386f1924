using System.Numerics;

namespace NmaDetect.Detectors.Amp;

/// <summary>The antennas that a codeword switches on. Spatial modulation has one, and names it twice.</summary>
internal readonly record struct AntennaPattern(int First, int Second);

/// <summary>What a codeword consists of: an antenna pattern, and a symbol for each of its antennas. All are indices.</summary>
internal readonly record struct CodewordLabel(int Pattern, int First, int Second);

/// <summary>
/// A codebook as the AMP family needs it: C[k, m, n] = spreading value of (k, n) × a matrix that all users share. That matrix is one
/// symbol on one antenna (Z = 1), or Alamouti's [s₁ −s₂*; s₂ s₁*] on a pair (Z = 2), and every choice of antennas and symbols occurs once.
/// The factors are found from the values, so any labelling, alphabet and antenna table will do.
/// </summary>
internal sealed class CodebookFactors
{
    /// <summary>Relative to an edge's largest value. It admits a codebook that was saved with four decimals.</summary>
    private const double Tolerance = 1e-3;

    private readonly Codebook _codebook;
    private readonly List<AntennaPattern> _patterns = [];
    private readonly List<Complex> _alphabet = [];
    private readonly List<CodewordLabel> _labels = [];
    private readonly List<Complex> _spreading = [];

    private CodebookFactors(Codebook codebook) => _codebook = codebook;

    public bool IsAlamouti => _codebook.Slots == 2;

    /// <summary>The antenna pairs; for spatial modulation, every antenna in order.</summary>
    public IReadOnlyList<AntennaPattern> Patterns => _patterns;

    /// <summary>The symbols; the largest has magnitude 1.</summary>
    public IReadOnlyList<Complex> Alphabet => _alphabet;

    /// <summary>One for each codeword.</summary>
    public IReadOnlyList<CodewordLabel> Labels => _labels;

    /// <summary>One value for each edge.</summary>
    public IReadOnlyList<Complex> Spreading => _spreading;

    /// <summary>The factors, or null if the codebook has none.</summary>
    public static CodebookFactors? Of(Codebook codebook)
    {
        CodebookFactors factors = new(codebook);
        return codebook.Slots <= 2 && factors.ReadLabels() && factors.FitSpreading() ? factors : null;
    }

    /// <summary>Takes the patterns and the alphabet from the strongest edge.</summary>
    private bool ReadLabels()
    {
        int edge = Enumerable.Range(0, _codebook.Graph.Edges).MaxBy(PeakOn), slots = _codebook.Slots;
        double peak = PeakOn(edge);
        Complex unit = peak;
        if (!IsAlamouti)
        {
            _patterns.AddRange(Enumerable.Range(0, _codebook.TransmitAntennas).Select(antenna => new AntennaPattern(antenna, antenna)));
        }

        for (int codeword = 0; codeword < _codebook.Codewords; codeword++)
        {
            ComplexF[] matrix = _codebook.Codeword(edge, codeword).ToArray();
            int[] active = [.. Enumerable.Range(0, _codebook.TransmitAntennas)
                .Where(t => Complex.Abs(matrix[t * slots]) > Tolerance * peak)];
            if (active.Length != slots)
            {
                return false;
            }

            AntennaPattern pattern = new(active[0], active[^1]);
            if (IsAlamouti && codeword == 0)
            {
                // The diagonal is v·s₁ and v·s₁*, so its product has twice the phase of the spreading value v.
                unit = Complex.FromPolarCoordinates(
                    peak, ((Complex)matrix[2 * pattern.First] * matrix[(2 * pattern.Second) + 1]).Phase / 2);
            }

            _labels.Add(new(
                IndexOrAdd(_patterns, pattern, pattern.Equals),
                SymbolIndex(matrix[pattern.First * slots] / unit),
                SymbolIndex(matrix[pattern.Second * slots] / unit)));
        }

        int choices = _patterns.Count * _alphabet.Count * (IsAlamouti ? _alphabet.Count : 1);
        return choices == _codebook.Codewords && _labels.Distinct().Count() == choices;
    }

    /// <summary>Finds each edge's spreading value by least squares, and checks that nothing is left over.</summary>
    private bool FitSpreading()
    {
        Complex[] shared = [.. _labels.SelectMany(SharedMatrix)];
        double energy = shared.Sum(value => value.Magnitude * value.Magnitude);
        for (int edge = 0; edge < _codebook.Graph.Edges; edge++)
        {
            ReadOnlySpan<ComplexF> values = _codebook.ValuesOn(edge);
            Complex spreading = 0;
            for (int index = 0; index < shared.Length; index++)
            {
                spreading += Complex.Conjugate(shared[index]) * values[index] / energy;
            }

            for (int index = 0; index < shared.Length; index++)
            {
                if (Complex.Abs(values[index] - (spreading * shared[index])) > 2 * Tolerance * spreading.Magnitude)
                {
                    return false;
                }
            }

            _spreading.Add(spreading);
        }

        return true;
    }

    private Complex[] SharedMatrix(CodewordLabel label)
    {
        Complex[] matrix = new Complex[_codebook.TransmitAntennas * _codebook.Slots];
        (int first, int second) = _patterns[label.Pattern];
        if (IsAlamouti)
        {
            (matrix[2 * first], matrix[(2 * first) + 1]) = (_alphabet[label.First], -Complex.Conjugate(_alphabet[label.Second]));
            (matrix[2 * second], matrix[(2 * second) + 1]) = (_alphabet[label.Second], Complex.Conjugate(_alphabet[label.First]));
        }
        else
        {
            matrix[first] = _alphabet[label.First];
        }

        return matrix;
    }

    private int SymbolIndex(Complex symbol) => IndexOrAdd(_alphabet, symbol, known => Complex.Abs(known - symbol) <= Tolerance);

    private static int IndexOrAdd<T>(List<T> known, T item, Predicate<T> isSame)
    {
        if (!known.Exists(isSame))
        {
            known.Add(item);
        }

        return known.FindIndex(isSame);
    }

    private double PeakOn(int edge)
    {
        double peak = 0;
        foreach (Complex value in _codebook.ValuesOn(edge))
        {
            peak = Math.Max(peak, value.Magnitude);
        }

        return peak;
    }
}
