using NmaDetect.Cli.Reproduction.Claims;
using NmaDetect.Cli.Reproduction.Curves;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction;

/// <summary>A figure file, with its <c>each</c> lists multiplied out.</summary>
/// <param name="Name">The name of the file without its extension, which its results take too.</param>
/// <param name="Title">The title of its plots.</param>
/// <param name="Assumed">What the paper leaves open, and what the file takes for it.</param>
/// <param name="Axes">What goes on the x axis; each gives a plot of its own. Empty takes the key that is swept.</param>
/// <param name="Curves">The runs. Those with the same panel and label are drawn as one line.</param>
/// <param name="Gaps">Comparisons to print.</param>
internal sealed record Figure(
    string Name, string Title, string Assumed, IReadOnlyList<string> Axes, IReadOnlyList<Curve> Curves, IReadOnlyList<Gap> Gaps)
{
    public IReadOnlyList<Claim> Claims { get; init; } = [];

    public bool IsQuick { get; init; }

    /// <summary>A name that changes with the system of any curve, but not with its levels, its seed or how long it is run.</summary>
    public string Systems => Curve.Hash(Curves.Select(curve =>
        $"{curve.Panel}|{curve.Label}|{curve.Measure}|{curve.Detector}|{curve.HashWithout(Keys.Seed, Keys.Sampling)}"));
}

/// <summary>The SNR that one curve needs more than another to reach a BER, with the paper's figure for it in words.</summary>
internal sealed record Gap(Question Question, string Paper);
