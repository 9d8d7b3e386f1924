using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.Scenarios;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Scenarios;

public class ChannelReaderTests
{
    [Theory]
    [InlineData("user-power=0,3", "6, not 2")]
    [InlineData("scheme=bia user-power=0", "6, not 1")]
    [InlineData("user-power=0,0,0,0,0,-300", "-100 to 100")]
    [InlineData("user-power=0,0,,0,0,0,0", "a number")]
    [InlineData("profile=0,-1,-2,-3,-4", "4 subcarriers")]
    [InlineData("profile=0,-3 taps=3", "Leave taps out")]
    [InlineData("profile=tdl-d", "tdl-a")]
    [InlineData("profile=tdl-a delay-spread=3e-7", "subcarrier-spacing")]
    [InlineData("delay-spread=300", "seconds")]
    [InlineData("delay-spread=300ns", "seconds")]
    [InlineData("subcarrier-spacing=15", "Hz")]
    [InlineData("k-factor=200", "-100 to 100")]
    [InlineData("rx-correlation=1.1", "0 to 1")]
    [InlineData("coherence=block", "without a code")]
    [InlineData("coherence=0", "at least 1")]
    [InlineData("coherence=slow", "'block'")]
    public void A_channel_that_makes_no_sense_is_refused(string keys, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(keys)).Message);

    [Theory]
    [InlineData("coherence=1e9", "coherence")]
    [InlineData("tx=6", "fewer antennas")]
    public void Sizes_are_held_to_their_limits(string keys, string cause) =>
        Assert.Contains(cause, Assert.Throws<NotSupportedException>(() => Read(keys)).Message);

    [Theory]
    [InlineData("channel=awgn rx=2 k-factor=3 rx-correlation=0.5 coherence=2 profile=0,0", "coherence k-factor profile rx-correlation")]
    [InlineData("rx-correlation=0.5 tx-correlation=0.5 estimation-as-noise=true", "estimation-as-noise rx-correlation tx-correlation")]
    [InlineData("profile=0,-3 delay-spread=1e-7", "delay-spread")]
    [InlineData("scheme=alamouti rx-correlation=0.5 tx-correlation=0.5", "rx-correlation")]
    [InlineData("profile=tdl-a delay-spread=1e-7 subcarrier-spacing=15e3 k-factor=0 coherence=1", "")]
    public void A_key_without_effect_is_left_for_the_warning(string keys, string unused) =>
        Assert.Equal(unused, string.Join(' ', Read(keys).Unused.Select(key => key.Name).Order()));

    /// <summary>The recorded values name the results folder, and decide what resumes.</summary>
    [Fact]
    public void Keys_at_their_defaults_record_no_value()
    {
        const string Keys = "scheme=sm estimation-error=0.1";
        static IEnumerable<string> Recorded(string keys) =>
            Read(keys).ToJson().Where(pair => pair.Value is not null).Select(pair => pair.Key);

        Assert.Equal(
            "channel degree downlink estimation-error graph order per-iteration resources rx scheme spreading taps tx users",
            string.Join(' ', Recorded(Keys).Order()));
        Assert.Equal(Recorded(Keys), Recorded($"{Keys} coherence=1 rx-correlation=0 tx-correlation=0 estimation-as-noise=false"));
    }

    [Theory]
    [InlineData("scheme=scma")]
    [InlineData("tx=2 downlink=true")]
    [InlineData("scheme=stc-gsm users=6 resources=4")]
    public void User_powers_scale_the_codebook_and_not_the_meaning_of_snr(string keys)
    {
        double[] decibels = [6, -3, 0, 6, 1, -20];
        Link equal = LinkOf(keys), unequal = LinkOf(ScenarioOf(keys).With("user-power", decibels));

        Assert.Equal((equal.EnergyPerSlot, equal.EnergyPerBit), (unequal.EnergyPerSlot, unequal.EnergyPerBit));
        Assert.All(decibels.Index(), user =>
            Assert.Equal(user.Item, 10 * Math.Log10(unequal.Codebook.EnergyOf(user.Index) / equal.Codebook.EnergyOf(user.Index)), 1e-5));
    }

    [Fact]
    public void On_a_2_x_1_downlink_user_powers_come_on_top_of_path_loss() =>
        Assert.Equal([10, 0.125], Assert.IsType<MisoLink>(LinkOf("scheme=bia users=2 user-power=20,0 distance=1,2")).Amplitudes);

    [Theory]
    [InlineData("scheme=sm detector=mpa,amp,eamp,eamp-ep,ep,pairwise,auto")]
    [InlineData("scheme=stc-gsm tx=4 rx=8 detector=amp")]
    public void Detectors_serve_unequal_powers(string keys) => Assert.All(
        Simulator.Run(ScenarioOf($"{keys} users=6 resources=4 user-power=6,0,-3,0,3,0 snr=10 frames=64 threads=1")),
        point => Assert.InRange(point.Ber, 0, 0.01));

    [Fact]
    public void Each_antenna_of_scma_sends_a_codeword_of_its_own()
    {
        Link one = LinkOf("tx=1"), three = LinkOf("tx=3");
        ComplexF[] sent = three.Codebook.Codeword(5, 0b10_00_11).ToArray();

        Assert.Equal((6, 6), (three.SymbolsPerFrame, three.BitsPerSymbol));
        Assert.Equal(one.EnergyPerSlot, three.EnergyPerSlot, 1e-6);
        Assert.All(((int[])[2, 0, 3]).Index(), antenna => Assert.InRange(
            ComplexF.AbsSquared((MathF.Sqrt(3) * sent[antenna.Index]) - one.Codebook.Codeword(5, antenna.Item)[0]), 0, 1e-12));
    }

    private static ScenarioReader Read(string keys)
    {
        ScenarioReader reader = new(ScenarioOf(keys));
        reader.ReadExperiment();
        return reader;
    }
}
