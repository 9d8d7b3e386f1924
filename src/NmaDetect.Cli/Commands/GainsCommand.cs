using System.CommandLine;
using System.Numerics;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect gains</c>: Tables IV and V and Section VII-D of Wu et al., "SBMA", for any parameters.</summary>
internal sealed class GainsCommand : ICommandDefinition
{
    public Command Create()
    {
        Command command = new("gains", "Diversity, multiplexing gain, streams, coherence time and leakage of BIA, STBC-SCMA and SBMA.");
        ScenarioFlags flags = new(command, [Keys.Tx, Keys.Users, Keys.Superusers, Keys.Resources, Keys.Streams, Keys.Degree, Keys.Order]);
        command.SetAction(parsed => Print(new(flags.Read(parsed))));
        return command;
    }

    private static void Print(ScenarioReader scenario)
    {
        int antennas = scenario.Get(Keys.Tx, 2), order = scenario.Get(Keys.Order, DownlinkReader.UsualOrder);
        if (antennas < 2 || order < 2)
        {
            throw scenario.Error(antennas < 2 ? Keys.Tx : Keys.Order, "These schemes need a tx and an order of at least 2.");
        }

        int users = scenario.Get(Keys.Users, DownlinkReader.UsualUsers), tones = scenario.Get(Keys.Resources, DownlinkReader.UsualTones);
        int streams = scenario.Get(Keys.Streams, DownlinkReader.UsualStreams(tones));
        DownlinkSizes sizes = new(
            antennas, users, DownlinkReader.ReadSuperusers(scenario, users, streams), tones, streams,
            SparseCodeReader.ReadDegree(scenario, tones));
        Console.WriteLine(
            $"{antennas} x 1 downlink, {users} users in {sizes.Superusers} superusers, {tones} tones, "
            + $"{streams} SCMA streams of {order} codewords on {sizes.TonesPerStream} tones each\n");
        TextTable table = new("scheme", "detector", "diversity", "multiplexing gain", "streams a slot", "coherence slots", "decoding, O()");
        foreach (DownlinkGains row in sizes.Gains(order))
        {
            table.Add(
                row.Scheme, row.Detector, $"{row.Diversity}", Format(row.Multiplexing), Format(row.Streams), Format(row.CoherenceSlots),
                row.Complexity is { } complexity ? Format(complexity) : "-");
        }

        table.Print();
        Console.WriteLine();
        PrintComparison(SchemeComparison.Of(sizes, order), streams);
    }

    private static void PrintComparison(IReadOnlyList<SchemeComparison> schemes, int streams)
    {
        TextTable table = new(["with joint detection", .. schemes.Select(scheme => scheme.Gains.Scheme)]);
        Add("diversity", scheme => scheme.DiversityRank);
        Add("multiplexing gain", scheme => scheme.MultiplexingRank);
        Add("leakage: share of others' data", scheme => scheme.Exposure is { } seen ? Format(seen.Leakage, seen.LeakedShare) : null);
        Add(
            "needless share of decoding",
            scheme => scheme.Exposure is { } seen ? Format(seen.NeedlessDecoding, seen.NeedlessShare) : null);
        Add("streams a slot, users without end", scheme => $"{scheme.StreamsInTheLimit}");
        Add($"(super)users for {streams} streams a slot", scheme => scheme.Match is { } match ? $"{match.Receivers}" : "never");
        Add("their streams a slot", scheme => scheme.Match is { } match ? Format(match.Gains.Streams) : null);
        Add("their coherence slots", scheme => scheme.Match is { } match ? Format(match.Gains.CoherenceSlots) : null);
        table.Print();

        void Add(string row, Func<SchemeComparison, string?> cell) => table.Add([row, .. schemes.Select(scheme => cell(scheme) ?? "-")]);
    }

    private static string Format(string verdict, double share) => $"{verdict}, {100 * share:0.#}%";

    private static string Format(Fraction ratio) => double.IsInteger(ratio.Value) ? $"{ratio}" : $"{ratio} = {ratio.Value:F2}";

    private static string Format(BigInteger count) => count < long.MaxValue ? $"{count}" : $"10^{BigInteger.Log10(count):F1}";
}
