namespace NmaDetect.Cli.Reproduction.Claims;

/// <summary>A finding in words, for the terminal and for the table of claims.</summary>
internal static class FindingText
{
    public static string VerdictOf(Finding finding) => finding.Reason is null ? $"{finding.Verdict}" : $"Cannot be told: {finding.Reason}";

    /// <summary>The answers with which the paper is right.</summary>
    public static string RangeOf(Claim claim)
    {
        IGrouping<string, string>[] ranges =
            [.. claim.Cases.Where(instance => !instance.IsAside).GroupBy(RangeOf, instance => instance.Name)];
        return string.Join("; ", ranges.Select(names => Named(ranges.Length > 1 ? string.Join(" and ", names.Distinct()) : "", names.Key)));
    }

    /// <summary>A line for each choice, the figure's own first. Cases of one name are given as their span.</summary>
    public static IEnumerable<string> LinesOf(Finding finding) => finding.Answers
        .GroupBy(pair => (pair.Case.IsAside, pair.Case.Choice))
        .OrderBy(choice => choice.Key.IsAside)
        .Select(choice =>
        {
            string values = string.Join("; ", choice.GroupBy(pair => pair.Case.Name).Select(cases => Named(cases.Key, SpanOf([.. cases]))));
            string line = choice.Key.Choice == "" ? values : $"{choice.Key.Choice}: {values}";
            return choice.Key.IsAside ? $"(Not counted: {line})" : line;
        });

    private static string Named(string name, string text) =>
        name == "" || text.StartsWith(name, StringComparison.Ordinal) ? text : $"{name}, {text}";

    private static string RangeOf(ClaimCase instance) => (instance.Least, instance.Most) switch
    {
        (double.NegativeInfinity, var most) => $"at most {Number(most)}",
        (var least, double.PositiveInfinity) => $"at least {Number(least)}",
        var (least, most) => Number(least) == Number(most) ? Number(least) : $"{Number(least)} to {Number(most)}",
    } + UnitOf(instance.Question);

    private static string SpanOf((ClaimCase Case, Answer Answer)[] cases)
    {
        Answer[] sound = [.. cases.Select(pair => pair.Answer).Where(answer => answer.Failure is null)];
        IEnumerable<string> failures = cases.Select(pair => pair.Answer.Failure).OfType<string>().Distinct();
        Question question = cases[0].Case.Question;
        string depth = !cases.Any(pair => pair.Case.IsShallow) ? ""
            : $" at BER {string.Join(" or ", cases.Select(pair => $"{pair.Case.Question.At:0e+0}").Distinct())}";
        string[] measured = sound is [] ? [] : [SpanOf(sound, question.Quantity) + UnitOf(question) + depth];
        return string.Join(", and ", measured.Concat(failures));
    }

    private static string SpanOf(Answer[] answers, Quantity quantity)
    {
        double margin = answers.Max(answer => Math.Max(answer.High - answer.Value, answer.Value - answer.Low));
        Func<double, string> format = quantity is Quantity.Gap or Quantity.Level or Quantity.Slope ? Hundredths : Number;
        string span = Between(answers.Min(answer => answer.Value), answers.Max(answer => answer.Value));
        return format(margin) == format(0) || margin < 1e-4 * answers.Min(answer => Math.Abs(answer.Value)) ? span
            : quantity == Quantity.Settling ? $"{span} ({Between(answers.Min(answer => answer.Low), answers.Max(answer => answer.High))})"
            : $"{span} ± {format(double.Parse($"{margin:G2}", provider: null))}";

        string Between(double least, double most) => format(least) == format(most) ? format(least) : $"{format(least)} to {format(most)}";
    }

    private static string UnitOf(Question question) => question.Quantity switch
    {
        Quantity.Gap or Quantity.Level => " dB",
        Quantity.Ratio => "×",
        Quantity.Slope => " decades in 10 dB",
        Quantity.Settling => " iterations",
        _ => "",
    };

    private static string Hundredths(double value) => $"{Math.Round(value, 2) + 0.0:0.00}".Replace('-', '−');

    private static string Number(double value) =>
        (Math.Abs(value) is >= 1e4 or (> 0 and < 1e-3) ? $"{value:0.##e0}" : $"{value:G4}").Replace('-', '−');
}
