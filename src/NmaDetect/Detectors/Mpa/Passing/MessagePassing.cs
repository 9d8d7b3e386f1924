using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa.Passing;

/// <summary>
/// The message passing algorithm: its one loop, with the schedule, damping and stopping. Equation numbers in this folder are those of
/// the paper that proposes "space-time coded generalized spatial modulation-aided sparse code division multiple access", where δ is a
/// message from a resource to a user, and η one from a user to a resource.
/// </summary>
/// <typeparam name="TLane">The lanes.</typeparam>
/// <typeparam name="TSemiring">The form of the messages.</typeparam>
/// <typeparam name="TMessage">How the users hand η to the resources.</typeparam>
internal sealed class MessagePassing<TLane, TSemiring, TMessage>(
    Propagation plan, Sockets sockets, IMessages<TLane, TMessage> users, IResourceUpdate<TLane, TMessage> resources)
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TMessage : unmanaged
{
    private readonly Grid<Socket, Codeword, TLane> _received = users.Received, _fresh = users.Fresh;
    private readonly IFixedPoint? _fixedPoint = users as IFixedPoint;

    public string Method => $"{(TSemiring.Sums ? "MPA" : "max-log MPA")} {resources.Name}, {plan}";

    /// <summary>Works out the beliefs of the frames whose bits are set, counted from <paramref name="frame"/>.</summary>
    [MethodImpl(Compile.Hot)]
    public void Run(in FrameBatch batch, int frame, uint frames)
    {
        users.Start();
        resources.Prepare(batch, frame, _received);
        uint moving = frames;
        for (int iteration = 0; iteration < plan.Iterations; iteration++)
        {
            if (moving != 0)
            {
                PassMessages();
                moving = UpdateBeliefs(iteration, moving, batch.WantsHistory);
                moving = _fixedPoint is not null && _fixedPoint.IsReached() ? 0 : moving;
            }

            if (batch.WantsHistory)
            {
                users.WriteIteration(batch, frame, iteration, frames);
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private void PassMessages()
    {
        foreach (ref readonly Layer layer in sockets.Layers)
        {
            // (16): a user tells a resource what its other resources told it.
            TLane.Step(DetectionPhase.Iteration, "user update");
            Row<TMessage> fromUsers = users.ToResources(layer);

            // (12): a resource tells a user how likely each codeword is, given what its other users told it.
            resources.Update(layer, fromUsers, _fresh);
            if (plan.Damping > 0)
            {
                Damp(layer);
            }

            users.Receive(layer);
        }
    }

    /// <summary>(17), in the iterations after which something looks at the beliefs. Returns the frames that have not settled.</summary>
    [MethodImpl(Compile.Inline)]
    private uint UpdateBeliefs(int iteration, uint moving, bool wantsHistory)
    {
        if (iteration < plan.Iterations - 1 && !plan.StopsEarly && !wantsHistory)
        {
            return moving;
        }

        TLane movement = users.UpdateBeliefs(moving);
        return plan.StopsEarly && iteration > 0 ? moving & ~Settling<TLane>.SettledLanes(movement) : moving;
    }

    /// <summary>Mixes the logarithms of the fresh messages with those of the last ones.</summary>
    [MethodImpl(Compile.Hot)]
    private void Damp(in Layer layer)
    {
        users.Rescale(layer);
        Row<TLane> fresh = _fresh.Slice(layer.FirstSocket, layer.Sockets).All, old = _received.Slice(layer.FirstSocket, layer.Sockets).All;
        for (int index = 0; index < fresh.Length; index++)
        {
            TLane damped = plan.Damp(Weights<TLane, TSemiring>.ToLog(fresh[index]), Weights<TLane, TSemiring>.ToLog(old[index]));
            fresh[index] = Weights<TLane, TSemiring>.FromLog(damped);
        }
    }
}
