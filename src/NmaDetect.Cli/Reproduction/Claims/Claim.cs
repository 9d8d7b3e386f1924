namespace NmaDetect.Cli.Reproduction.Claims;

/// <summary>What can be read off the curves of a figure.</summary>
internal enum Quantity
{
    /// <summary>The dB that one curve needs more than another to reach a BER, less the same for a second pair if there is one.</summary>
    Gap,

    /// <summary>The value of a curve at a place on the x axis, or at its last point.</summary>
    Value,

    /// <summary>One curve's value over another's at such a place, over the same for a second pair if there is one.</summary>
    Ratio,

    /// <summary>The decades that a curve falls in 10 dB at its end: its diversity, or 0 on a floor.</summary>
    Slope,

    /// <summary>The iteration from which the BER stays near its last value.</summary>
    Settling,

    /// <summary>The level in dB of a curve that is one point, such as a capacity limit.</summary>
    Level,
}

/// <summary>A quantity of some curves in one panel.</summary>
internal sealed record Question(Quantity Quantity, string Panel, IReadOnlyList<string> Labels)
{
    /// <summary>The BER of a gap, or the place on the x axis of a value or a ratio.</summary>
    public double? At { get; init; }

    /// <summary>Null takes the figure's first.</summary>
    public string? Axis { get; init; }

    public bool Equals(Question? other) =>
        other is not null && (Quantity, Panel, At, Axis) == (other.Quantity, other.Panel, other.At, other.Axis)
        && Labels.SequenceEqual(other.Labels);

    public override int GetHashCode() => HashCode.Combine(Panel, Labels[0]);
}

/// <summary>One test of a claim: a question, and the answers with which the paper is right. Either limit may be infinite.</summary>
internal sealed record ClaimCase(string Says, Question Question, double Least, double Most)
{
    /// <summary>Tells it from the other cases that the paper states, such as "L = 2". The claim needs them all.</summary>
    public string Name { get; init; } = "";

    /// <summary>What it takes for something that the paper leaves open. Empty for what the figure draws.</summary>
    public string Choice { get; init; } = "";

    /// <summary>Whether it is only shown for comparison, as a detector that is not the paper's is.</summary>
    public bool IsAside { get; init; }

    /// <summary>What the result turns on, if the paper does not give it and no range of choices can stand in for it.</summary>
    public string Unknown { get; init; } = "";

    /// <summary>Whether it is asked at a higher BER than the paper's, because quick mode goes no deeper.</summary>
    public bool IsShallow { get; init; }

    /// <summary>Whether it needs curves that quick mode leaves out.</summary>
    public bool IsLeftOut { get; init; }

    /// <summary>This gap, asked at a higher BER.</summary>
    public ClaimCase RaisedTo(double ber) => this with { Question = Question with { At = ber }, IsShallow = true };
}

/// <summary>A statement of a paper, with the cases that test it.</summary>
internal sealed record Claim(string Says, IReadOnlyList<ClaimCase> Cases);
