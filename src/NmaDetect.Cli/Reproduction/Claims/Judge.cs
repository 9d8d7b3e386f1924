using NmaDetect.Cli.Reproduction.Curves;

namespace NmaDetect.Cli.Reproduction.Claims;

internal enum Verdict
{
    Reproduced,
    Differs,
    CannotBeTold,
}

/// <summary>A claim with what was measured for each case, and why it cannot be told, if it cannot.</summary>
internal sealed record Finding(Claim Claim, IReadOnlyList<(ClaimCase Case, Answer Answer)> Answers, Verdict Verdict, string? Reason);

/// <summary>Answers questions from the points of a figure, and holds the answers against its claims.</summary>
/// <param name="points">All those of the figure.</param>
/// <param name="axis">Its first x axis.</param>
/// <param name="isQuick">Whether the points are those of quick mode.</param>
internal sealed class Judge(IEnumerable<FigurePoint> points, string axis, bool isQuick = false)
{
    private const double HighestBer = 0.01;

    private readonly ILookup<(string Panel, string Label), FigurePoint> _lines = points.ToLookup(point => (point.Panel, point.Label));

    public Answer Ask(Question question)
    {
        if (question.Labels.Any(label => !_lines.Contains((question.Panel, label))))
        {
            return Answer.None("no such curve");
        }

        CurveReading[] curves =
            [.. question.Labels.Select(label => new CurveReading(_lines[(question.Panel, label)], question.Axis ?? axis))];
        return question.Quantity switch
        {
            Quantity.Gap => Difference(curve => curve.Crossing(question.At!.Value)),
            Quantity.Value => curves[0].Value(question.At),
            Quantity.Ratio => Difference(curve => curve.LogValue(question.At)).Through(Math.Exp),
            Quantity.Slope => curves[0].Slope(),
            Quantity.Settling => curves[0].Settling(),
            _ => curves[0].Level(),
        };

        Answer Difference(Func<CurveReading, Answer> read) =>
            curves.Chunk(2).Select(pair => read(pair[0]) - read(pair[1])).Aggregate((first, second) => first - second);
    }

    /// <summary>Under one choice, a claim needs all its cases. It has a verdict only if that is the same under every choice.</summary>
    public Finding Weigh(Claim claim)
    {
        (ClaimCase Case, Answer Answer)[] answers = [.. claim.Cases.Where(instance => !instance.IsLeftOut).Select(Answered)];
        Verdict[] verdicts = [.. answers
            .Where(pair => !pair.Case.IsAside)
            .GroupBy(pair => pair.Case.Choice, pair => VerdictOf(pair.Case, pair.Answer))
            .Select(cases => cases.Contains(Verdict.Differs) ? Verdict.Differs : cases.Max())
            .Distinct()];
        string? unknown = claim.Cases.Select(instance => instance.Unknown).FirstOrDefault(text => text != "");
        bool needsFullMode = claim.Cases.Concat(answers.Select(pair => pair.Case))
            .Any(instance => !instance.IsAside && (instance.IsShallow || instance.IsLeftOut));
        bool lacksAnswer = answers.Any(pair => pair is { Case.IsAside: false, Answer: { Failure: not null, IsFloor: false } });
        string? reason = unknown is not null ? $"the paper does not give {unknown}"
            : needsFullMode ? "it needs --full"
            : (verdicts.Contains(Verdict.Reproduced) && verdicts.Contains(Verdict.Differs)) || LieOnBothSides(answers)
                ? "it turns on what the paper leaves open"
            : lacksAnswer && verdicts.Contains(Verdict.CannotBeTold) ? "the curves do not show it"
            : verdicts.Contains(Verdict.Differs) && verdicts.Length > 1 ? "it differs under some choices, and is on a limit under another"
            : verdicts is [] || verdicts.Contains(Verdict.CannotBeTold) ? "an interval spans a limit"
            : null;
        return new(claim, answers, reason is null ? verdicts[0] : Verdict.CannotBeTold, reason);
    }

    /// <summary>Whether one choice gives too little and another too much, so that one between them could give the paper's number.</summary>
    private static bool LieOnBothSides((ClaimCase Case, Answer Answer)[] answers) => (
        from low in answers
        from high in answers
        where low.Case.Name == high.Case.Name && low.Case.Choice != high.Case.Choice && !low.Case.IsAside && !high.Case.IsAside
        select (low.Answer.Failure ?? high.Answer.Failure) is null && low.Answer.High < low.Case.Least && high.Answer.Low > high.Case.Most)
        .Contains(true);

    /// <summary>The whole interval must lie on one side. A paper that quotes a gap at a BER says too that its curves get there.</summary>
    private static Verdict VerdictOf(ClaimCase instance, Answer answer) =>
        answer.Failure is not null ? (answer.IsFloor ? Verdict.Differs : Verdict.CannotBeTold)
        : answer.Low >= instance.Least && answer.High <= instance.Most ? Verdict.Reproduced
        : answer.High < instance.Least || answer.Low > instance.Most ? Verdict.Differs
        : Verdict.CannotBeTold;

    /// <summary>Where quick mode ended a curve short of a gap's BER, the gap is given a decade higher.</summary>
    private (ClaimCase Case, Answer Answer) Answered(ClaimCase instance)
    {
        Question question = instance.Question;
        Answer answer = Ask(question);
        return isQuick && question is { Quantity: Quantity.Gap, At: < HighestBer } && answer is { Failure: not null, IsFloor: false }
            ? Answered(instance.RaisedTo(10 * question.At.Value))
            : (instance, answer);
    }
}
