using NmaDetect.Cli.Reproduction;
using NmaDetect.Cli.Reproduction.Curves;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Tests.Reproduction;

public sealed class FigureSourceTests
{
    private static readonly Figure[] Quick = [.. FigureSource.BuiltIn.Select(source => source.Parse(quick: true, []))];
    private static readonly Figure[] Full = [.. FigureSource.BuiltIn.Select(source => source.Parse(quick: false, []))];

    [Fact]
    public void Every_claim_is_about_curves_of_its_figure() => Assert.All(Full, figure => Assert.All(
        figure.Claims.SelectMany(claim => claim.Cases).Select(instance => instance.Question),
        question => Assert.All(question.Labels, label =>
            Assert.Contains(figure.Curves, curve => (curve.Panel, curve.Label) == (question.Panel, label)))));

    [Fact]
    public void A_verdict_rests_on_the_papers_own_detectors_alone() => Assert.Empty(
        from figure in Full
        from instance in figure.Claims.SelectMany(claim => claim.Cases)
        where !instance.IsAside
        from curve in figure.Curves
        where curve.Measure is Measures.Ber or Measures.Flops or Measures.FlopsPerIteration
        where curve.Panel == instance.Question.Panel && instance.Question.Labels.Contains(curve.Label)
        where (curve.Detector, curve[Keys.Scheme], curve[Keys.RefreshPeriod])
            is ("amp", "stc-gsm", _) or ("eamp-ep", _, not "5") or ("auto" or "pairwise" or "maxlog" or "ep" or "zf-mpa-weighted", _, _)
        select $"{figure.Name}: {curve.Label}");

    [Fact]
    public void Quick_mode_runs_the_systems_and_detectors_of_full_mode() => Assert.All(Quick.Zip(Full), modes => Assert.Subset(
        modes.Second.Curves.Select(curve => (curve.Label, curve.Detector, curve.HashWithout(Keys.Sampling))).ToHashSet(),
        modes.First.Curves.Select(curve => (curve.Label, curve.Detector, curve.HashWithout(Keys.Sampling))).ToHashSet()));

    [Fact]
    public void The_first_curve_of_a_figure_and_its_choices_are_systems_whose_keys_all_have_an_effect() => Assert.All(
        Full.SelectMany(figure => figure.Curves.Where((curve, index) => index == 0 || curve.IsForFullMode))
            .DistinctBy(curve => curve.System),
        curve =>
        {
            ScenarioReader reader = new(curve.Scenario);
            reader.ReadLinkWithCodes();
            Assert.DoesNotContain(reader.Unused, key => key.Group == KeyGroup.System);
        });
}
