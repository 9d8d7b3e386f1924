// dotnet run --project examples/csharp -- ber examples/codebook.mat the BER of a codebook
// dotnet run --project examples/csharp                              a coded link with a detector in the loop
// dotnet run --project examples/csharp -- curve                     a BER curve from the harness
// dotnet run --project examples/csharp -- own results/own           a detector of your own in the harness, saved in that folder
// dotnet run --project examples/csharp -- frames                    the harness's frames in a loop of your own
// dotnet run --project examples/csharp -- studies                   a bound, a capacity and a FLOP study
// dotnet run --project examples/csharp -- tests/golden/scma.npz 6   the LLRs of a frames file after 6 iterations, a frame a line
using NmaDetect;
using NmaDetect.Example;
using NmaDetect.Simulation.Files;

Action example = args switch
{
    ["ber", string codebook] => () => First.Run(codebook),
    ["curve"] => Curve.Run,
    ["own", string folder] => () => OwnDetector.Run(folder),
    ["frames"] => SeededFrames.Run,
    ["studies"] => Studies.Run,
    [string path, string text] when int.TryParse(text, out int iterations) => () => DetectFile(path, iterations),
    _ => CodedLink.Run,
};
example();

static void DetectFile(string path, int iterations)
{
    using FramesFile file = FramesFile.Open(path);
    FrameBlock block = file.Read();
    using Detector detector = new(DetectorKind.Mpa, file.Codebook, file.ReceiveAntennas, new() { Iterations = iterations });
    float[] llr = new float[block.Frames * detector.BitsPerFrame];
    detector.Detect(block.Gains, block.Observations, block.Noise, block.PriorLlr, llr);

    foreach (float[] frame in llr.Chunk(detector.BitsPerFrame))
    {
        Console.WriteLine(string.Join(' ', frame));
    }
}
