using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NmaDetect.Simd;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Sends random bits, and counts the LLRs that have the wrong sign.</summary>
internal class UncodedTrial(Experiment experiment, Link link, int frames) : Trial(experiment)
{
    /// <summary>Bits are compared this many at a time, so their arrays have this much room to spare.</summary>
    private const int Group = 32;

    private readonly int _bitsPerFrame = link.BitsPerFrame;
    private readonly int[] _bits = new int[(frames * link.BitsPerFrame) + Group];
    private readonly float[] _llr = new float[(frames * link.BitsPerFrame) + Group];
    private readonly int[] _userOf = [.. Enumerable.Range(0, link.SymbolsPerFrame).Select(link.UserOf)];
    private readonly (int Symbol, int Mask)[] _placeOf = [.. Enumerable.Range(0, link.BitsPerFrame)
        .Select(bit => (bit / link.BitsPerSymbol, 1 << (link.BitsPerSymbol - 1 - (bit % link.BitsPerSymbol))))];

    /// <summary>For each symbol of the frame in hand, a mask of its wrong bits.</summary>
    private readonly int[] _wrong = new int[link.SymbolsPerFrame];
    private readonly int _framesPerSample = experiment.FramesPerSample;
    private int[] _symbolsPerIteration = [];

    public override void Receive(Receiver receiver, int firstSample, int samples, Counts counts)
    {
        (int first, int count) = (firstSample * _framesPerSample, samples * _framesPerSample);
        int decisions = count * counts.BitErrorsPerIteration.Length * link.SymbolsPerFrame;
        if (_symbolsPerIteration.Length < decisions)
        {
            _symbolsPerIteration = new int[decisions];
        }

        receiver.Detect(Block, first, count, [], _llr.AsSpan(0, count * _bitsPerFrame), _symbolsPerIteration.AsSpan(0, decisions));
        CountErrors(first, count, counts);
        CountIterations(first, count, counts.BitErrorsPerIteration);
    }

    protected override void DrawSymbols(RandomStream random)
    {
        random.FillBits(_bits.AsSpan(0, frames * _bitsPerFrame), bits: 1);
        SymbolBits.Pack<int>(_bits, link.BitsPerSymbol, Symbols);
    }

    /// <summary>Gets each frame that has errors, with a mask of the wrong bits for each of its symbols.</summary>
    protected virtual void CountFrame(int frame, ReadOnlySpan<int> wrongBits, Counts counts)
    {
        for (int symbol = 0; symbol < wrongBits.Length; symbol++)
        {
            counts.SymbolErrors += Math.Min(wrongBits[symbol], 1);
            counts.AddUserErrors(_userOf[symbol], int.PopCount(wrongBits[symbol]));
        }
    }

    /// <summary>Makes the bits of a frame those of its <see cref="Trial.Symbols"/>, after a change to them.</summary>
    protected void UnpackSymbols(int frame) => SymbolBits.Unpack(
        Symbols.AsSpan(frame * _wrong.Length, _wrong.Length), link.BitsPerSymbol, _bits.AsSpan(frame * _bitsPerFrame, _bitsPerFrame));

    /// <summary>Bit i is set where the sign of LLR i disagrees with sent bit i, for a group of bits.</summary>
    [MethodImpl(Compile.Inline)]
    private static uint WrongBits(ReadOnlySpan<int> sent, ReadOnlySpan<float> llr)
    {
        uint wrong = 0;
        for (int first = 0; first < Group; first += Vector256<float>.Count)
        {
            Vector256<int> decidedOne = Vector256.LessThan(Vector256.Create(llr[first..]), Vector256<float>.Zero).AsInt32();
            wrong |= (decidedOne ^ (Vector256.Create(sent[first..]) << 31)).ExtractMostSignificantBits() << first;
        }

        return wrong;
    }

    /// <summary>Errors are rare, so this visits the wrong bits and not the frames.</summary>
    [MethodImpl(Compile.Hot)]
    private void CountErrors(int firstFrame, int count, Counts counts)
    {
        int length = count * _bitsPerFrame, frame = -1, errorsInSample = 0, framesInError = 0;
        ReadOnlySpan<int> sent = _bits.AsSpan(firstFrame * _bitsPerFrame);
        for (int first = 0; first < length; first += Group)
        {
            uint inRange = uint.MaxValue >> Math.Max(0, first + Group - length);
            for (uint wrong = WrongBits(sent.Slice(first, Group), _llr.AsSpan(first, Group)) & inRange; wrong != 0; wrong &= wrong - 1)
            {
                int bit = first + BitOperations.TrailingZeroCount(wrong);
                if (bit >= (frame + 1) * _bitsPerFrame)
                {
                    MoveOn(bit / _bitsPerFrame);
                }

                (int symbol, int mask) = _placeOf[bit - (frame * _bitsPerFrame)];
                _wrong[symbol] |= mask;
                errorsInSample++;
            }
        }

        MoveOn(count);

        // Closes the frame in hand, and its sample unless the next frame with errors is in it too.
        void MoveOn(int next)
        {
            if (frame >= 0)
            {
                CountFrame(firstFrame + frame, _wrong, counts);
                Array.Clear(_wrong);
                framesInError++;
            }

            if (next / _framesPerSample != frame / _framesPerSample)
            {
                counts.AddErrors(errorsInSample, framesInError);
                (errorsInSample, framesInError) = (0, 0);
            }

            frame = next;
        }
    }

    private void CountIterations(int firstFrame, int count, Span<long> bitErrors)
    {
        int symbols = link.SymbolsPerFrame;
        for (int row = 0; row < count * bitErrors.Length; row++)
        {
            (int frame, int iteration) = Math.DivRem(row, bitErrors.Length);
            ReadOnlySpan<int> sent = Symbols.AsSpan((firstFrame + frame) * symbols, symbols);
            bitErrors[iteration] += TensorPrimitives.HammingBitDistance(sent, _symbolsPerIteration.AsSpan(row * symbols, symbols));
        }
    }
}
