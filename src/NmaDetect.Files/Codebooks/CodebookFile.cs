namespace NmaDetect.Simulation.Files;

/// <summary>Codebooks in MAT-files (versions 5 to 7.3), NumPy files, AFF3CT's .cb, text tables and MATLAB source.</summary>
public static class CodebookFile
{
    /// <summary>Reads a codebook, unscaled.</summary>
    /// <exception cref="InputException">The file cannot be read, holds no codebook, or can be read in two ways.</exception>
    public static Codebook Load(string path) => Load(path, null, out _);

    /// <summary>Reads a codebook, unscaled, with the variable, axes or labelling that the options give.</summary>
    /// <exception cref="InputException">The file cannot be read, holds no codebook, or can be read in two ways.</exception>
    public static Codebook Load(string path, CodebookFileOptions? options) => Load(path, options, out _);

    /// <summary>Reads a codebook, unscaled, and says in one line which variable and axis order it took.</summary>
    /// <exception cref="InputException">The file cannot be read, holds no codebook, or can be read in two ways.</exception>
    public static Codebook Load(string path, CodebookFileOptions? options, out string assumed)
    {
        options ??= new();
        (Codebook codebook, assumed) = InputFile.Guard(path, () => Find(path, options).Decide());
        assumed += options.LsbFirst ? ", labelled least significant bit first" : "";
        return options.LsbFirst ? WithReversedLabels(codebook) : codebook;
    }

    /// <summary>Writes in the format of the path's extension: .npy, .npz, .mat, .cb, .csv or .m. It reads back exactly.</summary>
    /// <exception cref="InputException">The format is unknown or cannot hold this codebook, or the file cannot be written.</exception>
    public static void Save(string path, Codebook codebook)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(codebook);
        CodebookWriter.Write(path, codebook);
    }

    /// <summary>Reads an array that is in memory already, as if it were a file's only one.</summary>
    internal static Codebook Decide(StoredArray array, CodebookFileOptions options)
    {
        Codebook codebook = new CodebookArray(array, options.Axes).Decide().Codebook;
        return options.LsbFirst ? WithReversedLabels(codebook) : codebook;
    }

    private static CodebookArray Find(string path, CodebookFileOptions options)
    {
        using ArraySet? binary = ArrayFile.TryOpen(path);
        if (binary is not null)
        {
            return CodebookSearch.Find(binary, options);
        }

        TextFile text = TextFile.Read(path);
        if (ArrayText.TryRead(text) is { } arrays)
        {
            return CodebookSearch.Find(arrays, options);
        }

        (StoredArray array, string? axes) = CodebookTable.Read(text);
        return new(array, options.Axes ?? axes);
    }

    /// <summary>Codeword m becomes the one whose index has the bits of m in reverse order.</summary>
    private static Codebook WithReversedLabels(Codebook codebook)
    {
        // Seen as [edges, 2, …, 2, T·Z], each bit of the label is an axis.
        int[] shape = [codebook.Graph.Edges, .. Enumerable.Repeat(2, codebook.BitsPerCodeword), codebook.TransmitAntennas * codebook.Slots];
        int[] strides = Axes.RowMajorStrides(shape);
        strides.AsSpan(1..^1).Reverse();
        ComplexF[] values = Axes.Gather(codebook.Values, shape, strides);
        return new(codebook.Graph, codebook.Codewords, codebook.TransmitAntennas, codebook.Slots, values);
    }
}
