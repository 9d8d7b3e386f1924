using NmaDetect.Tests.Detectors.Amp;
using NmaDetect.Tests.Support;

namespace NmaDetect.Tests.Detectors;

/// <summary>
/// Every detector on random sizes and options, with every output asked for. In the checked build these walk the kernels' indices, and
/// a read of poisoned memory shows as a NaN or as a difference between two calls.
/// </summary>
public class RandomModelTests
{
    public static TheoryData<DetectorKind> Kinds => [.. Enum.GetValues<DetectorKind>()];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Outputs_are_sound_and_owe_nothing_to_earlier_calls(DetectorKind kind) => ReferenceChecks.Sample((int)kind, 12, random =>
    {
        var codebook = CodebookFor(kind, random);
        int antennas = Pick(random, 1, 2, 3, 5, 8, 9, 17), count = codebook.Codewords > 4 ? 2 : Pick(random, 1, 3, 17);
        var frames = Frames.Random(codebook, antennas, Pick(random, 1, 0.1, 1e-3, 1e-9), count, random.Next());
        var other = Frames.Random(codebook, antennas, 1, 1, random.Next());
        (frames, other) = random.Next(2) == 0 ? (frames.WithPriors(Pick(random, 1, 30)), other) : (frames, other.WithPriors(30));
        var options = new DetectorOptions
        {
            Iterations = random.Next(1, 4),
            Schedule = Pick(random, Schedule.Flooding, Schedule.Layered),
            Damping = Pick(random, 0, 0, 0.3f),
            EarlyStop = random.Next(2) == 0,
            SkipNegligible = random.Next(4) > 0,
            CancellationPeriod = 1,
            RefreshPeriod = kind == DetectorKind.EampEp ? random.Next(1, 4) : null,
        };
        foreach (var (lanes, detector) in ReferenceChecks.OnEveryLane(kind, frames, options))
        {
            var outputs = new Outputs(frames, detector);
            outputs.Fill(frames, detector);
            Assert.True(outputs.Llr.All(float.IsFinite), $"An LLR is not finite on {lanes}.");
            Assert.All(outputs.Posteriors.Chunk(codebook.Codewords), posterior => Assert.Equal(1, posterior.Sum(), 1e-3));
            Assert.All(outputs.Symbols.Concat(outputs.History), symbol => Assert.InRange(symbol, 0, codebook.Codewords - 1));
            other.Detect(detector);
            Assert.Equal(outputs.Llr, frames.Detect(detector));
        }
    });

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static Codebook CodebookFor(DetectorKind kind, Random random)
    {
        if (kind is DetectorKind.Amp or DetectorKind.AmpPrinted or DetectorKind.Eamp or DetectorKind.EampEp)
        {
            int slots = kind == DetectorKind.Amp ? random.Next(1, 3) : kind == DetectorKind.AmpPrinted ? 2 : 1;
            return FactoredModel.Random(random, slots, Pick(random, 1, 5, 17)).Codebook;
        }

        bool isSlow = kind is DetectorKind.Ml or DetectorKind.Map or DetectorKind.MapLocal or DetectorKind.MpaLiteral;
        int bits = random.Next(1, isSlow ? 3 : 7), degree = random.Next(1, Math.Min(5, (isSlow ? 6 : 12) / bits) + 1);
        var graph = RandomModels.Graph(random, isSlow ? random.Next(1, 5) : Pick(random, 1, 5, bits > 3 ? 4 : 17), degree);
        return RandomModels.Codebook(random, graph, 1 << bits, Pick(random, 1, 2, 5), random.Next(1, 4), isReal: random.Next(3) == 0);
    }
}
