using NmaDetect.Detectors.Common;

namespace NmaDetect.Simulation.Files;

/// <summary>
/// Received frames in an .npz or MAT-file, read block by block so that the file may be larger than memory. It holds the arrays
/// <c>codebook</c> [K, M, N, T, Z], <c>h</c> [F, K, N, R, T], <c>y</c> [F, N, R, Z], <c>n0</c> (a scalar, [F], [F, N] or [F, N, R], where
/// an axis of length 1 stands for all) and optionally <c>prior_llr</c> [F, K, b]. Trailing axes of length 1 may be left out.
/// </summary>
public sealed class FramesFile : IDisposable
{
    private readonly string _path;
    private readonly ArraySet _file;
    private readonly FrameArrayReader _gains;
    private readonly FrameArrayReader _observations;
    private readonly FrameArrayReader? _noise;
    private readonly FrameArrayReader? _priors;
    private readonly NoiseShape _noiseShape;
    private readonly float[] _sharedN0 = [];
    private int _nextFrame;

    private FramesFile(string path, ArraySet file, string scratchFolder, Codebook? codebook)
    {
        (_path, _file) = (path, file);
        Codebook = codebook ?? ReadCodebook(file.Get("codebook"));
        FactorGraph graph = Codebook.Graph;
        StoredArray y = file.Get("y"), n0 = file.Get("n0");
        Frames = y.Shape.ElementAtOrDefault(0);
        ReceiveAntennas = y.Shape.Length > 2 ? y.Shape[2] : 1;
        y = Shaped(y, "F, N, R, Z", Frames, graph.Resources, ReceiveAntennas, Codebook.Slots);
        StoredArray h = file.Get("h");
        h = Shaped(h, "F, K, N, R, T", Frames, graph.Users, graph.Resources, ReceiveAntennas, Codebook.TransmitAntennas);
        if (Frames == 0 || ReceiveAntennas == 0)
        {
            throw new InvalidDataException($"{y} is empty; there is nothing to detect.");
        }

        int perEdge = Limits.Check(ReceiveAntennas, Limits.ReceiveAntennas, "R, the third axis of y,") * Codebook.TransmitAntennas;
        Limits.Check((long)graph.Edges * perEdge, Limits.Values, "gains per frame (edges × R × T)");
        int samples = Limits.Check((long)graph.Resources * ReceiveAntennas * Codebook.Slots, Limits.Values, "y per frame (N × R × Z)");
        int[] edges = [.. Enumerable.Range(0, graph.Edges).Select(edge => (graph.UserOf(edge) * graph.Resources) + graph.ResourceOf(edge))];
        _gains = new(h, perEdge, edges, scratchFolder);
        _observations = new(y, samples, [0], scratchFolder);
        _noiseShape = NoiseShape.Of(n0, Frames, graph.Resources, ReceiveAntennas);
        if (_noiseShape.Frames == 1)
        {
            _sharedN0 = Variances(n0.Load());
        }
        else
        {
            (_, int resources, int antennas) = _noiseShape;
            _noise = new(n0 with { Shape = [Frames, resources, antennas] }, resources * antennas, [0], scratchFolder);
        }

        if (file.Find("prior_llr") is { Length: > 0 } priors)
        {
            priors = Shaped(priors, "F, K, b", Frames, graph.Users, Codebook.BitsPerCodeword);
            _priors = new(priors, graph.Users * Codebook.BitsPerCodeword, [0], scratchFolder);
        }
    }

    /// <summary>What the users send. Its graph is the pattern of zeros of the file's <c>codebook</c>.</summary>
    public Codebook Codebook { get; }

    /// <summary>F, the number of frames in the file.</summary>
    public int Frames { get; }

    /// <summary>R.</summary>
    public int ReceiveAntennas { get; }

    internal bool HasPriors => _priors is not null;

    internal NoiseLayout NoiseLayout => _noiseShape.Layout;

    /// <summary>Why the file may not mean what was read, or null.</summary>
    internal string? Warning => _noiseShape.Warning;

    /// <summary>The variances that one frame has in a <see cref="FrameBlock"/>.</summary>
    internal int VariancesPerFrame => NoiseLayout == NoiseLayout.PerFrame ? 1 : Codebook.Graph.Resources * _noiseShape.Antennas;

    /// <summary>The memory that one frame of a <see cref="FrameBlock"/> takes.</summary>
    internal long BytesPerFrame =>
        ((long)_gains.PerFrame + _observations.PerFrame + (_priors?.PerFrame ?? 0) + VariancesPerFrame) * 2 * sizeof(float);

