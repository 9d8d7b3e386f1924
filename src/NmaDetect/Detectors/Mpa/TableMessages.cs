using System.Runtime.CompilerServices;
using NmaDetect.Complexity;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Mpa;

/// <summary>The messages δ of an MPA on tables, in the lanes of the tables that they come from. A subclass takes them to the users.</summary>
internal abstract class TableMessages<TLane, TSemiring, TPoints>(Grid<Socket, Codeword, TLane> received, Grid<Socket, Codeword, TLane> fresh)
    : IMessages<TLane, Row<TLane>>
    where TLane : unmanaged, ILane<TLane>
    where TSemiring : ISemiring
    where TPoints : IAxis
{
    private readonly Grid<Socket, TPoints, TLane> _received = received.As<TPoints, TLane>(), _fresh = fresh.As<TPoints, TLane>();

    public Grid<Socket, Codeword, TLane> Received => _received.As<Codeword, TLane>();

    public Grid<Socket, Codeword, TLane> Fresh => _fresh.As<Codeword, TLane>();

    public abstract void Start();

    public abstract Row<Row<TLane>> ToResources(in Layer layer);

    [MethodImpl(Compile.Hot)]
    public void Rescale(in Layer layer) => Normalise(layer, _fresh);

    [MethodImpl(Compile.Hot)]
    public void Receive(in Layer layer) => Normalise(layer, _received);

    public abstract TLane UpdateBeliefs(uint frames);

    public abstract void WriteIteration(in FrameBatch batch, int frame, int iteration, uint frames);

    /// <summary>Sets every δ to One.</summary>
    [MethodImpl(Compile.Inline)]
    protected void Forget()
    {
        TLane one = TLane.Of(TSemiring.One);
        foreach (ref ComplexLane<TLane> two in _received.All.As<ComplexLane<TLane>>())
        {
            two = new(one, one);
        }
    }

    /// <summary>ε of (16), which here makes the largest weight One.</summary>
    [MethodImpl(Compile.Inline)]
    private void Normalise(in Layer layer, Grid<Socket, TPoints, TLane> target)
    {
        TLane.Step(DetectionPhase.Iteration, "normalise messages");
        Grid<Socket, TPoints, TLane> source = _fresh.Slice(layer.FirstSocket, layer.Sockets);
        target = target.Slice(layer.FirstSocket, layer.Sockets);
        for (int socket = 0; socket < source.Rows; socket++)
        {
            Fours<TLane, TSemiring, TPoints>.Normalise(source[socket], target[socket]);
        }
    }
}
