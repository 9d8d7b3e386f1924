using NmaDetect.Cli.Reproduction;

namespace NmaDetect.Cli.Tests.Commands;

public sealed class ClaimsTests : IDisposable
{
    private const string Points = "stc-gsm-8/results.json";

    /// <summary>The manual's table of claims, its gallery page, and the points of that.</summary>
    private static readonly string Docs = Path.Combine(AppContext.BaseDirectory, "Docs");

    private readonly CommandLine _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void The_manuals_claims_follow_from_the_full_runs_in_its_gallery()
    {
        Array.ForEach([.. FigureSource.BuiltIn.Select(source => source.Name)], Copy);
        Outcome outcome = _cli.Run("claims ~/stored").Succeeded();
        Assert.Equal(File.ReadAllText(Path.Combine(Docs, "claims.md")), outcome.Output);
        Assert.DoesNotContain("(quick)", outcome.Output);
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public void A_gallery_is_drawn_from_stored_points_and_keeps_them()
    {
        Copy("stc-gsm-8");
        _cli.Run("gallery ~/stored --out ~/page --plot-size column --grey --pgfplots").Succeeded();
        Assert.Contains(Read("page/gallery.md").Split("###")[1], File.ReadAllText(Path.Combine(Docs, "gallery.md")));
        Assert.Equal(Read($"stored/{Points}"), Read($"page/{Points}"));
        Assert.Contains("AMP as printed, L = 4", Read("page/stc-gsm-8.svg"));
        Assert.Contains("Improved AMP, L = 4", Read("page/stc-gsm-8.tex"));
    }

    [Theory]
    [InlineData("\"systems\": \"", "\"systems\": \"0", "not of the built-in figure")]
    [InlineData("\"value\"", "\"worth\"", "damaged")]
    [InlineData("\"measure\": \"ber\"", "\"measure\": null", "damaged")]
    [InlineData("\"value\": ", "\"value\": -", "damaged")]
    [InlineData("\"label\": \"mpa, L = 4\"", "\"label\": \"mpa\"", "damaged")]
    public void Results_that_are_stale_or_damaged_are_refused(string right, string wrong, string cause)
    {
        Copy("stc-gsm-8");
        File.WriteAllText(_cli.PathOf($"stored/{Points}"), Read($"stored/{Points}").Replace(right, wrong));
        _cli.Run("claims ~/stored").Refused("stc-gsm-8", cause);
    }

    [Fact]
    public void Missing_figures_are_named_as_such()
    {
        _cli.Run("claims ~/stored").Refused("holds no results");
        Copy("sbma-7");
        Assert.Contains("41 figure(s)", _cli.Run("claims ~/stored").Succeeded().Error);
    }

    private string Read(string name) => File.ReadAllText(_cli.PathOf(name));

    private void Copy(string figure) => File.Copy(
        Path.Combine(Docs, figure, "results.json"),
        Path.Combine(Directory.CreateDirectory(_cli.PathOf($"stored/{figure}")).FullName, "results.json"));
}
