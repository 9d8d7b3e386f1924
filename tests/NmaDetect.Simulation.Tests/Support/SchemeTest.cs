using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Simulation.Tests.Support;

/// <summary>Scenarios in one line, as "scheme=sm rx=2".</summary>
internal static class SchemeTest
{
    public static Scenario ScenarioOf(string keys) =>
        new Scenario().With(keys.Split(' ').Select(pair => new Setting(pair.Split('=')[0], pair.Split('=')[1])));

    public static Link LinkOf(string keys) => LinkOf(ScenarioOf(keys));

    public static Link LinkOf(Scenario scenario) => new ScenarioReader(scenario).ReadLink();

    /// <summary>One point of one detector, run to a number of frame errors.</summary>
    public static SimulationPoint Simulate(string keys, int errors = 1500) =>
        Assert.Single(Simulator.Run(ScenarioOf($"{keys} errors={errors} frames=1e6 threads=1")));

    public static void AssertNear(double expected, SimulationPoint point, double tolerance = 0.12) =>
        Assert.InRange(point.Ber, expected * (1 - tolerance), expected * (1 + tolerance));
}
