using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>
/// The MPA on spheres, which takes any frame. One that fails its <see cref="SphereBound{TLane}"/> starts again with a wider radius, until
/// it passes or nothing is left out. Sums run on plain weights for as long as those can hold the radius.
/// </summary>
internal sealed class SphereMpa<TLane, TRule, TRow> : IFrameMpa
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
    where TRow : IAxis
{
    /// <summary>In bits, as all radii. The floor of plain weights, times 2^24 hypotheses, lies below this one.</summary>
    private const float WidestPlain = 100;

    /// <summary>Beyond this radius nothing is left out.</summary>
    private const float Widest = 1e6f;

    private readonly CodewordLaneFrame<TLane, TRow> _frame;
    private readonly SphereBound<TLane> _bound;
    private readonly MessagePassing<TLane, TRule, Extrinsic<TLane>> _onLogarithms;
    private readonly MessagePassing<TLane, TRule, Extrinsic<TLane>>? _onPlainWeights;

    /// <summary>The first radius of the exact MPA, and that of the plan's precision.</summary>
    private readonly float _firstRadius, _smallerRadius;

    public SphereMpa(CodewordLaneFrame<TLane, TRow> frame, SphereLayout layout, ExpandedSquare<TLane>? square)
    {
        (_frame, KernelSetup setup, Propagation plan, Sockets sockets) = (frame, frame.Setup, frame.Plan, frame.Sockets);
        (FrameSpheres<TLane> spheres, SharedPoints<TLane> points) = (new(setup, sockets, layout, square), new(setup, sockets, layout));
        _bound = new(setup, plan, sockets);
        _onLogarithms = new(plan, sockets, frame.Users, new SphereUpdate<TLane, TRule, TRow>(setup, layout, spheres, points, _bound));
        _onPlainWeights = TRule.Sums
            ? new(plan, sockets, frame.Users, new SphereUpdate<TLane, LinearSumProduct, TRow>(setup, layout, spheres, points, _bound))
            : null;
        (_firstRadius, _smallerRadius) = (FirstRadius(Precision.Exact), FirstRadius(plan.Precision));

        float FirstRadius(Precision precision) =>
            setup.Options.SkipNegligible ? _bound.RadiusFor(Allowance(frame, layout), precision) : WidestPlain;
    }

    public string Name => "spheres";

    [MethodImpl(Compile.Hot)]
    public bool TryRun(in FrameBatch batch, int frame)
    {
        // A frame that outgrows a smaller sphere may not fit the model. Its decoder then depends on where large LLRs saturate, so it gets
        // the very LLRs of the exact MPA.
        bool fitsSmaller = _smallerRadius < _firstRadius && Passes(batch, frame, _frame.Plan.Precision, _smallerRadius);
        for (float radius = _firstRadius; !fitsSmaller && !Passes(batch, frame, Precision.Exact, radius) && radius <= Widest;)
        {
            radius = Wider(radius, _bound.Needed);
        }

        // Each δ is lifted to the radius, as it is in the beliefs.
        for (int socket = 0; batch.WantsExtrinsic && socket < _frame.Users.Received.Rows; socket++)
        {
            _frame.AddLikelihood(socket, _frame.Users.Received[socket], floor: -_bound.Radius);
        }

        return true;
    }

    [MethodImpl(Compile.Inline)]
    private bool Passes(in FrameBatch batch, int frame, Precision precision, float radius)
    {
        _bound.Start(precision, radius);
        _frame.Users.Stillness = _bound.Stillness;
        (radius <= WidestPlain ? _onPlainWeights ?? _onLogarithms : _onLogarithms).Run(batch, frame, frames: 1);
        if (!_bound.HasFailed)
        {
            _bound.Finish(_frame.Beliefs.Beliefs, _frame.Users.Received);
        }

        return !_bound.HasFailed;
    }

    /// <summary>
    /// What the bound asks of about 97% of the frames that fit the model, beyond its depth. The first sums have a mass of M^d, and the
    /// worst disagreement in a frame grows with the number of its updates. This value affects only the speed.
    /// </summary>
    private static float Allowance(CodewordLaneFrame<TLane, TRow> frame, SphereLayout layout)
    {
        float mass = TRule.Sums ? Sizes.HypothesisBits(frame.Setup) + 3 : 0;
        return Math.Max(mass, 9.5f + (1.3f * MathF.Log2(layout.Splits.Length * frame.Plan.Iterations)));
    }

    /// <summary>A run ends at its first failure, and may need more later. A near miss is chance, and a wide one a wrong model.</summary>
    private static float Wider(float radius, float needed)
    {
        const float NearMiss = 15, Reserve = 10;
        float wider = needed < radius + NearMiss && radius < WidestPlain ? needed + Reserve : 2 * needed;
        return needed + Reserve < WidestPlain ? Math.Min(wider, WidestPlain) : wider <= Widest ? wider : SphereBound<TLane>.Everything;
    }
}
