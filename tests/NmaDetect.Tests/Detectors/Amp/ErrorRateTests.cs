using NmaDetect.Simulation;
using NmaDetect.Tests.Support;

namespace NmaDetect.Tests.Detectors.Amp;

/// <summary>The AMP family on the main set-ups of its papers.</summary>
public class ErrorRateTests
{
    // From an independent implementation, on the same graph and four taps. Each run has at least 600 bit errors.
    [Theory]
    [InlineData("stc-gsm", "amp", -4, 500, 1.26e-2)]
    [InlineData("stc-gsm", "amp", -2, 2500, 2.23e-3)]
    [InlineData("stc-gsm", "amp-printed", -2, 200, 3.5e-2)]
    [InlineData("sm", "amp", 0, 500, 1.79e-1)]
    [InlineData("sm", "amp", 4, 2000, 9.22e-3)]
    [InlineData("sm", "eamp", 0, 1000, 4.05e-2)]
    [InlineData("sm", "eamp", 4, 10000, 8.24e-4)]
    [InlineData("sm", "eamp-ep", 0, 1000, 3.73e-2)]
    [InlineData("sm", "eamp-ep", 4, 10000, 7.60e-4)]
    [Trait("Category", "MonteCarlo")]
    public void The_main_set_ups_have_the_reference_error_rates(string scheme, string detector, double snr, int frames, double ber)
    {
        var scenario = new Scenario().With("scheme", scheme).With("graph", Path.ChangeExtension(Frames.GoldenPath("graph-16x24"), "csv"))
            .With("detector", detector).With("snr", snr).With("frames", frames).With("errors", 0).With("threads", 1);
        Assert.InRange(Simulator.Run(scenario).Single().Ber / ber, 0.8, 1.2);
    }
}
