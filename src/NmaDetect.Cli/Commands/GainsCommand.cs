using System.CommandLine;
using System.Numerics;
using NmaDetect.Cli.Output;
using NmaDetect.Simulation.Links.Downlink;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Commands;

/// <summary><c>nmadetect gains</c>: Tables IV and V of Wu et al., "SBMA", for any parameters.</summary>
internal sealed class GainsCommand : ICommandDefinition
{
    public Command Create()
    {
        Command command = new("gains", "Diversity, multiplexing gain, streams and coherence time of BIA, STBC-SCMA and SBMA.");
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
    }

    private static string Format(Fraction ratio) => double.IsInteger(ratio.Value) ? $"{ratio}" : $"{ratio} = {ratio.Value:F2}";

    private static string Format(BigInteger count) => count < long.MaxValue ? $"{count}" : $"10^{BigInteger.Log10(count):F1}";
}
