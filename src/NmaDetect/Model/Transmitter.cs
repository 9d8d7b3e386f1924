using System.Runtime.InteropServices;
using NmaDetect.Simd;

namespace NmaDetect;

/// <summary>
/// Makes the frames that a detector takes: it maps bits to codewords, and sends those through given gains. A call takes any number
/// of frames and allocates nothing. Immutable; threads may share one.
/// </summary>
/// <remarks>A bit is a byte that holds 0 or 1, and a symbol is the number of a codeword. The last index of a layout runs fastest.</remarks>
public sealed class Transmitter
{
    private readonly Superposition _superposition;

    /// <summary>Builds a transmitter.</summary>
    /// <param name="codebook">What the users send.</param>
    /// <param name="receiveAntennas">R.</param>
    /// <exception cref="NotSupportedException">A frame would be past a limit.</exception>
    public Transmitter(Codebook codebook, int receiveAntennas = 1)
    {
        ArgumentNullException.ThrowIfNull(codebook);
        Codebook = codebook;
        ReceiveAntennas = Limits.Check(receiveAntennas, Limits.ReceiveAntennas, nameof(receiveAntennas));
        GainsPerFrame = Limits.Check(
            (long)codebook.Graph.Edges * receiveAntennas * codebook.TransmitAntennas, Limits.Values, "gains per frame (edges × R × T)");
        _superposition = new(codebook, receiveAntennas);
    }

    /// <summary>What the users send.</summary>
    public Codebook Codebook { get; }

    /// <summary>R.</summary>
    public int ReceiveAntennas { get; }

    /// <summary>Edges × R × T.</summary>
    public int GainsPerFrame { get; }

    /// <summary>N × R × Z.</summary>
    public int ObservationsPerFrame => Codebook.Graph.Resources * ReceiveAntennas * Codebook.Slots;

    /// <summary>K × b.</summary>
    public int BitsPerFrame => Codebook.Graph.Users * Codebook.BitsPerCodeword;

    /// <summary>Chooses each user's codeword: codeword m carries the bits of m, most significant first.</summary>
    /// <param name="bits">[F, K, b], the layout of a detector's LLRs.</param>
    /// <param name="symbols">Receives [F, K]. Its length gives F.</param>
    /// <exception cref="ArgumentException">A length is wrong or a bit is neither 0 nor 1. No output is written.</exception>
    public void ToSymbols(ReadOnlySpan<byte> bits, Span<int> symbols)
    {
        CheckLength(bits.Length, FramesOf(symbols), BitsPerFrame, "K × b", nameof(bits));
        CheckApart(bits, MemoryMarshal.AsBytes(symbols), nameof(symbols));
        if (bits.IndexOfAnyExceptInRange<byte>(0, 1) is >= 0 and int wrong)
        {
            throw new ArgumentException($"bits[{wrong}] is {bits[wrong]}; a bit is 0 or 1.", nameof(bits));
        }

        SymbolBits.Pack(bits, Codebook.BitsPerCodeword, symbols);
    }

    /// <summary>Undoes <see cref="ToSymbols"/>.</summary>
    /// <param name="symbols">[F, K].</param>
    /// <param name="bits">Receives [F, K, b].</param>
    /// <exception cref="ArgumentException">A length is wrong or a symbol is no codeword. No output is written.</exception>
    public void ToBits(ReadOnlySpan<int> symbols, Span<byte> bits)
    {
        CheckLength(bits.Length, FramesOf(symbols), BitsPerFrame, "K × b", nameof(bits));
        CheckApart(MemoryMarshal.AsBytes(symbols), bits, nameof(bits));
        CheckSymbols(symbols);
        SymbolBits.Unpack(symbols, Codebook.BitsPerCodeword, bits);
    }

    /// <summary>Writes what arrives without noise: Y[n] = Σ_k H[k, n] · C[k, m_k, n].</summary>
    /// <param name="symbols">[F, K]. Its length gives F.</param>
    /// <param name="gains">H, as [F, edges, R, T], with edges in the order of the <see cref="FactorGraph"/>.</param>
    /// <param name="observations">Receives Y, as [F, N, R, Z].</param>
    /// <exception cref="ArgumentException">
    /// A length is wrong, a symbol is no codeword or a value is not finite. No output is written.
    /// </exception>
    public void Transmit(ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, Span<ComplexF> observations)
    {
        CheckFrames(symbols, gains, observations);
        CheckFinite(gains, nameof(gains));
        observations.Clear();
        _superposition.Add(symbols, gains, observations);
    }

    /// <summary>Adds the signal of <see cref="Transmit"/> to what is there already, such as noise or another cell's signal.</summary>
    /// <param name="symbols">[F, K]. Its length gives F.</param>
    /// <param name="gains">H, as [F, edges, R, T].</param>
    /// <param name="observations">W on entry and Y on return, as [F, N, R, Z].</param>
    /// <inheritdoc cref="Transmit" path="/exception"/>
    public void AddSignal(ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, Span<ComplexF> observations)
    {
        CheckFinite(gains, nameof(gains));
        CheckFinite(observations, nameof(observations));
        AddToFinite(symbols, gains, observations);
    }

    /// <summary><see cref="AddSignal"/> for a caller that has drawn the gains and the noise itself, and so knows them finite.</summary>
    internal void AddToFinite(ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, Span<ComplexF> observations)
    {
        CheckFrames(symbols, gains, observations);
        _superposition.Add(symbols, gains, observations);
    }

    private static void CheckLength(int length, int frames, int perFrame, string layout, string name)
    {
        if (length != (long)frames * perFrame)
        {
            throw new ArgumentException(
                $"{name} has {length} entries, but the symbols are {frames} frame(s), which need {perFrame} each ({layout}).", name);
        }
    }

    private static void CheckFinite(ReadOnlySpan<ComplexF> values, string name) =>
        Magnitudes.FinitePeak(MemoryMarshal.Cast<ComplexF, float>(values), name, floatsPerEntry: 2);

    private static void CheckApart<T>(ReadOnlySpan<T> input, ReadOnlySpan<T> output, string name)
    {
        if (input.Overlaps(output))
        {
            throw new ArgumentException($"{name} overlaps an input; give each its own memory.", name);
        }
    }

    private int FramesOf(ReadOnlySpan<int> symbols) => symbols.Length % Codebook.Graph.Users == 0
        ? symbols.Length / Codebook.Graph.Users
        : throw new ArgumentException(
            $"symbols has {symbols.Length} entries, which is no whole number of frames of {Codebook.Graph.Users} (K).", nameof(symbols));

    private void CheckSymbols(ReadOnlySpan<int> symbols)
    {
        if (symbols.IndexOfAnyExceptInRange(0, Codebook.Codewords - 1) is >= 0 and int wrong)
        {
            throw new ArgumentException(
                $"symbols[{wrong}] is {symbols[wrong]}; codewords are numbered from 0 to {Codebook.Codewords - 1}.", nameof(symbols));
        }
    }

    private void CheckFrames(ReadOnlySpan<int> symbols, ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> observations)
    {
        int frames = FramesOf(symbols);
        CheckLength(gains.Length, frames, GainsPerFrame, "edges × R × T", nameof(gains));
        CheckLength(observations.Length, frames, ObservationsPerFrame, "N × R × Z", nameof(observations));
        CheckApart(gains, observations, nameof(observations));
        CheckSymbols(symbols);
    }
}
