using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Passing;

/// <summary>What the ways of a <see cref="CodewordLaneMpa{TLane, TRule}"/> share: the graph, and the users' side.</summary>
/// <typeparam name="TLane">The lanes.</typeparam>
/// <typeparam name="TRow">The vectors in a row of M codewords.</typeparam>
internal sealed class CodewordLaneFrame<TLane, TRow>
    where TLane : unmanaged, ILane<TLane>
    where TRow : IAxis
{
    public CodewordLaneFrame(KernelSetup setup, Propagation plan)
    {
        (Setup, Plan, Sockets, Beliefs) = (setup, plan, new(setup, plan), new(setup));
        Users = new(setup, plan, Sockets, Beliefs);
    }

    public KernelSetup Setup { get; }

    public Propagation Plan { get; }

    public Sockets Sockets { get; }

    public FrameBeliefs<TLane> Beliefs { get; }

    public CodewordLaneMessages<TLane, TRow> Users { get; }

    /// <summary>Adds a term that came through a socket to the likelihoods of its user.</summary>
    public void AddLikelihood(int socket, Row<TLane> term, float floor = float.MinValue) =>
        Beliefs.AddLikelihood(Setup.Graph.UserOf(Sockets.EdgeOf[socket]), term, floor);
}
