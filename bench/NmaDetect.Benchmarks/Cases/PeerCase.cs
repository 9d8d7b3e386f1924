using System.Runtime.InteropServices;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Benchmarks.Cases;

/// <summary>Another detector of 4 × 6 SCMA: a shared library of the user's, with the C functions that docs/benchmarks.md lists.</summary>
/// <param name="Name">What the tables call it.</param>
/// <param name="Library">Its full path.</param>
internal sealed record Peer(string Name, string Library);

/// <summary>A peer on the frames of one of our cases.</summary>
internal sealed unsafe record PeerCase(Peer Peer, DetectorCase Ours) : Case(Ours.Lanes)
{
    /// <summary>A peer that is wired up wrongly may well be faster, so its BER must stay within 10% of ours, plus this.</summary>
    private const double Margin = 0.005;

    public override string Name => $"{Ours.Workload.Name}, {Peer.Name}";

    public override int Frames => Ours.Frames;

    public override int FramesPerCall => Frames;

    public override int BitsPerFrame => Ours.BitsPerFrame;

    public override double MostBer => NearlyGuessing;

    public override double? DenseFmas => Ours.DenseFmas;

    public override Work Prepare()
    {
        nint library = NativeLibrary.TryLoad(Peer.Library, out nint loaded)
            ? loaded
            : throw Error(File.Exists(Peer.Library) ? "does not load as a shared library" : "does not exist");
        var load = (delegate* unmanaged<ComplexF*, ComplexF*, float, int, void>)Export(library, "peer_load");
        var detect = (delegate* unmanaged<void>)Export(library, "peer_detect");
        var read = (delegate* unmanaged<float*, void>)Export(library, "peer_llr");

        // The peer may keep the pointers.
        ReceivedBlock block = Ours.Workload.Block;
        GCHandle gains = GCHandle.Alloc(block.Gains, GCHandleType.Pinned);
        GCHandle observations = GCHandle.Alloc(block.Observations, GCHandleType.Pinned);
        load((ComplexF*)gains.AddrOfPinnedObject(), (ComplexF*)observations.AddrOfPinnedObject(), block.N0, Frames);
        return new(_ => detect(), () => CheckedBitErrorRate(read), () =>
        {
            gains.Free();
            observations.Free();
        });
    }

    private double CheckedBitErrorRate(delegate* unmanaged<float*, void> read)
    {
        float[] llr = new float[Frames * BitsPerFrame];
        fixed (float* start = llr)
        {
            read(start);
        }

        using CallLoop ours = new(Ours);
        double theirs = Ours.Workload.BitErrorRate(llr);
        return theirs <= (1.1 * ours.BitErrorRate) + Margin ? theirs : throw Error(
            $"gets {theirs:P1} of the bits wrong at {Ours.Workload.Snr} dB, and mpa {ours.BitErrorRate:P1}. "
            + "Check its layouts, n0 and LLR sign");
    }

    private nint Export(nint library, string name) =>
        NativeLibrary.TryGetExport(library, name, out nint address) ? address : throw Error($"has no function {name}");

    private InputException Error(string cause) => new($"--peer: {Peer.Library} {cause}.");
}
