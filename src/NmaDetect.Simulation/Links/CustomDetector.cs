using System.Globalization;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Text;
using NmaDetect.Simulation.Files;

namespace NmaDetect.Simulation.Links;

/// <summary>The user's own detector under its name. It builds instances, and holds them to <see cref="ICustomDetector"/>.</summary>
internal sealed class CustomDetector(string name, Func<Codebook, int, ICustomDetector> create)
{
    private readonly ConditionalWeakTable<ICustomDetector, object?> _built = [];

    public string Name => name;

    /// <summary>Whether text is one line that a results file, a table and a legend all keep as it is.</summary>
    public static bool IsLabel(string? text, int longest) => !string.IsNullOrEmpty(text) && text.Length <= longest && text == text.Trim()
        && text.EnumerateRunes().All(letter => letter != Rune.ReplacementChar && Rune.GetUnicodeCategory(letter) is not
            (UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator));

    /// <summary>A new instance, for one thread.</summary>
    public IModelDetector Build(Codebook codebook, int receiveAntennas)
    {
        ICustomDetector detector = create(codebook, receiveAntennas) ?? throw Fault("was not built: its function returned null.");
        if (!_built.TryAdd(detector, null))
        {
            throw Fault("was returned twice by its function. Return a new one each time, since each thread needs its own.");
        }

        Instance instance = new(this, detector, codebook.Graph.Users, codebook.BitsPerCodeword);
        if (instance.Flaw is { } flaw)
        {
            instance.Dispose();
            throw Fault(flaw);
        }

        return instance;
    }

    private InvalidOperationException Fault(string cause) => new($"The detector {InputFile.Quote(name)} {cause}");

    private sealed class Instance(CustomDetector owner, ICustomDetector detector, int users, int bitsPerUser) : IModelDetector
    {
        private const int LongestMethod = 1000;

        public string Method { get; } = detector.Method;

        public string? Warning => null;

        public int Iterations { get; } = detector.Iterations;

        public bool IsCustom => true;

        /// <summary>What is wrong with its description, or null.</summary>
        public string? Flaw =>
            !IsLabel(Method, LongestMethod) ? $"needs a Method of one line, with 1 to {LongestMethod} characters and no space at its ends."
            : Iterations < 1 ? $"has {Iterations} Iterations, and needs at least 1."
            : null;

        public void Detect(
            ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> observations, float n0, ReadOnlySpan<float> priorLlr, Span<float> llr,
            Span<int> symbolsPerIteration)
        {
            // An LLR that is left unwritten would otherwise be that of an earlier call.
            llr.Fill(float.NaN);
            detector.Detect(gains, observations, n0, priorLlr, llr);
            if (!TensorPrimitives.IsFiniteAll<float>(llr))
            {
                throw NotFinite(llr.ToArray(), n0);
            }
        }

        public void Dispose() => (detector as IDisposable)?.Dispose();

        private InvalidOperationException NotFinite(float[] llr, float n0)
        {
            int index = Array.FindIndex(llr, value => !float.IsFinite(value));
            return owner.Fault(string.Create(
                CultureInfo.InvariantCulture,
                $"left llr[{index}] (user {index / bitsPerUser % users}, bit {index % bitsPerUser}) of {llr.Length} at {llr[index]}, "
                + $"with n0 = {n0:G4}. It must write a finite LLR for every bit of every frame."));
        }
    }
}