    /// <summary>Reads the codebook and checks the shapes of the other arrays.</summary>
    /// <param name="path">An .npz or MAT-file, or Octave's text format.</param>
    /// <param name="codebook">Takes the place of the file's own codebook, which may then be missing.</param>
    /// <param name="scratchFolder">Where large MATLAB- or Fortran-ordered arrays are reordered; null is the temporary folder.</param>
    /// <exception cref="InputException">The file cannot be read, or an array is missing or has the wrong shape.</exception>
    public static FramesFile Open(string path, Codebook? codebook = null, string? scratchFolder = null)
    {
        ArraySet file = ArrayFile.Open(path);
        try
        {
            return InputFile.Guard(path, () => new FramesFile(path, file, scratchFolder ?? Path.GetTempPath(), codebook));
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Reads the next frames into new arrays. At the end of the file the block has no frames.</summary>
    /// <param name="maxFrames">The most frames to read; by default all that are left.</param>
    /// <exception cref="InputException">The file is corrupt, a value is not finite, or an n0 is not positive.</exception>
    public FrameBlock Read(int maxFrames = int.MaxValue) => Read(maxFrames, CancellationToken.None);

    /// <summary>The first block of a large column-major file takes as long as copying the file, so it can be cancelled.</summary>
    internal FrameBlock Read(int maxFrames, CancellationToken cancel)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxFrames);
        int frames = Math.Min(maxFrames, Frames - _nextFrame);
        if (frames * BytesPerFrame > int.MaxValue)
        {
            throw InputFile.Error(_path, $"{frames} frames are more than the limit of 2 GiB for one block. Read fewer at a time.");
        }

        FrameBlock block = frames == 0 ? new() : InputFile.Guard(_path, () => new FrameBlock
        {
            Frames = frames,
            Gains = ReadFinite(_gains, "h", frames, cancel),
            Observations = ReadFinite(_observations, "y", frames, cancel),
            Variances = _noise is null ? [.. _sharedN0] : Variances(ReadFinite(_noise, "n0", frames, cancel)),
            NoiseLayout = NoiseLayout,
            PriorLlr = _priors is null ? [] : RealParts(ReadFinite(_priors, "prior_llr", frames, cancel), "prior_llr"),
        });
        _nextFrame += frames;
        return block;
    }

    /// <summary>Closes the file and removes any scratch files.</summary>
    public void Dispose()
    {
        _gains.Dispose();
        _observations.Dispose();
        _noise?.Dispose();
        _priors?.Dispose();
        _file.Dispose();
    }

    private static Codebook ReadCodebook(StoredArray array) => array.Shape.Length is >= 2 and <= 5
        ? DenseCodebook.Build(array.Load(), [.. array.Shape, .. Enumerable.Repeat(1, 5 - array.Shape.Length)])
        : throw new InvalidDataException($"{array} must have the axes [K, M, N, T, Z].");

    /// <summary>The array with the expected shape, from which its own may differ only in trailing axes of length 1.</summary>
    private static StoredArray Shaped(StoredArray array, string axes, params int[] expected) =>
        array.Shape.AsSpan().TrimEnd(1).SequenceEqual(expected.AsSpan().TrimEnd(1))
            ? array with { Shape = expected }
            : throw new InvalidDataException(
                $"{array} must be [{axes}] = {StoredArray.Describe(expected)}, to fit y and a codebook read as [K, M, N, T, Z].");

    private static float[] RealParts(ComplexF[] values, string name) =>
        Array.ConvertAll(values, value => value.Imaginary == 0 ? value.Real : throw new InvalidDataException($"{name} must be real."));

    private float[] Variances(ComplexF[] values)
    {
        float[] variances = RealParts(values, "n0");
        int bad = Array.FindIndex(variances, variance => variance is not (> 0 and <= float.MaxValue));
        return bad < 0 ? _noiseShape.InLayout(variances, Codebook.Graph.Resources) : throw new InvalidDataException(
            $"n0 is {variances[bad]}{_noiseShape.Describe(bad, _nextFrame)}; it must be positive and finite in single precision.");
    }

    private ComplexF[] ReadFinite(FrameArrayReader reader, string name, int frames, CancellationToken cancel)
    {
        ComplexF[] values = new ComplexF[frames * reader.PerFrame];
        reader.Read(values, cancel);
        int bad = DenseCodebook.IndexOfNonFinite(values);
        return bad < 0
            ? values
            : throw new InvalidDataException(
                $"{name} has a NaN, or a value too large for single precision, in {FrameName(bad / reader.PerFrame)}.");
    }

    private string FrameName(int inBlock) => $"frame {_nextFrame + inBlock} (counted from 0)";
}
