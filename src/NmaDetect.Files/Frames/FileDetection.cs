namespace NmaDetect.Simulation.Files;

/// <summary>Detects the frames of a file block by block, on several threads, in memory that does not grow with the file.</summary>
internal sealed class FileDetection : IDisposable
{
    private const int BlockBytes = 4 << 20, FramesInLanes = 16, SlicesPerBlock = 64;

    private readonly FramesFile _file;
    private readonly List<Detector> _detectors = [];
    private readonly int _blockFrames, _sliceFrames;

    public FileDetection(FramesFile file, DetectorKind kind, DetectorOptions options, int threads)
    {
        _file = file;
        long outputBytes = file.Codebook.Graph.Users * (file.Codebook.BitsPerCodeword + 1) * sizeof(float);
        _blockFrames = (int)Math.Max(1, BlockBytes / (file.BytesPerFrame + outputBytes));
        _blockFrames -= _blockFrames > FramesInLanes ? _blockFrames % FramesInLanes : 0;

        // Slices do not depend on the number of threads, so neither do the results.
        _sliceFrames = Math.Max(1, _blockFrames / SlicesPerBlock / FramesInLanes) * FramesInLanes;
        try
        {
            while (_detectors.Count < Math.Min(threads, SlicesOf(Math.Min(file.Frames, _blockFrames))))
            {
                _detectors.Add(new(kind, file.Codebook, file.ReceiveAntennas, options));
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>One of the detectors, to ask for its method and warning.</summary>
    public Detector Detector => _detectors[0];

    /// <param name="path">The result file, .npz or .mat.</param>
    /// <param name="progress">Told the number of frames that are done, after each block.</param>
    /// <param name="cancel">Stops the work; then nothing is written.</param>
    public void Run(string path, Action<int> progress, CancellationToken cancel) =>
        ResultWriter.Write(path, [_file.Frames, _file.Codebook.Graph.Users, _file.Codebook.BitsPerCodeword], Blocks(progress, cancel));

    public void Dispose() => _detectors.ForEach(detector => detector.Dispose());

    private int SlicesOf(int frames) => (frames + _sliceFrames - 1) / _sliceFrames;

    private IEnumerable<DetectedBlock> Blocks(Action<int> progress, CancellationToken cancel)
    {
        for (int done = 0; done < _file.Frames; progress(done))
        {
            FrameBlock block = _file.Read(_blockFrames, cancel);
            DetectedBlock result = new(new float[block.Frames * Detector.BitsPerFrame], new int[block.Frames * _file.Codebook.Graph.Users]);
            int taken = -1;
            Task.WhenAll(_detectors.Select(detector => Task.Run(DetectSlices(detector), cancel))).GetAwaiter().GetResult();
            yield return result;
            done += block.Frames;

            Action DetectSlices(Detector detector) => () =>
            {
                for (int slice; (slice = Interlocked.Increment(ref taken)) < SlicesOf(block.Frames);)
                {
                    cancel.ThrowIfCancellationRequested();
                    Detect(detector, block, slice * _sliceFrames, result);
                }
            };
        }
    }

    private void Detect(Detector detector, FrameBlock block, int first, DetectedBlock result)
    {
        int count = Math.Min(_sliceFrames, block.Frames - first);
        bool isShared = block.Variances.Length == _file.VariancesPerFrame;
        NoiseVariances n0 = isShared ? block.Noise : new(Slice(block.Variances), block.NoiseLayout);
        detector.Detect(Slice(block.Gains), Slice(block.Observations), n0, Slice(block.PriorLlr), Slice(result.Llr), Slice(result.Symbols));

        Span<T> Slice<T>(T[] values) => values.AsSpan(first * (values.Length / block.Frames), count * (values.Length / block.Frames));
    }
}
