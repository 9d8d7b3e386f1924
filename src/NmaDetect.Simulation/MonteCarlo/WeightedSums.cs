using System.Text.Json;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>A sum over the frames of a weighted point. In snake case, it is the name in results.json.</summary>
internal enum Sum
{
    /// <summary>Of each frame's bit errors times its weight.</summary>
    BitErrors,

    /// <summary>Of the square of that. Frames that are one sample are added up first.</summary>
    SquaredBitErrors,

    /// <summary>Of the weights of the frames with errors.</summary>
    FrameErrors,

    /// <summary>Of each frame's wrong codewords times its weight.</summary>
    SymbolErrors,

    /// <summary>The part of <see cref="BitErrors"/> in frames where an optimal detector would have been far from erring.</summary>
    OwnBitErrors,

    /// <summary>The number of those frames.</summary>
    OwnErrorFrames,

    /// <summary>Of an error's weight times the weight that it would have if no frame were tilted.</summary>
    UntiltedSquares,

    /// <summary>The number of frames that stayed as they were drawn.</summary>
    PlainFrames,

    /// <summary>The number of frames that look for an MPA's own errors: the heated ones, or without heat the plain ones.</summary>
    Probes,

    /// <summary>Of the errors that the sampler does not aim at over those that it does, up to 1.</summary>
    LeftOut,
}

/// <summary>
/// The part of <see cref="Counts"/> that importance sampling adds: each <see cref="Sum"/>, and the first two for each user.
/// </summary>
internal readonly ref struct WeightedSums(Span<long> values)
{
    private const int Totals = (int)Sum.LeftOut + 1, PerUser = 2;

    private readonly Span<long> _values = values;

    private int Count => _values.Length / ExactSum.Digits;

    public ExactSum this[Sum sum] => At((int)sum);

    public ExactSum this[Sum sum, int user] => At(Totals + (PerUser * user) + (int)sum);

    public static int LengthFor(int users) => (Totals + (PerUser * users)) * ExactSum.Digits;

    /// <summary>Counts a frame with errors.</summary>
    /// <param name="wrongBits">For each user, the bits of its symbol that are wrong.</param>
    /// <param name="weight">The frame's weight.</param>
    /// <param name="isOwnError">Whether an optimal detector would have been far from erring.</param>
    /// <param name="untilted">The density of the frames that are not tilted, over the true one.</param>
    public void AddFrame(ReadOnlySpan<int> wrongBits, double weight, bool isOwnError, double untilted)
    {
        (double bits, int symbols) = (0, 0);
        for (int user = 0; user < wrongBits.Length; user++)
        {
            double own = weight * int.PopCount(wrongBits[user]);
            this[Sum.BitErrors, user].Add(own);
            this[Sum.SquaredBitErrors, user].Add(own * own);
            (bits, symbols) = (bits + own, symbols + Math.Sign(wrongBits[user]));
        }

        this[Sum.BitErrors].Add(bits);
        this[Sum.SquaredBitErrors].Add(bits * bits);
        this[Sum.FrameErrors].Add(weight);
        this[Sum.SymbolErrors].Add(weight * symbols);
        this[Sum.OwnBitErrors].Add(isOwnError ? bits : 0);
        this[Sum.OwnErrorFrames].Add(isOwnError ? 1 : 0);
        this[Sum.UntiltedSquares].Add(weight / untilted);
    }

    /// <inheritdoc cref="Counts.PoolIntoOneSample"/>
    public void PoolIntoOneSample()
    {
        Carry();
        SquareIntoNext((int)Sum.BitErrors);
        for (int index = Totals; index < Count; index += PerUser)
        {
            SquareIntoNext(index);
        }
    }

    public void Carry()
    {
        for (int index = 0; index < Count; index++)
        {
            At(index).Carry();
        }
    }

    public StoredSums ToText()
    {
        StoredSums text = [];
        for (int index = 0; index < Count; index++)
        {
            text[NameOf(index)] = At(index).ToString();
        }

        return text;
    }

    /// <summary>Adds sums from <see cref="ToText"/>. Returns false if one is missing or damaged.</summary>
    public bool TryAdd(StoredSums? text)
    {
        for (int index = 0; index < Count; index++)
        {
            if (text?.GetValueOrDefault(NameOf(index)) is not { } sum || !At(index).TryAdd(sum))
            {
                return false;
            }
        }

        Carry();
        return true;
    }

    private static string NameOf(int index) => index < Totals
        ? JsonNamingPolicy.SnakeCaseLower.ConvertName(((Sum)index).ToString())
        : $"user_{(index - Totals) / PerUser}_{NameOf((index - Totals) % PerUser)}";

    private void SquareIntoNext(int index)
    {
        double errors = At(index).Value;
        _values.Slice((index + 1) * ExactSum.Digits, ExactSum.Digits).Clear();
        At(index + 1).Add(errors * errors);
    }

    private ExactSum At(int index) => new(_values.Slice(index * ExactSum.Digits, ExactSum.Digits));
}
