using System.Runtime.CompilerServices;
using CommunityToolkit.HighPerformance;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Pairs;

/// <summary>
/// The MPA on pair terms, for a frame whose terms fit plain weights. On logarithms they are ten times slower, and at a high SNR they
/// lose their precision, so such a frame is passed on if there is another way.
/// </summary>
internal sealed class PairMpa<TLane, TRule, TRow> : IFrameMpa
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
    where TRow : IAxis
{
    /// <summary>
    /// With independent gains and d users who each put an energy of E × n0 on S samples, the pair terms of one user grow as E (d − 1) / √S.
    /// Up to this value nearly all resources fit plain weights, and beyond it a sphere is small enough to win.
    /// </summary>
    private const float Loudest = 7.3f;

    /// <summary>A frame may have one resource in this many on logarithms.</summary>
    private const int ResourcesPerWideOne = 8;

    private readonly PairFactors<TLane, TRow> _factors;
    private readonly MessagePassing<TLane, TRule, Extrinsic<TLane>> _messagePassing;
    private readonly CodewordLaneFrame<TLane, TRow> _frame;
    private readonly float _stillness;
    private readonly int _mostWide;

    /// <summary>The largest |Y|² / n0 of a frame that is worth the set-up.</summary>
    private readonly double _mostEnergy;

    /// <param name="frame">What all ways share.</param>
    /// <param name="square">The source of the terms.</param>
    /// <param name="isLast">Whether it must take every frame.</param>
    public PairMpa(CodewordLaneFrame<TLane, TRow> frame, ExpandedSquare<TLane> square, bool isLast)
    {
        (KernelSetup setup, int resources) = (frame.Setup, frame.Sockets.Nodes.Length);
        _factors = new(setup, frame.Sockets, frame.Beliefs, square, TRule.Sums);
        _messagePassing = new(frame.Plan, frame.Sockets, frame.Users, new PairUpdate<TLane, TRule, TRow>(setup, _factors));
        (_frame, _stillness) = (frame, frame.Plan.StillnessWith(setup.Options));
        _mostWide = isLast ? resources : resources / ResourcesPerWideOne;
        double snr = Loudest / Math.Sqrt(setup.Samples) / Math.Max(setup.Graph.MaxUsersPerResource - 1, 1) * setup.Graph.Edges / resources;
        _mostEnergy = isLast ? double.PositiveInfinity : setup.Samples * (setup.Graph.Resources + (snr * resources));
    }

    public string Name => "pair terms";

    [MethodImpl(Compile.Hot)]
    public bool TryRun(in FrameBatch batch, int frame)
    {
        if (Energy(batch.Observations.GetRowSpan(frame), batch.ScaleOf(frame).Observation) > _mostEnergy
            || !_factors.TryBuild(batch, frame, _mostWide))
        {
            return false;
        }

        _frame.Users.Stillness = _stillness;
        _messagePassing.Run(batch, frame, frames: 1);
        for (int socket = 0; batch.WantsExtrinsic && socket < _factors.Members.Length; socket++)
        {
            _frame.AddLikelihood(socket, _factors.Members[socket].Single);
            _frame.AddLikelihood(socket, _frame.Users.Received[socket]);
        }

        return true;
    }

    /// <summary>|Y|² / n0. The sums of System.Numerics.Tensors depend on where a span lies in memory, and a frame's way must not.</summary>
    [MethodImpl(Compile.Inline)]
    private static float Energy(ReadOnlySpan<float> observations, float scale)
    {
        TLane.Step(DetectionPhase.Setup, "scale to unit noise");
        TLane sum = TLane.Of(0), rest = sum;
        foreach (TLane values in observations.Cast<float, TLane>())
        {
            TLane scaled = values * TLane.Of(scale);
            sum = TLane.MultiplyAdd(scaled, scaled, sum);
        }

        foreach (float value in observations[(observations.Length & -TLane.Count)..])
        {
            TLane scaled = TLane.Of(value) * TLane.Of(scale);
            rest = TLane.MultiplyAdd(scaled, scaled, rest);
        }

        return TLane.First(TLane.SumAcross(sum) + rest);
    }
}
