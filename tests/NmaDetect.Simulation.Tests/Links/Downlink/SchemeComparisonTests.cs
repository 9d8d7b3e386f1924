using System.Numerics;
using NmaDetect.Simulation.Links.Downlink;

namespace NmaDetect.Simulation.Tests.Links.Downlink;

public class SchemeComparisonTests
{
    [Fact]
    public void The_main_set_up_gives_Table_V_and_the_scenarios_of_the_paper()
    {
        IReadOnlyList<SchemeComparison> schemes = SchemeComparison.Of(new(2, 6, 6, 4, 6, 2), order: 2);

        Assert.Equal(
            ["bia low high no no", "stbc-scma high low yes yes", "sbma high high no no"],
            schemes.Select(scheme => $"{scheme.Gains.Scheme} {scheme.DiversityRank} {scheme.MultiplexingRank} "
                + $"{scheme.Exposure!.Leakage} {scheme.Exposure.NeedlessDecoding}"));
        Assert.Equal([8, 6, 12], schemes.Select(scheme => scheme.StreamsInTheLimit));
        Assert.Equal(
            [(3, 6.0, 4), (6, 6.0, 2), (2, 8.0, 3)],
            schemes.Select(scheme => (scheme.Match!.Receivers, scheme.Match.Gains.Streams.Value, (int)scheme.Match.Gains.CoherenceSlots)));
    }

    [Fact]
    public void Bia_never_matches_a_load_of_200_percent() => Assert.Null(SchemeComparison.Of(new(2, 10, 10, 5, 10, 2), order: 2)[0].Match);

    /// <summary>Each of 6 users has 2 of its superuser's 6 streams, and the 12 streams hold 10 of other users.</summary>
    [Fact]
    public void Users_who_share_a_superuser_see_each_other()
    {
        Exposure seen = Exposure.Of(Graphs.Distributed(6, 4), new BlindAlignment(2), users: 6);

        Assert.Equal(new(Own: 2, Foreign: 10, Leaked: 4, Needless: 4), seen);
        Assert.Equal(("partial", 0.4, 4 / 6.0), (seen.Leakage, seen.LeakedShare, seen.NeedlessShare));
    }

    [Fact]
    public void Streams_that_share_no_tone_leak_but_need_no_decoding()
    {
        Exposure seen = Exposure.Of(new(3, [[0], [1], [2]]), new Alamouti(1), users: 3);
        Assert.Equal(("yes", "no"), (seen.Leakage, seen.NeedlessDecoding));
    }

    [Fact]
    public void A_precoder_that_cancels_nothing_leaks_everything() =>
        Assert.Equal("yes", Exposure.Of(new(1, [[0]]), new Superposed(), users: 3).Leakage);

    private sealed class Superposed() : Precoder(3)
    {
        public override int Slots => 1;

        public override int Modes => 1;

        public override double EnergyPerSymbol => 1;

        public override (double First, double Second) RowPowers => (1, 0);

        public override void Send(ReadOnlySpan<Pair> symbols, Span<Pair> sent) => sent[0] = symbols[0] + symbols[1] + symbols[2];

        public override int ModeOf(int superuser, int slot) => 0;

        public override Pair Separate(int superuser, ReadOnlySpan<Complex> received) => new(received[0], 0);

        public override (Pair First, Pair Second) Equivalent(ReadOnlySpan<Pair> modes) => (modes[0], default);
    }
}
