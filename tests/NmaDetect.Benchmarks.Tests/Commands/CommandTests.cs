using System.Globalization;
using System.Text.RegularExpressions;
using NmaDetect.Benchmarks.Cases;

namespace NmaDetect.Benchmarks.Tests.Commands;

/// <summary>These runs are in process and dry. .ci/benchmarks runs the default, with a process for each case.</summary>
public sealed class CommandTests : Sandbox
{
    private static readonly string[] s_quick = ["--inProcess", "--job", "dry"];

    [Theory]
    [InlineData("time *Mpa*", "time takes a regular expression")]
    [InlineData("time ^Mpa$", "No case matches '^Mpa$'")]
    [InlineData("time SM --seconds -1", "--seconds must be")]
    [InlineData("--filter *Absent*", "No benchmark matches.")]
    [InlineData("--filter *Peers.Peer*", "Name its shared library with --peer")]
    [InlineData("sped", "There is no command 'sped'")]
    [InlineData("speed --rounds 0", "--rounds must be")]
    [InlineData("speed --sav", "'sav' is unknown")]
    [InlineData("speed --save --job dry", "A baseline is timed with the default job")]
    [InlineData("speed --peer absent.so", "absent.so does not exist")]
    [InlineData("map --filter *", "To filter, leave out the command")]
    [InlineData("native", "make -C src/NmaDetect.Native")]
    [InlineData("compare", "Run a report first")]
    [InlineData("compare --tolerance NaN", "--tolerance must be")]
    [InlineData("--scenario absent.toml", "there is no such file")]
    [InlineData("--detector mpa", "Name its file with --scenario")]
    public void Bad_input_gets_one_line_that_names_the_cause(string line, string cause)
    {
        (int code, _, string error) = Run(line.Split(' '));
        Assert.Equal(2, code);
        Assert.Contains(cause, Assert.Single(error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Fact]
    public void The_list_is_that_of_BenchmarkDotNet()
    {
        (int code, string output, _) = Run("--list", "flat", "--anyCategories", "Map", "--filter", "*Speed*");
        Assert.Equal(0, code);
        Assert.Equal(
            ["NmaDetect.Benchmarks.Suites.SpeedMap.Mpa", "NmaDetect.Benchmarks.Suites.SpeedMap.Auto"],
            output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries));
    }

    [Fact]
    public void The_complexity_summary_has_the_claim_beside_three_ratios()
    {
        (int code, string output, _) = Run(["--filter", "*SmComplexity.MpaLiteral(*Portable*", "*SmComplexity.Amp(*Portable*", .. s_quick]);
        Dictionary<string, string>[] rows = Rows(output);

        Assert.Equal(0, code);
        Assert.Equal(["566,341,632", "4,792,320"], rows.Select(row => row["Formula FLOPs"]));
        Assert.Equal("under 0.01", rows[1]["Claim"]);
        Assert.Equal("0.00846", rows[1]["Formula ratio"]);
        Assert.Equal(Number(rows[1]["Counted FLOPs"]) / Number(rows[0]["Counted FLOPs"]), Number(rows[1]["Count ratio"]), 1e-4);
        Assert.Equal(Number(rows[1]["Mean"]) / Number(rows[0]["Mean"]), Number(rows[1]["Ratio"]), 0.01);
    }

    [Fact]
    public void A_scenario_is_timed_with_any_detectors_and_its_columns_agree()
    {
        File.WriteAllText("mine.toml", "scheme = 'scma'\nsnr = [10, 20]\n");
        (int code, string output, _) = Run(["--scenario", "mine.toml", "--detector", "ml,ep", "--filter", "*Own*Portable*", .. s_quick]);
        Dictionary<string, string>[] rows = Rows(output);

        Assert.Equal(0, code);
        Assert.Equal(["ml", "ep", "ml", "ep"], rows.Select(row => row["Detector"]));
        Assert.Equal(["1.00", "1.00"], new[] { rows[0]["Ratio"], rows[2]["Ratio"] });
        Assert.True(Number(rows[2]["BER"]) < Number(rows[0]["BER"]) / 10);
        Assert.All(rows, row =>
        {
            double nanoseconds = Number(row["Mean"]) * row["Mean"][^2] switch { 'n' => 1, 'm' => 1e6, _ => 1e3 };
            Assert.Equal(1, Number(row["Mbit/s"]) * nanoseconds / 12e3, 0.06);
            Assert.Equal(1, Number(row["GFLOP/s"]) * nanoseconds / Number(row["Counted FLOPs"]), 0.06);
        });
    }

    [Fact]
    public void Time_prints_the_nanoseconds_and_the_name_of_each_case()
    {
        (int code, string output, _) = Run(["time", "^SCMA, maxlog,", .. s_quick]);
        Assert.Equal(0, code);
        Assert.Matches(@"(?m)^ *[\d.]+ ns  SCMA, maxlog, \d+-bit$", output);
    }

    [Fact]
    public void Each_round_goes_through_all_cases()
    {
        (int code, _, string log) = Run(["time", $"^SCMA, (ml|ep), {Vectors.NameOf(Vectors.Widest)}", "--rounds", "2", .. s_quick]);
        Assert.Equal(0, code);
        Assert.Equal(["Ep", "Ml", "Ep", "Ml"], Regex.Matches(log, @"// Benchmark: \w+\.(\w+)").Select(run => run.Groups[1].Value));
    }

    private static double Number(string cell) => double.Parse(cell.Split(' ')[0], CultureInfo.InvariantCulture);
}
