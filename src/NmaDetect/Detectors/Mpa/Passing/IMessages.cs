using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Passing;

/// <summary>
/// The users' side of the MPA, for one choice of what lies across the lanes: it keeps the messages δ, and multiplies them.
/// </summary>
internal interface IMessages<TLane, TMessage>
    where TLane : unmanaged, ILane<TLane>
    where TMessage : unmanaged
{
    /// <summary>δ, as the users last received it.</summary>
    Grid<Socket, Codeword, TLane> Received { get; }

    /// <summary>δ, as the resources have just written it.</summary>
    Grid<Socket, Codeword, TLane> Fresh { get; }

    /// <summary>Sets every δ to One, so that a user knows only its prior.</summary>
    void Start();

    /// <summary>(16): a user's η to a resource is its prior times the δ of its other resources. Returns them by socket.</summary>
    Row<TMessage> ToResources(in Layer layer);

    /// <summary>Brings a layer's <see cref="Fresh"/> messages to the scale of those received, in place.</summary>
    void Rescale(in Layer layer);

    /// <summary>Lets the users receive a layer's <see cref="Fresh"/> messages.</summary>
    void Receive(in Layer layer);

    /// <summary>
    /// (17): a user's belief is its prior times the δ of all its resources. Only the frames whose bits are set take the new beliefs.
    /// With an early stop, it returns how far they moved.
    /// </summary>
    TLane UpdateBeliefs(uint frames);

    /// <summary>Writes the decisions after an iteration for the frames whose bits are set, counted from <paramref name="frame"/>.</summary>
    void WriteIteration(in FrameBatch batch, int frame, int iteration, uint frames);
}

/// <summary>Messages of one frame that can tell when more iterations would only repeat them.</summary>
internal interface IFixedPoint
{
    /// <summary>Whether no δ has moved since the last time that this was asked.</summary>
    bool IsReached();
}
