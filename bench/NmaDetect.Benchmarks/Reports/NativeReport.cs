using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Suites;

namespace NmaDetect.Benchmarks.Reports;

/// <summary>The C library against the managed call, on the same frames and the widest vectors.</summary>
internal sealed class NativeReport : Report
{
    public override string Name => "native";

    public override string Description => "The C library against the managed call. Build it first: make -C src/NmaDetect.Native.";

    public override IReadOnlyList<Type> Classes => [typeof(CLibrary)];

    public override IEnumerable<Case> Cases => Rows.SelectMany(row => new Case[] { row.Managed, row });

    private static IEnumerable<NativeCase> Rows => CLibrary.Setups.Select(CLibrary.CaseOf);

    protected override string Describe(Timings timings, string folder) =>
        Table(["Case", "Managed", "C library", "C / managed"], Rows.Select(row => new[]
        {
            row.Managed.Name,
            timings[row.Managed].Time.AsTime(),
            timings[row].Time.AsTime(),
            Shown(timings[row].Time / timings[row.Managed].Time),
        }));
}
