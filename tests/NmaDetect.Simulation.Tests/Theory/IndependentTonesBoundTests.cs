using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.Theory;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Theory;

public class IndependentTonesBoundTests
{
    [Theory]
    [InlineData("scheme=sbma streams=4")]
    [InlineData("scheme=stbc-scma users=4 resources=4 degree=3 tx-correlation=0.6")]
    [InlineData("scheme=sbma streams=3 resources=2 degree=1 rx-correlation=0.5")]
    [InlineData("scheme=sbma streams=2 resources=3 order=4")]
    [InlineData("scheme=bia order=16")]
    public void Summing_tone_by_tone_gives_the_sum_over_the_list_of_events(string keys)
    {
        MisoLink link = (MisoLink)LinkOf(keys);
        UnionBound listed = new(DownlinkEvents.Of(link.Layer, link.Channel, link.Precoder), receiveAntennas: 1);
        IndependentTonesBound summed = DownlinkEvents.ToneByTone(link.Layer, link.Channel, link.Precoder);

        Assert.Equal(listed.Diversity, summed.Diversity);
        foreach (double n0 in (double[])[0.3, 0.004])
        {
            Assert.Equal(1, summed.Exact(n0) / listed.Exact(n0), 1e-5);
            Assert.Equal(1, summed.TwoExponential(n0) / listed.TwoExponential(n0), 1e-5);
        }
    }

    /// <summary>Streams on tones of their own err apart, so where errors are rare, each has the bound of a stream alone.</summary>
    [Fact]
    public void A_system_past_the_list_of_events_is_summed_tone_by_tone()
    {
        const string Keys = "scheme=stbc-scma codebook=generated degree=1 ebn0=40";
        BoundCurve large = BoundCurve.Compute(ScenarioOf($"{Keys} users=12 resources=12"));

        Assert.Equal(2, large.Diversity);
        Assert.Equal(1, large.Points[0].BerBound / BoundCurve.Compute(ScenarioOf($"{Keys} users=1 resources=1")).Points[0].BerBound, 1e-4);
    }

    /// <summary>With f = 1 the sum is the bits turned over all 2²⁰ blocks: half of 20 each.</summary>
    [Fact]
    public void Every_pair_of_blocks_at_5_by_10_is_counted_once()
    {
        Codebook layer = ((MisoLink)LinkOf("scheme=sbma users=10 resources=5")).Layer;
        StreamDifference[][] differences = [.. Enumerable.Range(0, 10).Select(stream => StreamDifference.Of(layer, stream))];

        Assert.Equal(10 << 20, ToneElimination.Plan(layer.Graph, differences)!.Sum(_ => 1), 1e-3);
    }
}
