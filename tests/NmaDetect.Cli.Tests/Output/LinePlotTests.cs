using System.Xml.Linq;
using NmaDetect.Cli.Output;

namespace NmaDetect.Cli.Tests.Output;

public sealed class LinePlotTests
{
    private static readonly PlotLook Column = new() { Size = PlotSize.Column };

    [Theory]
    [InlineData("distributed, L = 8", 113.5)]
    [InlineData("K = 24, N = 16, R = 8", 142.6)]
    public void A_legend_is_a_grid_below_the_axes_with_room_for_a_wide_font(string label, double widthInDejaVuSans)
    {
        PlotLayout layout = new(Plot([.. Enumerable.Repeat(Curve(2) with { Label = label }, 16)]), Column);
        double[] starts = [.. layout.Legend.Texts.Select(text => text.At.X).Distinct()];

        Assert.Equal([8, 8], layout.Legend.Texts.CountBy(text => text.At.X).Select(column => column.Value));
        Assert.InRange(starts[0] + widthInDejaVuSans, 0, starts[1] - PlotLegend.SampleLength);
        Assert.InRange(starts[1] + widthInDejaVuSans, 0, layout.Legend.Width);
        Assert.InRange(layout.LegendCorner.X, 0, layout.Width - layout.Legend.Width);
        Assert.InRange(layout.LegendCorner.Y, layout.Area.Bottom, layout.Height - layout.Legend.Height);
    }

    [Fact]
    public void A_long_label_is_broken_into_lines_that_fit()
    {
        string label = $"a/{new string('w', 90)} and E_{{a b}}";
        PlotLayout layout = new(Plot(Curve(2) with { Label = label }), Column);

        Assert.Equal(label, string.Concat(layout.Legend.Texts.Select(text => text.Text)));
        Assert.All(layout.Legend.Texts, text => Assert.InRange(text.At.X + PlotText.Width(text.Text, text.FontSize), 0, layout.Width));
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 0)]
    public void The_legend_shows_a_line_only_if_the_curve_has_one(bool line, int expected) =>
        Assert.Equal(expected, Elements(Plot(Curve(2) with { Line = line }).ToSvg(), "polyline").Count());

    [Theory]
    [InlineData(4, 4)]
    [InlineData(24, 1)]
    [InlineData(12, 2)]
    public void No_two_curves_have_the_same_marker_and_dash(int colours, int each)
    {
        PlotSeries[] curves = [.. Enumerable.Range(0, colours * each).Select(index =>
            Curve(2, height: index) with { Style = index / each, Markers = index % 4 < 3 })];
        IEnumerable<StyledCurve> styled = new PlotLayout(Plot(curves), Column).Curves;

        Assert.Distinct(styled.Select(curve => (curve.Marker, string.Join(' ', curve.Dash!))));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(60)]
    public void Curves_that_coincide_keep_their_markers_apart(int points)
    {
        IReadOnlyList<StyledCurve> curves = new PlotLayout(Plot([.. Enumerable.Repeat(Curve(points), 4)]), Column).Curves;

        Assert.All(curves, curve => Assert.InRange(curve.Marks.Count, 1, 20));
        Assert.Distinct(curves.SelectMany(curve => curve.Marks, (curve, at) => (at.X, (int)(curve.MarkerRadius / curve.Marker!.Scale))));
    }

    [Fact]
    public void A_sign_is_explained_only_if_it_is_drawn()
    {
        string[] signs = [Signs.NoErrors, Signs.FewErrors, Signs.Warned];
        IEnumerable<string> Explained(PlotPoint last) =>
            Elements(Plot(new PlotSeries("a", [new(0, 2), last])).ToSvg(), "text").Select(text => text.Value).Intersect(signs);

        Assert.Empty(Explained(new(1, 1)));
        Assert.Empty(Explained(new(1, double.NaN, IsUpperBound: true)));
        Assert.Equal([Signs.NoErrors], Explained(new(1, 1, IsUpperBound: true)));
        Assert.Equal([Signs.FewErrors, Signs.Warned], Explained(new(1, 1) { IsRough = true, IsMarked = true }));
    }

    [Fact]
    public void The_title_is_stored_and_the_heading_is_drawn()
    {
        string svg = (Plot(Curve(2)) with { Title = "<a> & b_{1}", Heading = "R = 2" }).ToSvg();

        Assert.Equal("<a> & b_{1}", Elements(svg, "title").Single().Value);
        Assert.DoesNotContain(Elements(svg, "text"), text => text.Value.Contains('&', StringComparison.Ordinal));
        Assert.Contains(Elements(svg, "text"), text => text.Value == "R = 2");
    }

    [Theory]
    [InlineData(@"\input{x}", @"$\backslash$input$\lbrace$x$\rbrace$")]
    [InlineData("5% #1 $a_b & c^^M\n~", @"5\% \#1 $\$$a\_b \& c\^{}\^{}M $\sim$")]
    [InlineData("ρ = 4 × 10^{−3}, E_{%}", @"$\rho$ = 4 $\times$ 10\textsuperscript{$-$3}, E\textsubscript{\%}")]
    [InlineData("é <中>", "é $<$?{}$>$")]
    public void Text_stays_text_in_TeX(string text, string expected)
    {
        string tex = PgfPlot.Of(new(Plot(Curve(2) with { Label = text }) with { Title = text }, Column));

        Assert.Contains($"% Title: {expected}\n", tex);
        Assert.Contains($" {{{expected}}};\n", tex);
    }

    private static PlotSeries Curve(int points, double height = 0) =>
        new("a", [.. Enumerable.Range(0, points).Select(index => new PlotPoint(index, height + index))]);

    private static LinePlot Plot(params PlotSeries[] curves) => new("", new("x"), new("y"), curves);

    private static IEnumerable<XElement> Elements(string svg, string name) =>
        XDocument.Parse(svg).Descendants().Where(element => element.Name.LocalName == name);
}
