using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>Steps on the messages of an MPA on tables that are the same whatever lies in the lanes.</summary>
internal static class TableMessages<TLane, TSemiring, TPoints>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TPoints : IAxis
{
    [MethodImpl(Compile.Inline)]
    public static void SetToOne(Grid<Socket, Codeword, TLane> messages)
    {
        TLane one = TLane.Of(TSemiring.One);
        foreach (ref Two<TLane> two in messages.All.As<Two<TLane>>())
        {
            two = new(one, one);
        }
    }

    /// <summary>ε of (16), which here makes the largest weight of each of a layer's δ about One. Returns the least that any had.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Normalise(in Layer layer, Grid<Socket, Codeword, TLane> fresh, Grid<Socket, Codeword, TLane> normalised)
    {
        TLane.Step(DetectionPhase.Iteration, "normalise messages");
        Row<TLane> sources = fresh.As<TPoints, TLane>().Slice(layer.FirstSocket, layer.Sockets).All;
        Row<TLane> targets = normalised.As<TPoints, TLane>().Slice(layer.FirstSocket, layer.Sockets).All;
        int points = TPoints.Of(fresh.Columns);
        TLane least = TLane.Of(float.MaxValue);
        for (; sources.Length != 0; sources = sources.From(points), targets = targets.From(points))
        {
            TLane largest = Fours<TLane, TSemiring, TPoints>.Normalise(sources.Slice(0, points), targets);
            least = TSemiring.IsLinear ? TLane.Min(least, largest) : least;
        }

        return least;
    }

    /// <summary>Reports the least of the largest weights of some fresh δ, if they are plain weights.</summary>
    [MethodImpl(Compile.Inline)]
    public static void Report(TLane least, Agreement<TLane> agreement)
    {
        if (TSemiring.IsLinear)
        {
            agreement.Observe(least * TLane.Of(1 / LikelihoodTables<TLane, TPoints>.Top));
        }
    }
}
