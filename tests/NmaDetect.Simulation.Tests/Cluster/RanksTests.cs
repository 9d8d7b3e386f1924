using NmaDetect.Simulation.Cluster;

namespace NmaDetect.Simulation.Tests.Cluster;

public class RanksTests
{
    private static readonly Action<Ranks>[] Steps = [ranks => ranks.AllGather([1, 2, 3]), ranks => ranks.Share("text"), _ => { }];

    [Theory]
    [InlineData(0, 0, "no µs")]
    [InlineData(0, 1, "no µs")]
    [InlineData(0, 2, "no µs")]
    [InlineData(2, 0, "On rank 2: no µs")]
    [InlineData(2, 1, "On rank 2: no µs")]
    [InlineData(2, 2, "On rank 2: no µs")]
    public Task An_error_before_between_or_after_exchanges_reaches_every_rank(int failing, int stepsBefore, string message) =>
        AllFail(message, ranks =>
        {
            Array.ForEach(ranks.Rank == failing ? Steps[..stepsBefore] : Steps, step => step(ranks));
            return ranks.Rank == failing ? throw new InvalidOperationException("no µs") : 0;
        });

    [Fact]
    public Task Of_several_errors_all_ranks_get_the_first() =>
        AllFail("On rank 1: 1", ranks => ranks.Rank > 0 ? throw new IOException($"{ranks.Rank}") : 0);

    [Fact]
    public Task A_rank_that_ends_early_is_not_waited_for() =>
        AllFail("Rank 1 is out of step", ranks => ranks.Rank == 1 ? 0 : ranks.AllGather([1]).Length);

    private static async Task AllFail(string start, Func<Ranks, int> work)
    {
        foreach (Task<int> rank in ThreadRanks.Start(3, work))
        {
            Assert.StartsWith(start, (await Assert.ThrowsAsync<JobFailedException>(() => rank)).Message, StringComparison.Ordinal);
        }
    }
}
