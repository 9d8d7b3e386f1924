using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;
using NmaDetect.Benchmarks.Reports;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Tests.Baselines;

public sealed class BaselineTests : Sandbox
{
    [Theory]
    [InlineData("speed")]
    [InlineData("complexity")]
    [InlineData("tradeoff")]
    [InlineData("native")]
    [InlineData("auto")]
    public void A_baseline_of_version_1_0_0_has_the_cases_of_its_report(string name)
    {
        File.WriteAllText("library.so", "");
        Inputs.Current = new() { NativeLibrary = "library.so" };
        IEnumerable<string> stored = Released(name).Cases.Keys.Where(Comparison.IsCompared);
        IEnumerable<string> current = Report.All.Single(report => report.Name == name).Cases.Select(timed => timed.Name);

        Assert.Equal(WithoutWidth(stored, "512-bit"), WithoutWidth(current, Vectors.NameOf(Vectors.Widest)));

        static IEnumerable<string> WithoutWidth(IEnumerable<string> names, string width) =>
            names.Where(name => name.Contains(width, StringComparison.Ordinal)).Select(name => name.Replace(width, "")).Order();
    }

    [Fact]
    public void A_baseline_of_version_1_0_0_keeps_its_times_and_has_no_spread()
    {
        Cost cost = Released("complexity").Cases["STC/GSM, mpa-literal, 512-bit"];
        Assert.Equal("66 ms", cost.Time.AsTime());
        Assert.Null(cost.SpreadNanoseconds);
    }

    [Fact]
    public void A_stored_figure_keeps_its_spread()
    {
        Timings timings = TimingsOf(("a", 100));
        timings.Save("run.json");
        Assert.Equal(timings.Cases, Timings.Load("run.json").Cases);
        Assert.Equal(2, Timings.Load("run.json").Cases["a"].SpreadNanoseconds);
    }

    [Theory]
    [InlineData("null")]
    [InlineData("{}")]
    [InlineData("""{"cpu": "c", "runtime": "r", "cases": {"a": null}}""")]
    [InlineData("""{"cpu": "c", "runtime": "r", "cases": {"a": {"nanoseconds": 0, "allocated_bytes": 0}}}""")]
    [InlineData("""{"cpu": "c", "runtime": "r", "cases": {"a": {"nanoseconds": 1e999, "allocated_bytes": 0}}}""")]
    [InlineData("""{"cpu": "c", "runtime": "r", "cases": {"a": {"nanoseconds": 1, "allocated_bytes": 0, "spread_nanoseconds": -1}}}""")]
    public void A_broken_file_is_refused_by_name(string text)
    {
        File.WriteAllText("run.json", text);
        Assert.StartsWith("run.json holds no timings.", Assert.Throws<InputException>(() => Timings.Load("run.json")).Message);
    }

    [Fact]
    public void A_renamed_case_fails_under_both_names()
    {
        (int code, string output) = Compare(TimingsOf(("same", 10), ("new name", 1000)), TimingsOf(("same", 10), ("old name", 10)));
        Assert.Equal(1, code);
        Assert.Contains("Unmatched: new name; old name.", output);
        Assert.DoesNotContain("No regression.", output);
    }

    [Theory]
    [InlineData(119, 0, "No regression.")]
    [InlineData(121, 1, "Regressed: a.")]
    public void A_case_may_be_a_fifth_slower(double nanoseconds, int expected, string verdict)
    {
        (int code, string output) = Compare(TimingsOf(("a", nanoseconds)), TimingsOf(("a", 100)));
        Assert.Equal(expected, code);
        Assert.Contains(verdict, output);
    }

    [Fact]
    public void A_slower_clock_is_no_regression_but_a_first_allocation_is()
    {
        Timings baseline = TimingsOf(("a", 100), ("b", 100));
        Dictionary<string, Cost> halfSpeed = baseline.Cases.ToDictionary(named => named.Key, named => Cost.Of(2 * named.Value.Time));
        halfSpeed["b"] = halfSpeed["b"] with { AllocatedBytes = 24 };
        IEnumerable<Comparison> rows = Comparison.Of(baseline with { Cases = halfSpeed }, baseline, 0.2);
        Assert.Equal([Verdict.Ok, Verdict.Allocates], rows.Select(row => row.Verdict));
    }

    [Fact]
    public void Peers_are_named_but_not_compared()
    {
        (int code, string output) = Compare(TimingsOf(("a", 1), ("peers at 5 dB, mine", 1)), TimingsOf(("a", 1), ("SCMA, peer", 1)));
        Assert.Equal(0, code);
        Assert.Contains("peers at 5 dB, mine", output);
        Assert.Contains("SCMA, peer", output);
    }

    private static Timings Released(string name) => Timings.Load(Path.Combine(AppContext.BaseDirectory, "Samples", $"{name}-1.0.0.json"));

    private static (int Code, string Output) Compare(Timings run, Timings baseline)
    {
        run.Save("bench/results/speed.json");
        baseline.Save("saved/speed.json");
        (int code, string output, _) = Run("compare", "--baseline", "saved");
        return (code, output);
    }
}
