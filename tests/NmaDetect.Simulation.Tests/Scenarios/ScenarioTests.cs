using System.Text;
using CsCheck;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Simulation.Tests.Scenarios;

public sealed class ScenarioTests : IDisposable
{
    private const string Sample = "# SM\nscheme = \"sm\"\nusers = 12\nsnr = [-2.5, 0]\ndetector = [\"mpa\", \"amp\"]\nearly-stop = true\n";

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("nmadetect-test-");

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("4", new[] { 4.0 })]
    [InlineData("[0, -4, -2.5, 0]", new[] { -4, -2.5, 0 })]
    [InlineData("'-4,-2,0'", new[] { -4.0, -2, 0 })]
    [InlineData("'0:0.1:0.3'", new[] { 0, 0.1, 0.2, 0.3 })]
    [InlineData("'2:-2:-3, 7'", new[] { -2.0, 0, 2, 7 })]
    public void A_sweep_is_a_number_a_list_or_ranges(string value, double[] expected) =>
        Assert.Equal(expected, new ScenarioReader(Scenario.Parse($"snr = {value}")).Get(Keys.Snr, []));

    [Theory]
    [InlineData("\n\nusres = 4", "line 3: Unknown key 'usres'. The nearest valid name is 'users'.")]
    [InlineData("iters = 4", "nearest valid name is 'iterations'")]
    [InlineData("detectors = 'mpa'", "nearest valid name is 'detector'")]
    [InlineData("scheme = 'stcgsm'", "line 1: scheme cannot be 'stcgsm'. The nearest valid name is 'stc-gsm'")]
    [InlineData("users = 2.5", "users must be a whole number")]
    [InlineData("users = 1e30", "past the limit of 4096")]
    [InlineData("snr = nan", "snr must be a number")]
    [InlineData("snr = '0:0:4'", "step of 0")]
    [InlineData("snr = '0:4'", "first:step:last")]
    [InlineData("snr = '0:1e-9:4'", "past the limit of 1000")]
    [InlineData("snr = []", "snr is empty")]
    [InlineData("snr = [[1]]", "plain list")]
    [InlineData("snr = 1\nebn0 = 2", "line 2: Give snr or ebn0, not both.")]
    [InlineData("users = 1\nUSERS = 2", "line 2: users is given twice.")]
    [InlineData("users = 1\nscheme = sm", "line 2: not valid TOML")]
    [InlineData("seed = 1\n[system]\nusers = 1", "line 2: a scenario has no tables")]
    public void A_fault_is_named_with_its_line(string toml, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Scenario.Parse(toml)).Message, StringComparison.Ordinal);

    [Fact]
    public void Deep_nesting_is_refused()
    {
        Assert.Throws<InputException>(() => Scenario.Parse("snr = " + new string('[', 200_000)));
        Assert.Throws<InputException>(() => Scenario.Parse("snr = " + string.Concat(Enumerable.Repeat("{a=", 100_000))));
    }

    [Fact]
    public void A_later_value_wins_and_a_new_sweep_replaces_the_old()
    {
        ScenarioReader reader = new(Scenario.Parse(Sample).With("users", "1e1").With("EbN0", Enumerable.Range(3, 2)));

        Assert.Equal(10, reader.Get(Keys.Users, 0));
        Assert.Equal([3, 4], reader.Get(Keys.EbN0, []));
        Assert.False(reader.Has(Keys.Snr));
    }

    [Fact]
    public void A_file_as_people_save_it_reads_as_a_clean_one()
    {
        string typed = Sample.ToUpperInvariant()
            .Replace("TRUE", "true").Replace("-2", "−2").Replace("Y-S", "Y_S").Replace("\n", "\r\n\r\n");
        string path = Path.Combine(_folder.FullName, "typed.toml");
        File.WriteAllText(path, typed, Encoding.Unicode);

        Assert.Equal(Values(Scenario.Parse(Sample)), Values(Scenario.Load(path)));

        static string Values(Scenario scenario)
        {
            ScenarioReader reader = new(scenario);
            return $"{reader.Get(Keys.Scheme, "")} {reader.Get(Keys.Users, 0)} {reader.Get(Keys.EarlyStop, false)} "
                + $"{string.Join(' ', reader.Get(Keys.Snr, []))} {string.Join(' ', reader.Get(Keys.Detector, []))}";
        }
    }

    [Fact]
    public void An_empty_file_is_not_taken_for_the_defaults()
    {
        string path = Path.Combine(_folder.FullName, "empty.toml");
        File.WriteAllText(path, "");

        Assert.Contains("no keys", Assert.Throws<InputException>(() => Scenario.Load(path)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_is_looked_for_beside_the_scenario_that_names_it()
    {
        string path = Path.Combine(_folder.FullName, "a.toml"), graph = Path.Combine(_folder.FullName, "graph.csv");
        File.WriteAllText(path, "graph = 'graph.csv'");
        File.WriteAllText(graph, "1,1");

        Assert.Equal(graph, new ScenarioReader(Scenario.Load(path)).FilePath(Keys.Graph));
    }

    [Fact]
    public void A_Windows_path_in_double_quotes_gets_its_way_out() => Assert.EndsWith(
        "or in single quotes.",
        Assert.Throws<InputException>(() => Scenario.Parse("rx = 2\ngraph = \"C:\\data\\graph.csv\"")).Message,
        StringComparison.Ordinal);

    [Fact]
    public void A_damaged_scenario_is_read_or_refused() =>
        Gen.Select(Gen.Int[0, Sample.Length - 4], Gen.Int[0, 3], Gen.Char["[]{}=\"'\\,.:#\n-+_e019u\0é"].Array[0, 3]).Array[1, 4].Sample(
            edits =>
            {
                string text = edits.Aggregate(Sample, (old, edit) =>
                    old.PadRight(Sample.Length).Remove(edit.Item1, edit.Item2).Insert(edit.Item1, new string(edit.Item3)));
                Exception? error = Record.Exception(() => Scenario.Parse(text));
                Assert.True(error is null or InputException, $"{text}: {error}");
            },
            seed: "0N0XIzNsQ0O2",
            iter: 3000,
            threads: 1);
}
