using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using CommunityToolkit.HighPerformance;
using NmaDetect.Complexity;
using NmaDetect.Detectors;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect;

/// <summary>
/// Turns received frames into bit LLRs. Build one for a codebook, call it any number of times, and dispose of it. A call
/// allocates nothing and keeps no reference to its spans. Use one detector per thread; they may share a codebook.
/// </summary>
/// <remarks>
/// An LLR is ln P(bit 0) / P(bit 1), and always finite. It is a posteriori unless <see cref="DetectorOptions.Extrinsic"/> is set.
/// </remarks>
public sealed class Detector : IDisposable
{
    private const int Idle = 0, Running = 1, Disposed = 2;

    private readonly Workspace _workspace = new("The detector", "Use fewer users, codewords or antennas, or the detector ep.");
    private readonly Kernel _kernel;
    private readonly Whitener _whitener;
    private readonly float _codewordPeak;
    private readonly bool _isExtrinsic;
    private int _state;

    /// <summary>Builds a detector and all its workspace.</summary>
    /// <param name="kind">The algorithm.</param>
    /// <param name="codebook">What the users send.</param>
    /// <param name="receiveAntennas">R.</param>
    /// <param name="options">Settings; null takes the defaults.</param>
    /// <exception cref="NotSupportedException">The codebook lacks structure that the algorithm needs, or is too large for it.</exception>
    public Detector(DetectorKind kind, Codebook codebook, int receiveAntennas = 1, DetectorOptions? options = null)
        : this(kind, codebook, receiveAntennas, options, factory: null)
    {
    }

    /// <summary>The same on any type of lanes, if a factory is given.</summary>
    internal Detector(DetectorKind kind, Codebook codebook, int receiveAntennas, DetectorOptions? options, KernelFactory? factory)
    {
        ArgumentNullException.ThrowIfNull(codebook);
        options ??= new();
        options.Check();
        Kind = Enum.IsDefined(kind) ? kind : throw new ArgumentOutOfRangeException(nameof(kind), $"{kind} is no detector.");
        Codebook = codebook;
        ReceiveAntennas = Limits.Check(receiveAntennas, Limits.ReceiveAntennas, nameof(receiveAntennas));
        GainsPerFrame = Limits.Check(
            (long)codebook.Graph.Edges * receiveAntennas * codebook.TransmitAntennas, Limits.Values, "gains per frame (edges × R × T)");
        ObservationsPerFrame = codebook.Graph.Resources * receiveAntennas * codebook.Slots;
        BitsPerFrame = codebook.Graph.Users * codebook.BitsPerCodeword;
        Lanes = options.Lanes != LaneKind.Widest ? options.Lanes : Lane512.IsSupported ? LaneKind.Vector512 : LaneKind.Portable;
        KernelSetup setup = new(codebook, receiveAntennas, options, _workspace);
        Optimality = Kernels.OptimalityOf(kind, setup);
        (_codewordPeak, _isExtrinsic) = (1 / setup.CodewordScale, options.Extrinsic);
        try
        {
            (_kernel, Warning) = Lanes switch
            {
                _ when factory is not null => factory(kind, setup),
                LaneKind.Portable => Kernels.Create<PortableLane>(kind, setup),
                LaneKind.Counting => Kernels.Create<CountingLane>(kind, setup),
                _ when Lane512.IsSupported => Kernels.Create<Lane512>(kind, setup),
                _ => throw new NotSupportedException("This CPU has no AVX-512. Use the widest or the portable lanes."),
            };
            _whitener = new(setup, _kernel);
        }
        catch
        {
            _workspace.Dispose();
            throw;
        }
    }

    /// <summary>The algorithm that was asked for.</summary>
    public DetectorKind Kind { get; }

    /// <summary>What the users send.</summary>
    public Codebook Codebook { get; }

    /// <summary>R.</summary>
    public int ReceiveAntennas { get; }

    /// <summary>The vector type in use; never <see cref="LaneKind.Widest"/>.</summary>
    public LaneKind Lanes { get; }

    /// <summary>The iterations that a frame gets at most.</summary>
    public int Iterations => _kernel.Iterations;

    /// <summary>How this detector works on this model, in a few words. For <see cref="DetectorKind.Auto"/> it is what was chosen.</summary>
    public string Method => _kernel.Method;

    /// <summary>Why the results may be far from optimal, or null.</summary>
    public string? Warning { get; }

