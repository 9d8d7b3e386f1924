using NmaDetect.Simulation.Coding;

namespace NmaDetect.Simulation.Scenarios;

internal static partial class Keys
{
    public static readonly Key<string> Code = Key.Text(
        "code",
        KeyGroup.Coding,
        "A channel code for each user: ldpc-648, ldpc-1296, ldpc-1944, none, or a file with a parity-check matrix or a base matrix.");

    public static readonly Key<int> Lifting = Key.Integer(
        "lifting", KeyGroup.Coding, "The side of a block, for a code file that is a base matrix of shifts.", 1, CodeLimits.Side);

    public static readonly Key<int> DecoderIterations = Key.Integer(
        "decoder-iterations", KeyGroup.Coding, "The most iterations of the LDPC decoder. Default 50.", 1, Limits.Iterations);

    public static readonly Key<int> OuterIterations = Key.Integer(
        "outer-iterations",
        KeyGroup.Coding,
        "The most rounds of detecting and decoding; from the second on, the decoder gives the priors. Default 1.",
        1,
        Limits.Iterations);

    /// <summary>The code that a scenario names, or null.</summary>
    public static LdpcCode? ReadCode(this ScenarioReader scenario)
    {
        Dictionary<string, int> builtIn = WiFiCodes.Named;
        string name = Names.Normalise(scenario.OptionalText(Code) ?? "none");
        if (name != "none" && !builtIn.ContainsKey(name))
        {
            return CodeFile.Read(scenario.FilePath(Code, builtIn.Keys), scenario.Has(Lifting) ? scenario.Optional(Lifting) : null);
        }

        if (scenario.Has(Lifting))
        {
            throw scenario.Error(Lifting, $"lifting is for a code file that is a base matrix, but code is {name}. Leave out lifting.");
        }

        return scenario.Record(Code, name == "none" ? null : name) is null ? null : LdpcCode.Ieee80211n(builtIn[name]);
    }
}
