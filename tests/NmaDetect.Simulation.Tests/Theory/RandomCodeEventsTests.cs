using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Scenarios;
using NmaDetect.Simulation.Theory;

namespace NmaDetect.Simulation.Tests.Theory;

public sealed class RandomCodeEventsTests
{
    private static readonly Scenario OneUser =
        Scenario.Parse("scheme = 'sm'\ngraph = 'random'\nusers = 1\nresources = 7\ndegree = 3\ntx = 2\nrx = 1\nsnr = 25");

    [Theory]
    [InlineData("sm", "taps = 3")]
    [InlineData("sm", "profile = '0,-3,-9'\nk-factor = 2")]
    [InlineData("sm", "profile = 'tdl-a'\ndelay-spread = 3e-6\nsubcarrier-spacing = 15e3")]
    [InlineData("sm", "channel = 'rayleigh'")]
    [InlineData("sm-scma", "taps = 2")]
    public void The_bound_is_the_mean_over_every_set_of_subcarriers(string scheme, string channel)
    {
        Scenario scenario = Scenario.Parse(
            $"scheme = '{scheme}'\ngraph = 'random'\nusers = 1\nresources = 7\ndegree = 3\ntx = 2\nrx = 1\nsnr = 25\n{channel}");
        Link link = new ScenarioReader(scenario).ReadLink();
        BoundPoint averaged = BoundCurve.Compute(scenario.With("redraw", true)).Points[0];

        double mean = Enumerable.Range(0, 1 << 7).Where(mask => int.PopCount(mask) == 3).Average(mask =>
        {
            FactorGraph graph = new(7, [[.. Enumerable.Range(0, 7).Where(resource => ((mask >> resource) & 1) == 1)]]);
            Codebook codebook = scheme == "sm" ? Codebooks.SpatialModulation(graph, 2, 4) : Codebooks.SmScma(Codebooks.Scma(graph), 2);
            return new LinkBound(new Uplink(codebook, 1, link.Channel)).At(averaged).BerBound;
        });

        Assert.Equal(1, averaged.BerBound / mean, 1e-4);
    }

    [Fact]
    public void Equal_users_have_the_bound_of_one()
    {
        Scenario scenario = OneUser.With("redraw", true);
        BoundCurve many = BoundCurve.Compute(scenario.With("users", 9));

        Assert.Equal(1, many.Points[0].BerBound / BoundCurve.Compute(scenario).Points[0].BerBound, 1e-5);
        Assert.Contains("exact", Assert.Single(many.Link.Notes));
    }

    [Fact]
    public void Unequal_users_get_a_mean_over_seeded_codes_that_says_so()
    {
        Scenario scenario = OneUser.With("redraw", true).With("tx", 1).With("order", 2);
        BoundCurve drawn = BoundCurve.Compute(scenario.With("users", 32).With("user-power", string.Join(',', new int[32])));

        Assert.Equal(1, drawn.Points[0].BerBound / BoundCurve.Compute(scenario).Points[0].BerBound, 0.03);
        Assert.Contains("graph-seed 0 to", drawn.Link.Notes[^1]);
    }

    /// <summary>The numbers of binary bracelets with 16 beads, of which d are black.</summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 8)]
    [InlineData(4, 72)]
    [InlineData(8, 440)]
    [InlineData(16, 1)]
    public void Sets_that_turn_or_mirror_into_each_other_are_one_class(int degree, int bracelets) =>
        Assert.Equal(bracelets, SubcarrierSets.Classes(16, degree, onRing: true).Count());
}
