using MathNet.Numerics;
using NmaDetect.Simulation.Scenarios;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Scenarios;

public class SymbolReaderTests
{
    private const string Alone = "users=1 resources=1 channel=rayleigh";

    /// <summary>An orthogonal code is maximal-ratio combining of a · R branches, each with 1/a of a bit's energy.</summary>
    [Theory]
    [InlineData(3, 2, 2, "detector=mpa ebn0=0")]
    [InlineData(4, 1, 4, "detector=ep ebn0=3")]
    [InlineData(4, 2, 2, "detector=ml ebn0=15 sampling=importance")]
    public void An_orthogonal_code_has_the_BER_of_maximal_ratio_combining(int active, int rx, int order, string run)
    {
        string keys = $"scheme=stc-gsm {Alone} tx={active} active-antennas={active} rx={rx} order={order} {run}";
        SimulationPoint point = Simulate(keys, errors: 600);
        double snr = Math.Pow(10, point.Ebn0Db / 10) / active, p = (1 - Math.Sqrt(snr / (1 + snr))) / 2;
        int branches = active * rx;
        double expected = Math.Pow(p, branches)
            * Enumerable.Range(0, branches).Sum(k => SpecialFunctions.Binomial(branches - 1 + k, k) * Math.Pow(1 - p, k));
        BoundCurve bound = BoundCurve.Compute(ScenarioOf(keys));

        AssertNear(expected, point, 0.15);
        Assert.Equal(branches, bound.Diversity);
        Assert.InRange(bound.Points[0].BerBound / expected, 1, 6);
    }

    /// <summary>For one user, AMP has no interference to approximate.</summary>
    [Theory]
    [InlineData("scheme=sm tx=2 constellation=star", "eamp")]
    [InlineData("scheme=stc-gsm tx=2 constellation=hollow", "amp")]
    [InlineData("scheme=sm tx=2 constellation=psk order=16", "eamp-ep")]
    public void The_AMP_family_detects_other_shapes(string scheme, string detector)
    {
        string keys = $"{scheme} users=1 resources=2 rx=8 snr=-1";
        Assert.InRange(Simulate($"{keys} detector={detector}", 300).Ber / Simulate($"{keys} detector=ml", 300).Ber, 0.8, 1.6);
    }

    [Theory]
    [InlineData("scheme=scma constellation=psk", "not scma")]
    [InlineData("scheme=bia constellation=qam", "not bia")]
    [InlineData("scheme=sstfs active-antennas=2", "not sstfs")]
    [InlineData("scheme=sm constellation=star order=16", "8 points")]
    [InlineData("scheme=sm constellation=circular", "point at zero")]
    [InlineData("scheme=stc-gsm active-antennas=3 tx=4 channel=awgn", "same gain")]
    [InlineData("scheme=stc-gsm active-antennas=4 tx=3", "at least 4")]
    [InlineData("scheme=stc-gsm active-antennas=4 tx=64 order=1024", "limit")]
    [InlineData("scheme=stc-gsm active-antennas=3 tx=3 detector=amp", "Alamouti")]
    [InlineData("scheme=stc-gsm constellation=circular tx=2 detector=amp", "Use ep or mpa")]
    public void What_cannot_work_is_refused(string keys, string reason) =>
        Assert.Contains(reason, Assert.ThrowsAny<Exception>(() => Simulate($"{keys} users=1 snr=0")).Message, StringComparison.Ordinal);

    [Fact]
    public void Only_a_departure_from_the_default_is_recorded()
    {
        static string[] Recorded(string keys)
        {
            ScenarioReader reader = new(ScenarioOf($"scheme=stc-gsm {Alone} {keys}".Trim()));
            reader.ReadLink();
            return [.. reader.ToJson().Where(field => field.Value is not null).Select(field => $"{field.Key}={field.Value}")];
        }

        Assert.Equal(Recorded(""), Recorded("constellation=qam active-antennas=2"));
        Assert.Equal(["constellation=psk", "active-antennas=3"], Recorded("constellation=psk active-antennas=3").Except(Recorded("")));
    }
}
