using NmaDetect.Simd;

namespace NmaDetect.Simulation.Coding;

/// <summary>
/// The layered sum-product decoder. A call allocates nothing. Blocks run side by side in vector lanes, so pass many at once;
/// what a block gives does not depend on the others. Use one decoder per thread; they may share a code.
/// </summary>
/// <remarks>An LLR is ln P(bit 0) / P(bit 1), as from <see cref="Detector"/>.</remarks>
public sealed class LdpcDecoder : IDisposable
{
    internal const int DefaultIterations = 50;

    private readonly Workspace _workspace = new("The decoder", "Use a shorter code.");
    private readonly Lock _inUse = new();
    private ILayeredKernel? _kernel;

    /// <summary>Builds a decoder and all its workspace.</summary>
    /// <param name="code">The code.</param>
    /// <param name="iterations">The most passes over the checks. A block stops after the first pass that leaves it a codeword.</param>
    public LdpcDecoder(LdpcCode code, int iterations = DefaultIterations)
        : this(code, iterations, Lane512.IsSupported)
    {
    }

    internal LdpcDecoder(LdpcCode code, int iterations, bool useVector512)
    {
        ArgumentNullException.ThrowIfNull(code);
        Code = code;
        Iterations = Limits.Check(iterations, Limits.Iterations, nameof(iterations), "The decoder settles within a hundred or so.");
        _kernel = useVector512
            ? new LayeredKernel<Lane512>(code, iterations, _workspace)
            : new LayeredKernel<PortableLane>(code, iterations, _workspace);
    }

    /// <summary>The code.</summary>
    public LdpcCode Code { get; }

    /// <summary>The passes that a block gets at most.</summary>
    public int Iterations { get; }

    /// <summary>Decodes any number of blocks.</summary>
    /// <param name="llr">The LLRs of the coded bits, as [blocks, n].</param>
    /// <param name="information">Receives the information bits, as [blocks, k].</param>
    /// <param name="extrinsic">
    /// Optional; receives what the checks say of each coded bit, as [blocks, n]. That is the a posteriori LLR less
    /// <paramref name="llr"/>, and so the detector's next prior.
    /// </param>
    /// <returns>The number of blocks that still fail a check.</returns>
    /// <exception cref="ArgumentException">A length is wrong or an LLR is not finite. No output is written.</exception>
    public int Decode(ReadOnlySpan<float> llr, Span<byte> information, Span<float> extrinsic = default)
    {
        int blocks = Check(llr, information, extrinsic);
        lock (_inUse)
        {
            ObjectDisposedException.ThrowIf(_kernel is null, this);
            _workspace.PoisonScratch();
            int failed = _kernel.Decode(blocks, llr, information, extrinsic);
            GC.KeepAlive(_workspace);
            return failed;
        }
    }

    /// <summary>Returns the workspace to the pool.</summary>
    public void Dispose()
    {
        lock (_inUse)
        {
            _kernel = null;
            _workspace.Dispose();
        }
    }

    /// <summary>The number of blocks in the arguments of <see cref="Decode"/>, if it would take them.</summary>
    internal int Check(ReadOnlySpan<float> llr, ReadOnlySpan<byte> information, ReadOnlySpan<float> extrinsic)
    {
        int blocks = BlockChecks.Count(llr.Length, Code.Length, nameof(llr));
        BlockChecks.Length(information.Length, blocks, Code.InformationBits, nameof(information));
        BlockChecks.Length(extrinsic.Length, extrinsic.IsEmpty ? 0 : blocks, Code.Length, nameof(extrinsic));
        BlockChecks.Apart(llr, extrinsic, nameof(extrinsic));
        Magnitudes.FinitePeak(llr, nameof(llr));
        return blocks;
    }
}
