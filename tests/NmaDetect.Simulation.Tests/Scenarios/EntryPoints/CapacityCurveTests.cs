namespace NmaDetect.Simulation.Tests.Scenarios.EntryPoints;

public class CapacityCurveTests
{
    [Theory]
    [InlineData(16, -9.45)]
    [InlineData(8, -6.25)]
    public void Spatial_modulation_reaches_two_bits_where_an_independent_implementation_does(int receiveAntennas, double snrDb)
    {
        Scenario scenario = Scenario.Parse($"scheme = 'sm'\nrx = {receiveAntennas}\nsnr = [-200, 200]\nsamples = 30000");
        CapacityCurve curve = CapacityCurve.Compute(scenario);

        Assert.Equal(snrDb, curve.Threshold!.SnrDb, 0.06);
        Assert.Equal(curve.Threshold.SnrDb - (10 * Math.Log10(2)), curve.Threshold.Ebn0Db, 1e-9);
        Assert.InRange(curve.CodewordThreshold!.SnrDb, snrDb - 0.3, curve.Threshold.SnrDb);
        Assert.Equal(0, curve.Points[0].Capacity, 1e-6);
        Assert.Equal(4, curve.Points[1].Capacity, 1e-6);
    }
}
