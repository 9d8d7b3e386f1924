namespace NmaDetect.Simulation.Tests.Scenarios.EntryPoints;

public class BoundCurveTests
{
    [Theory]
    [InlineData("scheme = 'sm'\nusers = 1\nresources = 4\ntx = 2\nrx = 1\ntaps = 2\nsnr = 20")]
    [InlineData("scheme = 'stc-gsm'\nusers = 1\nresources = 2\ntx = 2\nrx = 1\ntaps = 1\nsnr = 12")]
    [InlineData("scheme = 'scma'\nusers = 1\nchannel = 'awgn'\nebn0 = 6")]
    [InlineData("scheme = 'sbma'\nusers = 2\nresources = 3\ntaps = 2\nebn0 = 14")]
    [InlineData("scheme = 'bia'\nusers = 2\nresources = 1\ndistance = [1, 1.2]\nebn0 = 20")]
    [InlineData("scheme = 'alamouti'\nebn0 = 13")]
    public void The_bound_meets_the_simulation_at_high_SNR(string system)
    {
        Scenario scenario = Scenario.Parse($"{system}\ndetector = 'ml'\nerrors = 200\nframes = 2000000");
        double bound = BoundCurve.Compute(scenario).Points[0].BerBound;
        SimulationPoint simulated = Simulator.Run(scenario)[0];

        Assert.InRange(simulated.Ber, 1e-4, 3e-3);
        Assert.InRange(bound, simulated.BerLow, 1.5 * simulated.BerHigh);
    }

    [Fact]
    public void SBMA_has_diversity_four_and_two_exponentials_lie_a_fifth_above_the_exact_form()
    {
        BoundCurve bound = BoundCurve.Compute(Scenario.Parse("scheme = 'sbma'\nebn0 = [50, 60]"));

        // At diversity 4, the exact PEP tends to 35 / Π(λ/n0), and the two terms to (4⁴/12 + 3⁴/4) / Π(λ/n0).
        Assert.Equal(4, bound.Diversity);
        Assert.Equal(1e4, bound.Points[0].BerBound / bound.Points[1].BerBound, 50.0);
        Assert.Equal(((256 / 12.0) + (81 / 4.0)) / 35, bound.Points[1].BerBoundTwoExponential!.Value / bound.Points[1].BerBound, 1e-3);
    }
}
