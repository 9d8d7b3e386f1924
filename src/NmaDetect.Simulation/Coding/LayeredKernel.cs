using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NmaDetect.Simd;

namespace NmaDetect.Simulation.Coding;

/// <summary>The unchecked side of <see cref="LdpcDecoder.Decode"/>.</summary>
internal interface ILayeredKernel
{
    int Decode(int blocks, ReadOnlySpan<float> llr, Span<byte> information, Span<float> extrinsic);
}

/// <summary>
/// Sum-product decoding, one check after another, with one block in each lane. A lane whose block is done takes the next one, so a
/// block that never settles holds up no other.
/// </summary>
/// <remarks>
/// A check works on the probability that each sign is wrong. The tanh rule would round to certainty past an LLR of 17;
/// these small probabilities stay exact down to <see cref="LeastDoubt"/>.
/// </remarks>
internal sealed class LayeredKernel<TLane>(LdpcCode code, int iterations, Workspace workspace) : ILayeredKernel
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>2^-60, the floor of <see cref="Log2Domain.Weight"/>. It caps a check's message at 41.6.</summary>
    private const float LeastDoubt = 1f / (1L << 60);

    private readonly Row<int> _firstOne = workspace.Copy(code.Checks.FirstOne);
    private readonly Row<int> _columnOfOne = workspace.Copy(code.Checks.ColumnOfOne);

    // A lane without a block works on what these hold, and a bit that is never sent keeps its zero from the channel.
    private readonly Row<TLane> _messages = workspace.Zeroed<TLane>(code.Checks.ColumnOfOne.Length);
    private readonly Row<Bit> _bits = workspace.Zeroed<Bit>(code.Checks.Columns);

    private readonly Row<Incoming> _incoming = workspace.Scratch<Incoming>(code.Checks.LargestCheck);
    private readonly Row<int> _blockIn = workspace.Scratch<int>(TLane.Count);

    /// <summary>The passes that the block in each lane has had.</summary>
    private readonly Row<float> _passes = workspace.Zeroed<float>(TLane.Count);

    public int Decode(int blocks, ReadOnlySpan<float> llr, Span<byte> information, Span<float> extrinsic)
    {
        int next = 0, failed = 0;
        uint busy = 0;
        while (next < blocks || busy != 0)
        {
            for (int lane; next < blocks && (lane = BitOperations.TrailingZeroCount(~busy)) < TLane.Count; next++)
            {
                Load(lane, next, llr.Slice(next * code.Length, code.Length));
                busy |= 1u << lane;
            }

            Pass();
            uint failing = FailingLanes(busy);
            uint done = busy & (~failing | TLane.AtLeast(_passes.Load<TLane>(0), TLane.Of(iterations)));
            failed += BitOperations.PopCount(done & failing);
            for (busy &= ~done; done != 0; done &= done - 1)
            {
                Unload(BitOperations.TrailingZeroCount(done), information, extrinsic);
            }
        }

        return failed;
    }

    /// <summary>The probability that exactly one of two independent signs is wrong.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane EitherWrong(TLane first, TLane second) =>
        TLane.MultiplyAdd(first, TLane.SubtractProduct(TLane.Of(2), second, TLane.Of(1)), second);

    /// <summary>1 / (1 + e^magnitude), the probability that the sign of an LLR is wrong.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane Doubt(TLane magnitude)
    {
        TLane odds = Log2Domain.Weight(magnitude * TLane.Of(-Log2Domain.BitsPerNat));
        return odds / (odds + TLane.Of(1));
    }

    /// <summary>The inverse of <see cref="Doubt"/>.</summary>
    [MethodImpl(Compile.Inline)]
    private static TLane Magnitude(TLane doubt) => TLane.Log2((TLane.Of(1) - doubt) / doubt) * TLane.Of(Log2Domain.NatsPerBit);

    [MethodImpl(Compile.Hot)]
    private void Pass()
    {
        // A lane with a new block still holds the messages of the last one. Its first pass multiplies them by 0.
        TLane passes = _passes.Load<TLane>(0), keep = TLane.Min(passes, TLane.Of(1));
        _passes.Store(0, passes + TLane.Of(1));
        for (int row = 0, rows = code.Checks.Rows; row < rows; row++)
        {
            int first = _firstOne[row], degree = _firstOne[row + 1] - first;
            Row<int> columns = _columnOfOne.Slice(first, degree);
            Row<TLane> messages = _messages.Slice(first, degree);
            TLane signs = Collect(columns, messages, keep);
            Answer(columns, messages, signs);
        }
    }

    /// <summary>Takes in what each bit of a check knows from elsewhere. Returns the product of the signs.</summary>
    [MethodImpl(Compile.Inline)]
    private TLane Collect(Row<int> columns, Row<TLane> messages, TLane keep)
    {
        TLane signs = TLane.Of(1), doubtBefore = TLane.Of(LeastDoubt);
        (Row<Bit> bits, Row<Incoming> incoming) = (_bits, _incoming);
        for (int one = 0; one < columns.Length; one++)
        {
            ref Bit bit = ref bits[columns[one]];
            TLane fromOthers = TLane.SubtractProduct(keep, messages[one], bit.FromChecks);
            TLane llr = bit.FromChannel + fromOthers;
            TLane sign = TLane.IfGreater(TLane.Of(0), llr, TLane.Of(-1), TLane.Of(1)), doubt = Doubt(llr * sign);
            bit.FromChecks = fromOthers;
            incoming[one] = new(sign, doubt, doubtBefore);
            doubtBefore = EitherWrong(doubtBefore, doubt);
            signs *= sign;
        }

        return signs;
    }

    /// <summary>Tells each bit of a check, last first, the parity of the bits before and after it.</summary>
    [MethodImpl(Compile.Inline)]
    private void Answer(Row<int> columns, Row<TLane> messages, TLane signs)
    {
        TLane doubtAfter = TLane.Of(0);
        (Row<Bit> bits, Row<Incoming> all) = (_bits, _incoming);
        for (nint one = columns.Length - 1; one >= 0; one--)
        {
            ref Incoming incoming = ref all[one];
            TLane message = Magnitude(EitherWrong(doubtAfter, incoming.DoubtBefore)) * (signs * incoming.Sign);
            messages[one] = message;
            bits[columns[one]].FromChecks += message;
            doubtAfter = EitherWrong(doubtAfter, incoming.Doubt);
        }
    }

    /// <summary>Which of the busy lanes hold decisions that fail a check.</summary>
    [MethodImpl(Compile.Hot)]
    private uint FailingLanes(uint busy)
    {
        uint failing = 0;
        for (int row = 0, rows = code.Checks.Rows; row < rows && failing != busy; row++)
        {
            uint parity = 0;
            foreach (int column in _columnOfOne.Slice(_firstOne[row], _firstOne[row + 1] - _firstOne[row]))
            {
                parity ^= ~TLane.AtLeast(_bits[column].FromChannel + _bits[column].FromChecks, TLane.Of(0));
            }

            failing |= parity & busy;
        }

        return failing;
    }

    [MethodImpl(Compile.Hot)]
    private void Load(int lane, int block, ReadOnlySpan<float> llr)
    {
        _blockIn[lane] = block;
        _passes[lane] = 0;
        foreach (ref Bit bit in _bits)
        {
            bit.FromChecks.Lane(lane) = 0;
        }

        int[] sent = code.SentColumns;
        for (int bit = 0; bit < sent.Length; bit++)
        {
            _bits[sent[bit]].FromChannel.Lane(lane) = llr[bit];
        }
    }

    [MethodImpl(Compile.Hot)]
    private void Unload(int lane, Span<byte> information, Span<float> extrinsic)
    {
        int[] columns = code.InformationColumns, sent = code.SentColumns;
        information = information[(_blockIn[lane] * columns.Length)..];
        for (int index = 0; index < columns.Length; index++)
        {
            ref Bit bit = ref _bits[columns[index]];
            information[index] = bit.FromChannel.Lane(lane) + bit.FromChecks.Lane(lane) < 0 ? (byte)1 : (byte)0;
        }

        if (!extrinsic.IsEmpty)
        {
            extrinsic = extrinsic[(_blockIn[lane] * sent.Length)..];
            for (int index = 0; index < sent.Length; index++)
            {
                extrinsic[index] = _bits[sent[index]].FromChecks.Lane(lane);
            }
        }
    }

    /// <summary>The two parts of a bit's LLR. Kept apart, a huge one from the channel costs the extrinsic one no precision.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Bit
    {
        public TLane FromChannel;
        public TLane FromChecks;
    }

    /// <summary>What one bit tells the check in hand, and the doubt about the parity of the bits before it.</summary>
    private record struct Incoming(TLane Sign, TLane Doubt, TLane DoubtBefore);
}
