using NmaDetect.Cli.Reproduction;
using NmaDetect.Simulation;

namespace NmaDetect.Cli.Tests.Reproduction;

public sealed class CrossingTests
{
    [Fact]
    public void A_crossing_lies_on_the_line_between_logarithms()
    {
        Curve curve = new(new(), Measures.Ber, "", "", "", false, "");
        FigurePoint[] points =
            [new(new ResultPoint { SnrDb = 2 }, curve, 1e-2) { Low = 1e-3, High = 1e-1 }, new(new ResultPoint { SnrDb = 6 }, curve, 1e-6)];
        Assert.Equal("3.00 (2.25 to 3.75)", Crossing.Of(points, "snr", 1e-3).ToString());
        Assert.Null(Crossing.Of(points, "snr", 1e-7));

        FigurePoint[] steep = [points[0], new(new ResultPoint { SnrDb = 6 }, curve, 0) { High = 1e-4 }];
        Assert.Equal("4.00 (2.00 to 6.00)", Crossing.Of(steep, "snr", 1e-3).ToString());
        Assert.Null(Crossing.Of(steep, "snr", 1e-5));
    }
}
