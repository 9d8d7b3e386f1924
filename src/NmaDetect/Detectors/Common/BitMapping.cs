using System.Runtime.CompilerServices;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Common;

/// <summary>
/// Between the LLRs of a user's b bits and the weights of its M = 2^b codewords. Each lane holds a problem of its own:
/// another frame, or another user.
/// </summary>
internal static class BitMapping<TLane>
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>The log-priors of the codewords. The best gets exactly 0, so one huge LLR costs the other bits no precision.</summary>
    [MethodImpl(Compile.Hot)]
    public static void LogPriors(Row<TLane> llr, Row<TLane> logWeights)
    {
        logWeights[0] = TLane.Of(0);
        for (int bit = llr.Length - 1, known = 1; bit >= 0; bit--, known *= 2)
        {
            TLane clamped = TLane.Max(TLane.Min(llr[bit], TLane.Of(FrameBatch.LargestPrior)), TLane.Of(-FrameBatch.LargestPrior));
            TLane inBits = clamped * TLane.Of(Log2Domain.BitsPerNat);
            TLane ifZero = TLane.Min(inBits, TLane.Of(0)), ifOne = ifZero - inBits;
            for (int codeword = 0; codeword < known; codeword++)
            {
                logWeights[known + codeword] = logWeights[codeword] + ifOne;
                logWeights[codeword] += ifZero;
            }
        }
    }

    /// <summary>The LLRs, in nats, of weights in the semiring's form.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Llrs<TSemiring>(Row<TLane> weights, Row<TLane> llr)
        where TSemiring : ISemiring
    {
        if (TSemiring.IsLinear)
        {
            PlainLlrs(weights, llr);
        }
        else
        {
            LogLlrs<TSemiring>(weights, llr);
        }
    }

    /// <summary>
    /// The LLR of the bit of value <paramref name="place"/>, from log-weights. Each side is summed against its own maximum, so it is exact
    /// at any size.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static TLane LogLlr<TSemiring>(Row<TLane> logWeights, int place)
        where TSemiring : ISemiring
    {
        int half = logWeights.Length >> 1;
        Row<TLane> ones = logWeights.From(place);
        TLane bestZero = logWeights[0], bestOne = ones[0];
        for (int index = 1; index < half; index++)
        {
            int codeword = WithZeroAt(place, index);
            bestZero = TLane.Max(bestZero, logWeights[codeword]);
            bestOne = TLane.Max(bestOne, ones[codeword]);
        }

        TLane ratio = bestZero - bestOne;
        if (TSemiring.Sums && half == 2)
        {
            ratio += TLane.Log2(Fours<TLane, TSemiring, Count4>.OddsOfBit(logWeights, place, bestZero, bestOne));
        }
        else if (TSemiring.Sums && half > 2)
        {
            TLane sumZero = TLane.Of(0), sumOne = sumZero;
            for (int index = 0; index < half; index++)
            {
                int codeword = WithZeroAt(place, index);
                sumZero += Log2Domain.Weight(logWeights[codeword] - bestZero);
                sumOne += Log2Domain.Weight(ones[codeword] - bestOne);
            }

            ratio += TLane.Log2(sumZero / sumOne);
        }

        return ratio * TLane.Of(Log2Domain.NatsPerBit);
    }

    /// <summary>The index of the first largest weight, as a float.</summary>
    [MethodImpl(Compile.Hot)]
    public static TLane Decision(Row<TLane> weights)
    {
        TLane best = weights[0], decision = TLane.Of(0);
        for (int codeword = 1; codeword < weights.Length; codeword++)
        {
            decision = TLane.IfGreater(weights[codeword], best, TLane.Of(codeword), decision);
            best = TLane.Max(best, weights[codeword]);
        }

        return decision;
    }

    /// <summary>Turns weights in the semiring's form into probabilities. The two rows may be the same.</summary>
    [MethodImpl(Compile.Hot)]
    public static void Normalise<TSemiring>(Row<TLane> weights, Row<TLane> probabilities)
        where TSemiring : ISemiring
    {
        TLane best = TSemiring.IsLinear ? default : Lanes.Largest(weights[0], weights.From(1)), sum = TLane.Of(0);
        Cursor<TLane> unscaled = probabilities.Walk();
        foreach (TLane weight in weights)
        {
            sum += unscaled.Next() = TSemiring.IsLinear ? weight : Log2Domain.Weight(weight - best);
        }

        TLane scale = TLane.Of(1) / sum;
        foreach (ref TLane probability in probabilities)
        {
            probability *= scale;
        }
    }

    /// <summary>The index-th codeword whose bit of value <paramref name="place"/> is 0.</summary>
    [MethodImpl(Compile.Inline)]
    private static int WithZeroAt(int place, int index) => index + (index & -place);

    [MethodImpl(Compile.Inline)]
    private static TLane Llr(TLane ofZero, TLane ofOne) => TLane.Log2(ofZero / ofOne) * TLane.Of(Log2Domain.NatsPerBit);

    /// <summary>The weights must lie within 2^120 of each other.</summary>
    [MethodImpl(Compile.Inline)]
    private static void PlainLlrs(Row<TLane> weights, Row<TLane> llr)
    {
        int half = weights.Length >> 1;
        if (half == 2)
        {
            llr[0] = Llr(weights[0] + weights[1], weights[2] + weights[3]);
            llr[1] = Llr(weights[0] + weights[2], weights[1] + weights[3]);
            return;
        }

        for (int bit = 0, place = half; bit < llr.Length; bit++, place >>= 1)
        {
            Row<TLane> ones = weights.From(place);
            TLane sumZero = weights[0], sumOne = ones[0];
            for (int index = 1; index < half; index++)
            {
                sumZero += weights[WithZeroAt(place, index)];
                sumOne += ones[WithZeroAt(place, index)];
            }

            llr[bit] = Llr(sumZero, sumOne);
        }
    }

    [MethodImpl(Compile.Hot)]
    private static void LogLlrs<TSemiring>(Row<TLane> logWeights, Row<TLane> llr)
        where TSemiring : ISemiring
    {
        for (int bit = 0, place = logWeights.Length >> 1; bit < llr.Length; bit++, place >>= 1)
        {
            llr[bit] = LogLlr<TSemiring>(logWeights, place);
        }
    }
}
