namespace NmaDetect.Simulation.Coding;

/// <summary>A binary code given by its sparse parity checks, with a systematic encoder. Immutable; threads may share one.</summary>
/// <remarks>A bit is a byte that holds 0 or 1.</remarks>
public sealed class LdpcCode
{
    private readonly SystematicEncoder _encoder;

    /// <summary>Builds a code from its parity checks. They may depend on one another.</summary>
    /// <param name="length">n, the bits of a codeword.</param>
    /// <param name="checks">For each check, the bits that must add up to zero, counted from 0.</param>
    public LdpcCode(int length, IReadOnlyList<IReadOnlyList<int>> checks)
        : this(new ParityChecks(length, checks ?? throw new ArgumentNullException(nameof(checks))))
    {
    }

    /// <summary>A code of which only some columns are sent; null sends all.</summary>
    internal LdpcCode(ParityChecks checks, int[]? sentColumns = null)
    {
        Checks = checks;
        SentColumns = sentColumns ?? [.. Enumerable.Range(0, checks.Columns)];
        _encoder = new(checks);
        if (InformationBits == 0 || InformationBits > Length)
        {
            throw new ArgumentException(
                $"The checks leave {InformationBits} information bits in {Length} sent bits; a code needs a rate above 0 and at most 1.");
        }
    }

    /// <summary>n, the bits that are sent for one block. Punctured bits do not count.</summary>
    public int Length => SentColumns.Length;

    /// <summary>k, the columns of the parity-check matrix less its rank.</summary>
    public int InformationBits => InformationColumns.Length;

    /// <summary>k / n.</summary>
    public double Rate => (double)InformationBits / Length;

    /// <summary>How its file was understood, in words that follow "read as"; null for a code from no file.</summary>
    internal string? Reading { get; init; }

    internal ParityChecks Checks { get; }

    internal int[] SentColumns { get; }

    internal int[] InformationColumns => _encoder.InformationColumns;

    /// <summary>The rate-1/2 code of IEEE 802.11n. The information bits are the first half of a codeword.</summary>
    /// <param name="length">648, 1296 or 1944.</param>
    public static LdpcCode Ieee80211n(int length) => new(WiFiCodes.Checks(length));

    /// <summary>
    /// Reads a parity-check matrix from an alist, index lists, a QC file in AFF3CT's layout or a table of 0 and 1, or from the one
    /// matrix of 0 and 1 (or the one named H) in a MAT-file, a NumPy file or MATLAB source.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, holds no such code, or could mean more than one.</exception>
    public static LdpcCode Load(string path) => CodeFile.Read(path);

    /// <summary>Reads a quasi-cyclic code from a base matrix with no header, as text or as an array.</summary>
    /// <param name="path">A table of shifts: -1 is a zero block, and s the identity with its columns rotated right by s.</param>
    /// <param name="lifting">The side of a block. Every shift must lie below it.</param>
    /// <exception cref="InputException">The file cannot be read, or holds no base matrix for this lifting size.</exception>
    public static LdpcCode Load(string path, int lifting)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(lifting, 1);
        return CodeFile.Read(path, lifting);
    }

    /// <summary>Encodes any number of blocks, and allocates nothing.</summary>
    /// <param name="information">The information bits, as [blocks, k].</param>
    /// <param name="coded">Receives the codewords, as [blocks, n].</param>
    public void Encode(ReadOnlySpan<byte> information, Span<byte> coded)
    {
        int blocks = BlockChecks.Count(information.Length, InformationBits, nameof(information));
        BlockChecks.Length(coded.Length, blocks, Length, nameof(coded));
        BlockChecks.Apart(information, coded, nameof(coded));
        if (information.IndexOfAnyExceptInRange<byte>(0, 1) is >= 0 and int wrong)
        {
            throw new ArgumentException($"information[{wrong}] is {information[wrong]}; a bit is 0 or 1.", nameof(information));
        }

        Span<ulong> packed = stackalloc ulong[_encoder.Words];
        for (int block = 0; block < blocks; block++)
        {
            _encoder.Encode(information.Slice(block * InformationBits, InformationBits), packed);
            Span<byte> codeword = coded.Slice(block * Length, Length);
            for (int bit = 0; bit < codeword.Length; bit++)
            {
                codeword[bit] = SystematicEncoder.Bit(packed, SentColumns[bit]);
            }
        }
    }
}
