using NmaDetect.Cli.Reproduction;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Tests.Reproduction;

public sealed class FigureSourceTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Every_gap_of_a_built_in_figure_compares_two_of_its_curves(bool quick) =>
        Assert.All(FigureSource.BuiltIn.Select(source => source.Parse(quick, [])), figure =>
        {
            (string, string)[] lines = [.. figure.Curves.Select(curve => (curve.Panel, curve.Label))];
            Assert.All(figure.Gaps, gap => Assert.Contains((gap.Panel, gap.Worse), lines));
            Assert.All(figure.Gaps, gap => Assert.Contains((gap.Panel, gap.Better), lines));
        });

    [Fact]
    public void Every_system_key_of_a_built_in_figure_has_an_effect() =>
        Assert.All(FigureSource.BuiltIn.Select(source => source.Parse(quick: true, []).Curves[^1]), curve =>
        {
            ScenarioReader reader = new(curve.Scenario);
            reader.ReadLink();
            Assert.DoesNotContain(reader.Unused, key => key.Group == KeyGroup.System);
        });
}
