namespace NmaDetect.Cli.Reproduction.Claims;

/// <summary>A measured quantity with its 95% interval, or the reason why there is none.</summary>
internal readonly record struct Answer(double Value, double Low, double High)
{
    /// <summary>Why nothing was measured, or null.</summary>
    public string? Failure { get; private init; }

    /// <summary>Whether the failure is itself a result: a curve levels off above the BER that the question is about.</summary>
    public bool IsFloor { get; private init; }

    public static Answer Exactly(double value) => new(value, value, value);

    public static Answer None(string reason, bool isFloor = false) => new() { Failure = reason, IsFloor = isFloor };

    public static Answer Around(double value, double below, double above) => new(value, value - below, value + above);

    /// <summary>The errors of the two are taken as independent, which is cautious for detectors that saw the same frames.</summary>
    public static Answer operator -(Answer left, Answer right) =>
        left.Failure is not null && !right.IsFloor ? left
        : right.Failure is not null ? right
        : Around(
            left.Value - right.Value,
            double.Hypot(left.Value - left.Low, right.High - right.Value),
            double.Hypot(left.High - left.Value, right.Value - right.Low));

    /// <summary>Through a function that rises.</summary>
    public Answer Through(Func<double, double> function) =>
        Failure is null ? new(function(Value), function(Low), function(High)) : this;

    public override string ToString() => Failure ?? $"{Value:0.00} ({Low:0.00} to {High:0.00})";
}
