namespace NmaDetect.Native;

/// <summary>Sends symbols through gains, in a caller's arrays. A loop repeats its codebook, so each thread keeps its last.</summary>
internal sealed unsafe class ArrayTransmitter
{
    [ThreadStatic]
    private static ArrayTransmitter? t_last;

    private readonly ShapedArray _form;
    private readonly byte[] _bytes;
    private readonly Codebook _codebook;
    private readonly string? _axisDoubt;
    private Transmitter? _transmitter;
    private ComplexF[] _gains = [];
    private int[] _symbols = [];

    private ArrayTransmitter(in ShapedArray codebook)
    {
        (_codebook, _axisDoubt) = CodebookSources.FromDense(codebook);
        (_form, _bytes) = (codebook, [.. BytesOf(codebook)]);
    }

    /// <summary>A new array y for the caller. Without a number of receive antennas, h tells it.</summary>
    public static ShapedArray Transmit(in ShapedArray codebook, in ShapedArray symbols, in ShapedArray h, int? receiveAntennas)
    {
        bool isKept = t_last is not null && t_last._form.IsLike(codebook) && BytesOf(codebook).SequenceEqual(t_last._bytes);
        return (t_last = isKept ? t_last! : new(codebook)).Transmit(symbols, h, receiveAntennas);
    }

    private static ReadOnlySpan<byte> BytesOf(in ShapedArray array) => new(array.Data, checked((int)array.Bytes));

    private ShapedArray Transmit(in ShapedArray symbols, in ShapedArray h, int? receiveAntennas)
    {
        symbols.Check("symbols");
        if (symbols.Type != ElementType.Int32)
        {
            throw new ArgumentException("symbols must be NMA_INT32.");
        }

        ModelAxes model = new(_codebook, Limits.Check(receiveAntennas ?? 1, Limits.ReceiveAntennas, "rx"));
        FrameAxis frames = FrameAxis.Of(symbols, "symbols", [model.Users], () => _axisDoubt);
        FrameMap symbolMap = frames.Map(symbols, "symbols", model.Users);
        (model, FrameMap gainMap) = receiveAntennas is null
            ? GainShapes.MapWithAnyAntennas(h, frames, _codebook)
            : (model, GainShapes.Map(h, frames, model));
        Transmitter transmitter = _transmitter =
            _transmitter?.ReceiveAntennas == model.ReceiveAntennas ? _transmitter : new(_codebook, model.ReceiveAntennas);

        long[] inFrame = [.. model.Observed.Select(axis => axis.Length)];
        ShapedArray y = MadeArrays.Make(frames.IsPresent ? [frames.Count, .. inFrame] : inFrame);
        try
        {
            int observed = transmitter.ObservationsPerFrame, piece = Pieces.Largest(sizeof(ComplexF) * ((long)gainMap.PerFrame + observed));
            for (long first = 0; first < frames.Count; first += piece)
            {
                int count = (int)Math.Min(piece, frames.Count - first);
                ReadOnlySpan<int> sent = symbolMap.Read(symbols, first, count, ref _symbols);
                ReadOnlySpan<ComplexF> gains = gainMap.Read(h, first, count, ref _gains);
                try
                {
                    transmitter.Transmit(sent, gains, new((ComplexF*)y.Data + (first * observed), count * observed));
                }
                catch (ArgumentException)
                {
                    // The transmitter names a bad value by its place in this piece, which the caller cannot find.
                    ValueChecks.Symbols(sent, symbols, _codebook.Codewords, first, count);
                    ValueChecks.Finite(gains, h, "h (the gains)", first, count);
                    throw;
                }
            }

            return y;
        }
        catch
        {
            MadeArrays.Free(y);
            throw;
        }
    }
}
