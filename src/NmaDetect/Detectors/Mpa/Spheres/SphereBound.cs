using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Passing;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Spheres;

/// <summary>
/// The check behind a sphere. A hypothesis outside it weighs under 2^-radius, so all of them together weigh under 2^-radius times the
/// mass of the η. That must stay <see cref="Precision.Depth"/> bits below the total of every update, and below every user's best belief.
/// The radius that this takes depends on how well a frame's likelihoods, messages and priors agree.
/// </summary>
internal sealed class SphereBound<TLane>(KernelSetup setup, Propagation plan, Sockets sockets)
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>A radius that leaves out nothing but padding.</summary>
    public const float Everything = 1e25f;

    private readonly FactorGraph _graph = setup.Graph;

    /// <summary>Damping mixes logarithms, which brings what lay beyond the radius nearer by its share.</summary>
    private readonly float _widening = 1 / (1 - plan.Damping);
    private readonly float _stillness = plan.StillnessWith(setup.Options);
    private readonly int _codewordBits = setup.Codebook.BitsPerCodeword;

    /// <summary>For each socket, what may be missing from an entry of its δ, in bits above 2^-radius of the largest entry.</summary>
    private readonly Row<float> _missing = setup.Workspace.Scratch<float>(setup.Graph.Edges);

    private Precision _precision;

    /// <summary>In bits.</summary>
    public float Radius { get; private set; }

    /// <summary>How far the lists reach. With nothing skipped, the radius stands only for the floors of the weights.</summary>
    public float ListedRadius => setup.Options.SkipNegligible ? Radius : Everything;

    /// <summary>The least radius that would have passed every check so far.</summary>
    public float Needed { get; private set; }

    public bool HasFailed => Needed > Radius;

    /// <summary>Below this, an entry of an η may move as it likes. All such entries together lie beyond the radius.</summary>
    public float UnheededBits => -Math.Min(Radius + _codewordBits, _precision.Heeded);

    /// <summary>A δ stays above this, which keeps the running sums of the beliefs exact.</summary>
    public float FloorBits => -2 * (Radius + _codewordBits);

    /// <summary>An η that moves by fewer bits than this has not moved.</summary>
    public float Stillness => Math.Min(_stillness, _precision.Stillness);

    public void Start(Precision precision, float radius) => (_precision, Radius, Needed) = (precision, radius, 0);

    /// <summary>The radius at which a weight of 2^(bits − radius) is negligible beside One.</summary>
    [MethodImpl(Compile.Inline)]
    public float RadiusFor(float bits, Precision precision) => (bits + precision.Depth) * _widening;

    [MethodImpl(Compile.Inline)]
    public void Note(nint socket, TLane missing) => _missing[socket] = TLane.First(missing);

    /// <summary>Asks that a weight of 2^(bits − radius) be negligible beside One.</summary>
    [MethodImpl(Compile.Inline)]
    public void Require(TLane bits) => Needed = Math.Max(Needed, RadiusFor(TLane.First(bits), _precision));

    /// <summary>
    /// Checks the final beliefs. Then it lifts each δ to the radius, so that an LLR saturates and does not grow with what was left out.
    /// </summary>
    [MethodImpl(Compile.Hot)]
    public void Finish(Grid<User, CodewordVector, TLane> beliefs, Grid<Socket, Codeword, TLane> received)
    {
        TLane floor = TLane.Of(-Radius);
        for (int user = 0; user < beliefs.Rows; user++)
        {
            Row<TLane> belief = beliefs[user];
            Row<int> own = sockets.SocketOf.Slice(_graph.FirstEdgeOf(user), _graph.ResourcesOf(user).Length);
            TLane best = FrameBeliefs<TLane>.LargestOf(belief);
            foreach (int socket in own)
            {
                // Every codeword may lack what its δ does, times the user's other δ. Those seldom need to be added up.
                TLane missing = TLane.Of(_missing[socket]) - best;
                if (RadiusFor(TLane.First(missing) + _codewordBits, _precision) > Radius)
                {
                    Require(missing + MassOfOthers(own, socket, received));
                }

                for (int vector = 0; vector < belief.Length; vector++)
                {
                    belief[vector] += TLane.Max(floor - received[socket, vector], TLane.Of(0));
                }
            }
        }
    }

    /// <summary>The logarithm of the sum over codewords of a user's other δ. Without the prior, it serves the extrinsic LLRs too.</summary>
    [MethodImpl(Compile.Hot)]
    private static TLane MassOfOthers(Row<int> own, int socket, Grid<Socket, Codeword, TLane> received)
    {
        TLane sum = TLane.Of(0);
        for (int vector = 0; vector < received.Columns; vector++)
        {
            TLane others = TLane.Of(0);
            foreach (int other in own)
            {
                others = other == socket ? others : others + received[other, vector];
            }

            sum += Log2Domain.Weight(others);
        }

        return TLane.Log2(TLane.SumAcross(sum));
    }
}
