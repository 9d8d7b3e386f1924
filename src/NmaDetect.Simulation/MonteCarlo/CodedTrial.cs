using System.Numerics.Tensors;
using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Coding;
using NmaDetect.Simulation.Links;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>Sends the blocks of a <see cref="CodedExperiment"/>, and runs a receiver and the decoder on them in turns.</summary>
internal sealed class CodedTrial : Trial
{
    private readonly CodedExperiment _experiment;
    private readonly LdpcDecoder _decoder;
    private readonly int _sentPerSample;

    /// <summary>Information bits, as [samples, K, k].</summary>
    private readonly int[] _drawn;
    private readonly byte[] _information, _decoded;

    /// <summary>In the decoder's order, [samples, K, n].</summary>
    private readonly byte[] _coded;
    private readonly float[] _toDecoder, _fromDecoder;

    /// <summary>In the receiver's order, [frames, K, b]. The priors of the bits that fill a last frame stay 0.</summary>
    private readonly float[] _llr, _prior;

    public CodedTrial(CodedExperiment experiment)
        : base(experiment)
    {
        _experiment = experiment;
        _sentPerSample = experiment.FramesPerSample * experiment.Link.BitsPerFrame;
        int information = experiment.SamplesPerBlock * experiment.BitsPerSample, coded = experiment.SamplesPerBlock * Places.Length;
        (_drawn, _information, _decoded) = (new int[information], new byte[information], new byte[information]);
        (_coded, _toDecoder, _fromDecoder) = (new byte[coded], new float[coded], new float[Places.Length]);
        (_llr, _prior) = (new float[experiment.SamplesPerBlock * _sentPerSample], new float[_sentPerSample]);
        _decoder = new(experiment.Code, experiment.DecoderIterations);
    }

    private int[] Places => _experiment.PlaceOfBit;

    public override void Receive(Receiver receiver, int firstSample, int samples, Counts counts)
    {
        if (_experiment.OuterIterations > 1)
        {
            for (int sample = firstSample; sample < firstSample + samples; sample++)
            {
                Iterate(receiver, sample, counts);
            }

            return;
        }

        DetectAndDecode(receiver, firstSample, samples, [], []);
        for (int sample = 0; sample < samples; sample++)
        {
            Count(firstSample + sample, decodedAt: sample, round: 0, isLast: true, counts);
        }
    }

    public override void Dispose()
    {
        _decoder.Dispose();
        base.Dispose();
    }

    protected override void DrawSymbols(RandomStream random)
    {
        random.FillBits(_drawn, 1);
        TensorPrimitives.ConvertTruncating<int, byte>(_drawn, _information);
        _experiment.Code.Encode(_information, _coded);
        MapToSymbols(random);
    }

    /// <summary>Writes the coded bits over random symbols, most significant bit first.</summary>
    private void MapToSymbols(RandomStream random)
    {
        int bits = _experiment.Link.BitsPerSymbol;
        int[] places = Places;
        random.FillBits(Symbols, bits);
        for (int sample = 0; sample < _experiment.SamplesPerBlock; sample++)
        {
            Span<int> symbols = Symbols.AsSpan(sample * _sentPerSample / bits);
            ReadOnlySpan<byte> coded = _coded.AsSpan(sample * places.Length, places.Length);
            for (int bit = 0; bit < places.Length; bit++)
            {
                (int symbol, int place) = Math.DivRem(places[bit], bits);
                int shift = bits - 1 - place;
                symbols[symbol] = (symbols[symbol] & ~(1 << shift)) | (coded[bit] << shift);
            }
        }
    }

    /// <summary>Runs the outer iterations of one sample. They end early once every user's block is a codeword.</summary>
    private void Iterate(Receiver receiver, int sample, Counts counts)
    {
        bool isLast = false;
        for (int round = 0; !isLast; round++)
        {
            int failed = DetectAndDecode(receiver, sample, 1, round == 0 ? [] : _prior, _fromDecoder);
            isLast = failed == 0 || round == _experiment.OuterIterations - 1;
            Count(sample, decodedAt: 0, round, isLast, counts);
            for (int bit = 0; !isLast && bit < _fromDecoder.Length; bit++)
            {
                _prior[Places[bit]] = _fromDecoder[bit];
            }
        }
    }

    /// <summary>The decoder gets the receiver's LLRs less their priors. Returns the number of code blocks that fail a check.</summary>
    private int DetectAndDecode(Receiver receiver, int first, int samples, ReadOnlySpan<float> prior, Span<float> extrinsic)
    {
        int[] places = Places;
        int frames = _experiment.FramesPerSample;
        receiver.Detect(Block, first * frames, samples * frames, prior, _llr.AsSpan(0, samples * _sentPerSample));
        for (int sample = 0; sample < samples; sample++)
        {
            ReadOnlySpan<float> llr = _llr.AsSpan(sample * _sentPerSample);
            Span<float> toDecoder = _toDecoder.AsSpan(sample * places.Length, places.Length);
            for (int bit = 0; bit < places.Length; bit++)
            {
                toDecoder[bit] = llr[places[bit]] - (prior.IsEmpty ? 0 : prior[places[bit]]);
            }
        }

        return _decoder.Decode(
            _toDecoder.AsSpan(0, samples * places.Length), _decoded.AsSpan(0, samples * _experiment.BitsPerSample), extrinsic);
    }

    /// <summary>Counts the errors of a sample after a round. Those of its last round also stand for the rounds that it skips.</summary>
    private void Count(int sample, int decodedAt, int round, bool isLast, Counts counts)
    {
        int length = _experiment.Code.InformationBits, perSample = _experiment.BitsPerSample, bitErrors = 0, blockErrors = 0;
        for (int start = 0; start < perSample; start += length)
        {
            int wrong = TensorPrimitives.HammingDistance<byte>(
                _information.AsSpan((sample * perSample) + start, length), _decoded.AsSpan((decodedAt * perSample) + start, length));
            bitErrors += wrong;
            blockErrors += Math.Sign(wrong);
            counts.AddUserErrors(_experiment.Link.UserOf(start / length), isLast ? wrong : 0);
        }

        for (int later = round; later < counts.BitErrorsPerIteration.Length && (isLast || later == round); later++)
        {
            counts.BitErrorsPerIteration[later] += bitErrors;
        }

        if (isLast)
        {
            counts.AddErrors(bitErrors, blockErrors);
        }
    }
}
