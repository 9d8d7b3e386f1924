using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Scenarios.EntryPoints;

public sealed class FlopStudyTests
{
    [Fact]
    public void Amp_has_the_price_of_its_paper_and_the_count_of_the_counting_lane()
    {
        Scenario scenario = ScenarioOf("scheme=stc-gsm detector=amp,ep");
        FlopPoint point = Assert.Single(FlopStudy.Compute(scenario));
        FrameSource source = new(scenario);
        SimulatedFrames frame = source.Draw(point, 1);
        using Detector detector = new(DetectorKind.Amp, source.Codebook, source.ReceiveAntennas, new() { Lanes = LaneKind.Counting });
        detector.Detect(frame.Gains, frame.Observations, frame.N0, new float[frame.Bits.Length]);

        Assert.Equal([9_900_032.0, null], point.Costs.Select(cost => cost.FormulaPerFrame));
        Assert.Equal(detector.Operations!.Total.Flops, point.Costs[0].CountedPerFrame);
    }

    [Fact]
    public void Each_given_level_has_a_point()
    {
        IReadOnlyList<FlopPoint> points = FlopStudy.Compute(ScenarioOf("scheme=sm detector=eamp snr=-4,4 frames=4"));

        Assert.Equal([-4, 4], points.Select(point => point.SnrDb));
        Assert.True(points[1].Costs[0].CountedPerFrame < points[0].Costs[0].CountedPerFrame);
    }
}