    /// <summary>Edges × R × T.</summary>
    public int GainsPerFrame { get; }

    /// <summary>N × R × Z.</summary>
    public int ObservationsPerFrame { get; }

    /// <summary>K × b.</summary>
    public int BitsPerFrame { get; }

    /// <summary>The memory that this detector works in, less the room for whitened frames and for extrinsic LLRs.</summary>
    public long WorkspaceBytes => _workspace.Bytes;

    /// <summary>On <see cref="LaneKind.Counting"/>, the operations of the last call; otherwise null.</summary>
    public OperationReport? Operations { get; private set; }

    internal Optimality Optimality { get; }

    /// <summary>Detects F frames that share one noise variance and have no priors.</summary>
    /// <param name="gains">H, as [F, edges, R, T].</param>
    /// <param name="observations">Y, as [F, N, R, Z].</param>
    /// <param name="n0">The noise variance per complex sample.</param>
    /// <param name="llr">Receives the LLRs, as [F, K, b].</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Detect(ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> observations, float n0, Span<float> llr) =>
        Detect(gains, observations, NoiseVariances.PerFrame([n0]), [], llr);

    /// <summary>Detects F frames. In every layout the last index runs fastest; an empty span leaves an optional argument out.</summary>
    /// <param name="gains">H, as [F, edges, R, T], with edges in the order of the <see cref="FactorGraph"/>.</param>
    /// <param name="observations">Y, as [F, N, R, Z]. Its length gives F.</param>
    /// <param name="n0">The noise variance per complex sample: one value, or one per frame.</param>
    /// <param name="priorLlr">Optional prior LLRs, as [F, K, b].</param>
    /// <param name="llr">Receives the LLRs, as [F, K, b].</param>
    /// <param name="symbols">Optional; receives each user's most probable codeword, as [F, K].</param>
    /// <param name="posteriors">Optional; receives the probability of each codeword, as [F, K, M].</param>
    /// <param name="symbolsPerIteration">Optional; receives the decisions after each iteration, as [F, <see cref="Iterations"/>,
    /// K].</param>
    /// <exception cref="ArgumentException">A length is wrong, a value is not finite, or n0 is not positive. No output is
    /// written.</exception>
    [MethodImpl(Compile.Inline)]
    public void Detect(
        ReadOnlySpan<ComplexF> gains,
        ReadOnlySpan<ComplexF> observations,
        ReadOnlySpan<float> n0,
        ReadOnlySpan<float> priorLlr,
        Span<float> llr,
        Span<int> symbols = default,
        Span<float> posteriors = default,
        Span<int> symbolsPerIteration = default) =>
        Detect(gains, observations, NoiseVariances.PerFrame(n0), priorLlr, llr, symbols, posteriors, symbolsPerIteration);

