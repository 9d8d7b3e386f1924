using NmaDetect.Detectors.Common;
using NmaDetect.Detectors.Mpa.Tables;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Passing;

/// <summary>
/// One way to work out (12): what a resource tells each of its users. For every codeword g of a user, that is the likelihood (13)
/// times the other users' messages η, summed over the codewords of those others.
/// </summary>
/// <remarks>A new way is a class with this interface, and a line in <see cref="MpaKernels{TLane, TRule}"/>.</remarks>
/// <typeparam name="TLane">The lanes.</typeparam>
/// <typeparam name="TMessage">η as <see cref="TableMessages{TLane, TSemiring, TPoints}"/> gives it, which is a row of weights,
/// or as <see cref="CodewordLaneMessages{TLane, TRow}"/> does.</typeparam>
internal interface IResourceUpdate<TLane, TMessage>
    where TLane : unmanaged, ILane<TLane>
    where TMessage : unmanaged
{
    /// <summary>What follows "MPA" in the detector's method.</summary>
    string Name { get; }

    /// <summary>Works out what the iterations on a frame, or on a frame in each lane, have in common.</summary>
    /// <param name="batch">The call.</param>
    /// <param name="frame">The frame, or that in the first lane.</param>
    /// <param name="first">The messages δ before the first iteration, all One. A way that leaves a factor out of its messages sets
    /// them to the inverse of that factor.</param>
    void Prepare(in FrameBatch batch, int frame, Grid<Socket, Codeword, TLane> first);

    /// <summary>Writes δ for the sockets of a layer, each in any scale.</summary>
    /// <param name="layer">The resources.</param>
    /// <param name="fromUsers">η, by socket.</param>
    /// <param name="toUsers">δ, by socket.</param>
    void Update(in Layer layer, Row<TMessage> fromUsers, Grid<Socket, Codeword, TLane> toUsers);
}
