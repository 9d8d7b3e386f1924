namespace NmaDetect.Simulation.Files;

/// <summary>Codebooks in MAT-files (versions 5 to 7.3), NumPy files, AFF3CT's .cb, text tables and MATLAB source.</summary>
public static class CodebookFile
{
    /// <summary>Reads a codebook, unscaled.</summary>
    /// <exception cref="InputException">The file cannot be read, holds no whole codebook, or can be read in two ways.</exception>
    public static Codebook Load(string path) => Load(path, null, out _);

    /// <summary>Reads a codebook, unscaled, with the variable, axes or labelling that the options give.</summary>
    /// <exception cref="InputException">The file cannot be read, holds no whole codebook, or can be read in two ways.</exception>
    public static Codebook Load(string path, CodebookFileOptions? options) => Load(path, options, out _);

    /// <summary>Reads a codebook, unscaled, and says in one line which variable and axis order it took.</summary>
    /// <exception cref="InputException">The file cannot be read, holds no whole codebook, or can be read in two ways.</exception>
    public static Codebook Load(string path, CodebookFileOptions? options, out string assumed)
    {
        StoredCodebook stored = Read(path, options ?? new());
        assumed = stored.Assumed;
        return InputFile.Guard(path, stored.Whole);
    }

    /// <summary>Writes in the format of the path's extension: .npy, .npz, .mat, .cb, .csv or .m. It reads back exactly.</summary>
    /// <exception cref="InputException">The format is unknown or cannot hold this codebook, or the file cannot be written.</exception>
    public static void Save(string path, Codebook codebook)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(codebook);
        CodebookWriter.Write(path, codebook);
    }

    /// <summary>Reads a whole codebook, or a part from which a scenario builds one.</summary>
    internal static StoredCodebook Read(string path, CodebookFileOptions options) => InputFile.Guard(path, () =>
    {
        using ArraySet? binary = ArrayFile.TryOpen(path);
        TextFile? text = binary is null ? TextFile.Read(path) : null;
        if ((binary ?? ArrayText.TryRead(text!)) is { } arrays)
        {
            return Decide(CodebookSearch.Find(arrays, options), options);
        }

        (StoredArray array, string? axes, string? remark) = CodebookTable.Read(text!);
        try
        {
            StoredCodebook stored = Decide(new(array, options.Axes ?? axes, Standing.Alone), options);
            return remark is null ? stored : stored with { Assumed = $"{stored.Assumed}; {remark}" };
        }
        catch (InvalidDataException refusal) when (remark is not null)
        {
            throw new InvalidDataException($"{remark}. Then {refusal.Message}", refusal);
        }
    });

    /// <summary>Reads an array that is in memory already, as if it were a file's only one.</summary>
    internal static Codebook Load(StoredArray array, CodebookFileOptions options) =>
        Decide(new(array, options.Axes, Standing.Alone), options).Whole();

    private static StoredCodebook Decide(CodebookArray array, CodebookFileOptions options)
    {
        StoredCodebook stored = array.Decide();
        string labels = options.LsbFirst ? ", labelled least significant bit first" : "";
        return stored with { LsbFirst = options.LsbFirst, Assumed = stored.Assumed + labels };
    }
}
