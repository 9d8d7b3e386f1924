using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Simulation.Tests.MonteCarlo;

public sealed class TrialTests
{
    [Theory]
    [InlineData("scheme = 'scma'\nebn0 = 2")]
    [InlineData("scheme = 'sm'\nsnr = 0\nestimation-error = 0.1")]
    public void A_block_allocates_nothing_and_its_errors_add_up_frame_by_frame(string toml)
    {
        RunPlan plan = new ScenarioReader(Scenario.Parse(toml)).ReadPlan();
        using Trial trial = plan.Experiment.CreateTrial();
        using Receiver receiver = plan.Link.CreateReceiver("mpa", new());
        (Counts whole, Counts pieces) = (new(), new());
        trial.Transmit(seed: 1, level: 0, block: 0, plan.Sweep.Points[0].N0);
        trial.Receive(receiver, 0, 1, new());

        long before = GC.GetAllocatedBytesForCurrentThread();
        trial.Transmit(seed: 1, level: 0, block: 1, plan.Sweep.Points[0].N0);
        trial.Receive(receiver, 0, plan.Experiment.SamplesPerBlock, whole);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        for (int frame = 0; frame < plan.Experiment.SamplesPerBlock; frame++)
        {
            Counts one = new();
            trial.Receive(receiver, frame, 1, one);
            pieces.AddErrors(one.BitErrors, Math.Sign(one.BitErrors));
            pieces.SymbolErrors += one.SymbolErrors;
        }

        Assert.True(whole.BitErrors > whole.FrameErrors);
        Assert.Equal(pieces.Values, whole.Values);
    }
}
