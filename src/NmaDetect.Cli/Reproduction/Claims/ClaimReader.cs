using NmaDetect.Cli.Reproduction.Curves;
using NmaDetect.Simulation;
using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Cli.Reproduction.Claims;

/// <summary>Reads the [[claim]] tables of a figure, and makes the curves that their <c>vary</c> lists ask for.</summary>
/// <param name="curves">The figure's own.</param>
/// <param name="quick">Whether it is quick mode.</param>
internal sealed class ClaimReader(IReadOnlyList<Curve> curves, bool quick)
{
    /// <summary>The papers read their gaps off plots, and round them to half a dB or to a whole one.</summary>
    private const double UsualTolerance = 0.5;

    private static readonly string[] Quantities = [.. Enum.GetNames<Quantity>().Select(Names.Normalise)];

    private readonly List<Curve> _variants = [];

    /// <summary>Copies of the figure's curves under other choices. Each goes as deep as the deepest claim on it.</summary>
    public IEnumerable<Curve> Variants =>
        _variants.GroupBy(curve => (curve.Panel, curve.Label, curve.System)).Select(copies => copies.MinBy(curve => curve.Floor)!);

    public static Question QuestionOf(FigureTable table, Quantity quantity)
    {
        bool hasSecondPair = (table[ClaimKeys.MinusWorse] ?? table[ClaimKeys.MinusBetter]) is not null;
        string[] keys = quantity is Quantity.Gap or Quantity.Ratio ? ClaimKeys.Curves[..(hasSecondPair ? 4 : 2)] : [ClaimKeys.Curve];
        if (quantity == Quantity.Gap)
        {
            table.Required(FigureKeys.Ber);
        }

        return new(quantity, table.Text(FigureKeys.Panel), [.. keys.Select(table.Required)])
        {
            At = quantity == Quantity.Gap ? Number(table, FigureKeys.Ber, 1e-30, 0.5) : Number(table, ClaimKeys.At),
            Axis = table.Read<string?>(ClaimKeys.Axis, text => ValueText.Choice(text, [Keys.Snr.Name, Keys.EbN0.Name]), null),
        };
    }

    /// <summary>The case that a table states, and one more for each value that it varies.</summary>
    public IEnumerable<ClaimCase> CasesOf(FigureTable table)
    {
        ClaimCase stated = CaseOf(table);
        yield return ForMode(stated, CurvesOf(stated.Question));
        string[] varied = table.Read(ClaimKeys.Varied, text => ValueText.Choices(text, ClaimKeys.Curves), ClaimKeys.Curves);
        foreach (Setting list in table.Settings.Where(setting => setting.Name.StartsWith(ClaimKeys.Vary, StringComparison.Ordinal)))
        {
            foreach (string value in list.Text.Split(',', StringSplitOptions.TrimEntries))
            {
                yield return Vary(stated, list with { Name = list.Name[ClaimKeys.Vary.Length..], Text = value }, varied);
            }
        }
    }

    private static ClaimCase CaseOf(FigureTable table)
    {
        Quantity quantity = Enum.Parse<Quantity>(
            table.Read(ClaimKeys.Quantity, text => ValueText.Choice(text, Quantities), nameof(Quantity.Gap)), ignoreCase: true);
        double? about = Number(table, ClaimKeys.About), within = Number(table, ClaimKeys.Within, least: 0) ?? UsualTolerance;
        double least = Number(table, ClaimKeys.AtLeast) ?? about - within ?? double.NegativeInfinity;
        double most = Number(table, ClaimKeys.AtMost) ?? about + within ?? double.PositiveInfinity;
        return least > most || (double.IsInfinity(least) && double.IsInfinity(most))
            ? throw new InputException($"{table.Origin}: a [[claim]] needs a range: about, or at-least and at-most in that order of size.")
            : new(table.Required(ClaimKeys.Says), QuestionOf(table, quantity), least, most)
            {
                Name = table.Text(ClaimKeys.Case),
                Choice = table.Text(ClaimKeys.Choice),
                IsAside = table.Read(ClaimKeys.Aside, ValueText.Boolean, false),
                Unknown = table.Text(ClaimKeys.Unknown),
            };
    }

    private static double? Number(FigureTable table, string key, double least = -1e30, double most = 1e30) =>
        table.Read<double?>(key, text => ValueText.Real(text, least, most), null);

    private Curve[] CurvesOf(Question question) =>
        [.. curves.Where(curve => curve.Panel == question.Panel && question.Labels.Contains(curve.Label))];

    private ClaimCase Vary(ClaimCase stated, Setting setting, string[] varied)
    {
        Question question = stated.Question;
        string choice = $"{setting.Name} {setting.Text}";
        string[] changed = [.. question.Labels.Where((_, index) => varied.Contains(ClaimKeys.Curves[index]))];
        Curve[] used = [.. CurvesOf(question).Select(curve => !changed.Contains(curve.Label) ? curve : curve with
        {
            Scenario = (question.Quantity == Quantity.Gap ? curve.Scenario.With(Keys.BerFloor.Name, question.At!) : curve.Scenario)
                .With([setting]),
            Label = Renamed(curve.Label),
            IsDrawn = false,
        })];
        _variants.AddRange(used.Except(curves));
        return ForMode(
            stated with
            {
                Question = question with { Labels = [.. question.Labels.Select(Renamed)] },
                Choice = stated.Choice == "" ? choice : $"{stated.Choice}, {choice}",
            },
            used);

        string Renamed(string label) => changed.Contains(label) ? $"{label}, {choice}" : label;
    }

    /// <summary>Quick mode measures a gap as deep as its curves go, and has no verdict on what lies below them.</summary>
    private ClaimCase ForMode(ClaimCase instance, Curve[] used)
    {
        double depth = used.Select(curve => curve.Floor).DefaultIfEmpty().Max();
        return !quick ? instance
            : used is [] || used.Any(curve => curve.IsForFullMode) ? instance with { IsLeftOut = true }
            : instance.Question.Quantity == Quantity.Gap && instance.Question.At < depth ? instance.RaisedTo(depth)
            : instance;
    }
}
