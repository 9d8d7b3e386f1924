using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

internal interface IFrameMpa { void Run(in FrameBatch batch, int frame); }
/// <summary>
/// The MPA on spheres, for one frame. A frame that fails its <see cref="SphereBound{TLane}"/> starts again with a wider radius, until
/// it passes or nothing is left out. Sums run on plain weights for as long as those can hold the radius.
/// </summary>
internal sealed class SphereMpa<TLane, TRule, TRow> : IFrameMpa
    where TLane : unmanaged, ILane<TLane>
    where TRule : ISemiring
    where TRow : IAxis
{
    /// <summary>The floor of plain weights, times 2^24 hypotheses, lies below this radius.</summary>
    private const float WidestPlain = 100;

    /// <summary>Beyond this radius nothing is left out.</summary>
    private const float Widest = 1e6f;

    private readonly FrameBeliefs<TLane> _beliefs;
    private readonly IMessages<TLane, Extrinsic<TLane>> _users;
    private readonly SphereBound<TLane> _bound;
    private readonly MessagePassing<TLane, TRule, Extrinsic<TLane>> _onLogarithms;
    private readonly MessagePassing<TLane, TRule, Extrinsic<TLane>>? _onPlainWeights;
    private readonly float _firstRadius;

    public SphereMpa(KernelSetup setup, Propagation plan, Sockets sockets, FrameBeliefs<TLane> beliefs, IMessages<TLane, Extrinsic<TLane>> users)
    {
        Projections projections = new(setup.Codebook);
        (Spheres<TLane> spheres, PointMaps<TLane> points) = (new(setup, sockets, projections), new(setup, sockets, projections));
        (_beliefs, _users, _bound) = (beliefs, users, new(setup, plan, sockets));
        _onLogarithms = new(plan, sockets, users, new SphereUpdate<TLane, TRule, TRow>(setup, spheres, points, _bound));
        _onPlainWeights = TRule.Sums
            ? new(plan, sockets, users, new SphereUpdate<TLane, LinearSumProduct, TRow>(setup, spheres, points, _bound))
            : null;

        // The first updates have a mass of M^d, and the worst disagreement grows with the number of updates.
        float allowance = Math.Max(Sizes.HypothesisBits(setup) + 3, 9.5f + (1.3f * MathF.Log2(sockets.Nodes.Length * plan.Iterations)));
        _firstRadius = (plan.Precision.Depth + allowance + plan.Precision.Allowance) / (1 - plan.Damping);
    }

    public string Method => _onLogarithms.Method;

    /// <summary>Works out the beliefs of a frame whose priors have been read.</summary>
    [MethodImpl(Compile.Hot)]
    public void Run(in FrameBatch batch, int frame)
    {
        for (float radius = _firstRadius; ; radius = Wider(radius, _bound.Needed))
        {
            _bound.Start(radius);
            Tune.Counts[radius == _firstRadius ? 1 : radius <= WidestPlain ? 2 : 3]++;
            (radius <= WidestPlain ? _onPlainWeights ?? _onLogarithms : _onLogarithms).Run(batch, frame, frames: 1);
            if (!_bound.HasFailed)
            {
                _bound.Finish(_beliefs.Beliefs, _users.Received);
            }

            if (!_bound.HasFailed || radius > Widest)
            {
                return;
            }
        }
    }

    /// <summary>A run ends at its first failure, and later updates may need more. So the radius at least doubles.</summary>
    private static float Wider(float radius, float needed)
    {
        float wider = needed < 70 ? needed + 10 : 2 * needed;
        return radius < WidestPlain && needed < WidestPlain ? Math.Min(wider, WidestPlain) : wider < Widest ? wider : Log2Domain.Unbounded / 1e4f;
    }
}