    /// <summary>Detects F frames whose noise may differ from resource to resource, or from antenna to antenna.</summary>
    /// <param name="gains">H, as [F, edges, R, T], with edges in the order of the <see cref="FactorGraph"/>.</param>
    /// <param name="observations">Y, as [F, N, R, Z]. Its length gives F.</param>
    /// <param name="n0">The noise variances, and what they vary over.</param>
    /// <param name="priorLlr">Optional prior LLRs, as [F, K, b].</param>
    /// <param name="llr">Receives the LLRs, as [F, K, b].</param>
    /// <param name="symbols">Optional; receives each user's most probable codeword, as [F, K].</param>
    /// <param name="posteriors">Optional; receives the probability of each codeword, as [F, K, M].</param>
    /// <param name="symbolsPerIteration">Optional; receives the decisions after each iteration, as [F, <see cref="Iterations"/>,
    /// K].</param>
    /// <exception cref="ArgumentException">A length is wrong, a value is not finite, or n0 is not positive. No output is
    /// written.</exception>
    [MethodImpl(Compile.Hot)]
    [OverloadResolutionPriority(-1)] // An n0 of `default` or `new(…)` stays a span.
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in an argument that is not optional.")]
    public void Detect(
        ReadOnlySpan<ComplexF> gains,
        ReadOnlySpan<ComplexF> observations,
        NoiseVariances n0,
        ReadOnlySpan<float> priorLlr,
        Span<float> llr,
        Span<int> symbols = default,
        Span<float> posteriors = default,
        Span<int> symbolsPerIteration = default)
    {
        int users = Codebook.Graph.Users, history = symbolsPerIteration.IsEmpty ? 0 : Iterations * users;
        int frames = CallChecks.Frames(observations.Length, ObservationsPerFrame, nameof(observations));
        CallChecks.Length(gains.Length, frames, GainsPerFrame, "edges × R × T", nameof(gains));
        CallChecks.Length(llr.Length, frames, BitsPerFrame, "K × b", nameof(llr));
        CallChecks.OptionalLength(priorLlr.Length, frames, BitsPerFrame, "K × b", nameof(priorLlr));
        CallChecks.OptionalLength(symbols.Length, frames, users, "K", nameof(symbols));
        CallChecks.OptionalLength(posteriors.Length, frames, users * Codebook.Codewords, "K × M", nameof(posteriors));
        CallChecks.OptionalLength(symbolsPerIteration.Length, frames, history, "iterations × K", nameof(symbolsPerIteration));
        CallChecks.Variances(n0.Values, n0.Layout, frames, n0.Layout == NoiseLayout.PerFrame ? 1 : _whitener.CellsOf(n0.Layout));
        if (!priorLlr.IsEmpty)
        {
            CallChecks.Priors(priorLlr, llr);
        }

        double gainPeak = CallChecks.FinitePeak(gains, nameof(gains));
        double observationPeak = CallChecks.FinitePeak(observations, nameof(observations));

        Run(n0.Layout, new FrameBatch
        {
            Gains = PerFrame(MemoryMarshal.Cast<ComplexF, float>(gains), frames, 2 * GainsPerFrame),
            Observations = PerFrame(MemoryMarshal.Cast<ComplexF, float>(observations), frames, 2 * ObservationsPerFrame),
            N0 = n0.Values,
            PriorLlr = PerFrame(priorLlr, frames, BitsPerFrame),
            Llr = PerFrame(llr, frames, BitsPerFrame),
            Symbols = PerFrame(symbols, frames, users),
            Posteriors = PerFrame(posteriors, frames, users * Codebook.Codewords),
            SymbolsPerIteration = PerFrame(symbolsPerIteration, frames, history),
            CodewordPeak = _codewordPeak,
            SignalPeak = double.MaxNative(gainPeak * _codewordPeak, observationPeak),
            WantsExtrinsic = _isExtrinsic && !priorLlr.IsEmpty,
        });
    }

    /// <summary>Returns the workspace to the pool.</summary>
    public void Dispose()
    {
        // A call that is still running on another thread releases the workspace itself when it ends.
        if (Interlocked.Exchange(ref _state, Disposed) == Idle)
        {
            _workspace.Dispose();
        }
    }

    // The lengths have been checked.
    [MethodImpl(Compile.Inline)]
    private static ReadOnlySpan2D<T> PerFrame<T>(ReadOnlySpan<T> values, int frames, int perFrame) =>
        values.IsEmpty ? default : ReadOnlySpan2D<T>.DangerousCreate(in MemoryMarshal.GetReference(values), frames, perFrame, pitch: 0);

    [MethodImpl(Compile.Inline)]
    private static Span2D<T> PerFrame<T>(Span<T> values, int frames, int perFrame) =>
        values.IsEmpty ? default : Span2D<T>.DangerousCreate(ref MemoryMarshal.GetReference(values), frames, perFrame, pitch: 0);

    [MethodImpl(Compile.Hot)]
    private void Run(NoiseLayout layout, in FrameBatch batch)
    {
        int state = Interlocked.CompareExchange(ref _state, Running, Idle);
        ObjectDisposedException.ThrowIf(state == Disposed, this);
        if (state == Running)
        {
            throw new InvalidOperationException("Another thread is using this detector. Build one detector per thread.");
        }

        try
        {
            if (Lanes == LaneKind.Counting)
            {
                Tally.Begin();
            }

            if (batch.Frames > 0)
            {
                _workspace.PoisonScratch();
                if (layout == NoiseLayout.PerFrame)
                {
                    _kernel.Run(batch);
                }
                else if (Lanes == LaneKind.Counting)
                {
                    _whitener.Run<CountingLane>(batch, layout);
                }
                else
                {
                    _whitener.Run<PortableLane>(batch, layout);
                }
            }

            Operations = Lanes == LaneKind.Counting ? Tally.End(batch.Frames) : null;
        }
        finally
        {
            if (Interlocked.CompareExchange(ref _state, Idle, Running) == Disposed)
            {
                _workspace.Dispose();
            }
        }
    }
}
