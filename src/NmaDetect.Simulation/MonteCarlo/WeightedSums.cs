namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>The part of <see cref="Counts"/> that importance sampling adds: sums over the frames, each frame times its weight.</summary>
internal readonly ref struct WeightedSums(Span<long> values)
{
    private static readonly string[] Totals =
        ["bit_errors", "squared_bit_errors", "frame_errors", "symbol_errors", "unexplained_bit_errors", "plain_frames", "left_out"];

    private readonly Span<long> _values = values;

    public ExactSum BitErrors => this[0];

    /// <summary>Of the square of a frame's weighted bit errors.</summary>
    public ExactSum SquaredBitErrors => this[1];

    public ExactSum FrameErrors => this[2];

    public ExactSum SymbolErrors => this[3];

    /// <summary>Those in frames where no event of the sampler was about as likely as the truth.</summary>
    public ExactSum UnexplainedBitErrors => this[4];

    /// <summary>The frames that were not tilted, without weights.</summary>
    public ExactSum PlainFrames => this[5];

    /// <summary>For each frame, the errors that the sampler does not aim at over those that it does, up to 1. Without weights.</summary>
    public ExactSum LeftOut => this[6];

    private int Count => _values.Length / ExactSum.Digits;

    private ExactSum this[int index] => new(_values.Slice(index * ExactSum.Digits, ExactSum.Digits));

    public static int LengthFor(int users) => (Totals.Length + (2 * users)) * ExactSum.Digits;

    public ExactSum BitErrorsOf(int user) => this[Totals.Length + (2 * user)];

    public ExactSum SquaredBitErrorsOf(int user) => this[Totals.Length + (2 * user) + 1];

    public void Carry()
    {
        for (int index = 0; index < Count; index++)
        {
            this[index].Carry();
        }
    }

    /// <summary>The sums by name, as results.json holds them.</summary>
    public Dictionary<string, string> ToText()
    {
        Dictionary<string, string> text = [];
        for (int index = 0; index < Count; index++)
        {
            text[NameOf(index)] = this[index].ToString();
        }

        return text;
    }

    /// <summary>Adds sums from <see cref="ToText"/>. Returns false if one is missing or damaged.</summary>
    public bool TryAdd(IReadOnlyDictionary<string, string>? text)
    {
        for (int index = 0; index < Count; index++)
        {
            if (text?.GetValueOrDefault(NameOf(index)) is not { } sum || !this[index].TryAdd(sum))
            {
                return false;
            }
        }

        return true;
    }

    private static string NameOf(int index) =>
        index < Totals.Length ? Totals[index] : $"user_{(index - Totals.Length) / 2}_{Totals[(index - Totals.Length) % 2]}";
}
