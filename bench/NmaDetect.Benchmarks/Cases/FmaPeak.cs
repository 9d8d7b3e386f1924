using System.Diagnostics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using NmaDetect.Simd;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>The yardstick: twelve independent chains of FMAs in registers, enough to fill every FMA pipe of one core.</summary>
internal static class FmaPeak
{
    /// <summary>What its name in the baselines starts with.</summary>
    public const string Prefix = "FMA peak";

    private const int Rounds = 200_000, Chains = 12, Samples = 41;

    public static string NameOf(LaneKind lanes) => $"{Prefix}, {Vectors.NameOf(lanes)}";

    /// <summary>The FMAs of single floats in a nanosecond, as the median of some short runs. The core's GFLOP/s are twice that.</summary>
    public static double Measure(LaneKind lanes) => Enumerable.Range(0, Samples).Select(sample =>
    {
        long start = Stopwatch.GetTimestamp();
        _ = lanes == LaneKind.Vector512 ? Spin(Lane512.Of(0.5f)) : Spin(PortableLane.Of(0.5f));
        return (double)Rounds * Chains * Vectors.Floats(lanes) / Stopwatch.GetElapsedTime(start).TotalNanoseconds;
    }).Median();

    [MethodImpl(Compile.Hot)]
    private static float Spin<TLane>(TLane half)
        where TLane : unmanaged, ILane<TLane>
    {
        Quad<TLane> first = Start<TLane>(1), second = Start<TLane>(5), third = Start<TLane>(9);
        for (int round = 0; round < Rounds; round++)
        {
            Advance(ref first, half);
            Advance(ref second, half);
            Advance(ref third, half);
        }

        return TLane.First(Total(first) + Total(second) + Total(third));
    }

    [MethodImpl(Compile.Inline)]
    private static Quad<TLane> Start<TLane>(float first)
        where TLane : unmanaged, ILane<TLane> => new(TLane.Of(first), TLane.Of(first + 1), TLane.Of(first + 2), TLane.Of(first + 3));

    [MethodImpl(Compile.Inline)]
    private static void Advance<TLane>(ref Quad<TLane> chains, TLane half)
        where TLane : unmanaged, ILane<TLane>
    {
        chains.A = TLane.MultiplyAdd(half, half, chains.A);
        chains.B = TLane.MultiplyAdd(half, half, chains.B);
        chains.C = TLane.MultiplyAdd(half, half, chains.C);
        chains.D = TLane.MultiplyAdd(half, half, chains.D);
    }

    [MethodImpl(Compile.Inline)]
    private static TLane Total<TLane>(Quad<TLane> chains)
        where TLane : unmanaged, ILane<TLane> => chains.A + chains.B + chains.C + chains.D;
}
