using System.Globalization;
using System.Xml.Linq;
using NmaDetect.Cli.Output;

namespace NmaDetect.Cli.Tests.Output;

public sealed class LinePlotTests
{
    [Theory]
    [InlineData("distributed, L = 8", 113.5)]
    [InlineData("K = 24, N = 16, R = 8", 142.6)]
    public void A_legend_has_room_for_its_labels_in_a_wide_font(string label, double widthInDejaVuSans)
    {
        LinePlot plot = new("", new("x"), new("y"), [.. Enumerable.Repeat(new PlotSeries(label, [new(0, 1), new(1, 2)]), 8)]);
        XElement[] elements = [.. XDocument.Parse(plot.ToSvg()).Descendants()];
        XElement[] labels = [.. elements.Where(element => element.Name.LocalName == "text" && element.Value == label)];

        Assert.Equal(8, labels.Length);
        Assert.All(labels, text =>
        {
            string clipName = text.Parent!.Attribute("clip-path")!.Value["url(#".Length..^1];
            XElement clip = elements.Single(element => (string?)element.Attribute("id") == clipName).Elements().Single();
            double start = double.Parse(text.Attribute("transform")!.Value.Split('(', ',')[1], CultureInfo.InvariantCulture);
            Assert.InRange(start + widthInDejaVuSans, 0, (double)clip.Attribute("x")! + (double)clip.Attribute("width")!);
        });
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 0)]
    public void The_legend_shows_a_line_only_if_the_curve_has_one(bool line, int expected)
    {
        LinePlot plot = new("", new("x"), new("y"), [new PlotSeries("a", [new(0, 1), new(1, 2)]) { Line = line }]);
        IEnumerable<XElement> lines = XDocument.Parse(plot.ToSvg()).Descendants().Where(element => element.Name.LocalName == "polyline");

        Assert.Equal(expected, lines.Count(element => element.ToString().Contains("rgb(0,114,178)", StringComparison.Ordinal)));
    }
}
