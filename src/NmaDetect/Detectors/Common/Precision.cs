namespace NmaDetect.Detectors.Common;

/// <summary>How closely an MPA that leaves hypotheses out follows the full sums. All values are in bits.</summary>
/// <param name="Depth">All that is left out of a sum lies at least this far below its total.</param>
/// <param name="Stillness">A resource keeps its messages until an entry of what it hears has moved by this much.</param>
/// <param name="Heeded">An entry this far below its message's largest may move as it likes. So may one beyond the sphere's radius.</param>
internal readonly record struct Precision(float Depth, float Stillness, float Heeded)
{
    /// <summary>An LLR of 20 nats is 29 bits, and 5 more keep it to 0.03.</summary>
    public static Precision Exact => new(Depth: 34, Stillness: 1f / 512, Heeded: float.MaxValue);

    /// <summary>Enough for decisions and decoders: what is left out of a sum is under a thousandth of it.</summary>
    public static Precision Decisions => new(Depth: 10, Stillness: 0.2f, Heeded: 16);
}
