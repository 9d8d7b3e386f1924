using NmaDetect.Benchmarks.Cases;
using NmaDetect.Simulation;

namespace NmaDetect.Benchmarks.Accuracy;

internal enum Decoding
{
    None,
    Once,
    OuterIterations,
}

/// <summary>A link on which auto is set against mpa.</summary>
/// <param name="Flags">The arguments of <c>nmadetect simulate --scheme</c>, such as "sm --rx 2".</param>
/// <param name="Conditions">What is off in its frames.</param>
/// <param name="Decoding">Whether it has a code.</param>
internal sealed record AutoCase(string Flags, Conditions Conditions, Decoding Decoding = Decoding.None)
{
    public const string Code = "ldpc-648";
    public const int OuterIterations = 4;

    public Scenario Scenario => Decoding switch
    {
        Decoding.None => Workload.ScenarioOf(Flags),
        Decoding.Once => Workload.ScenarioOf(Flags).With("code", Code),
        _ => Workload.ScenarioOf(Flags).With("code", Code).With("outer-iterations", OuterIterations),
    };

    public override string ToString() => $"`{Flags}`, {Conditions}, " + Decoding switch
    {
        Decoding.None => "uncoded",
        Decoding.Once => "coded",
        _ => "outer iterations",
    };
}
