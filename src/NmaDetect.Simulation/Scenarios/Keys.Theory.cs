namespace NmaDetect.Simulation.Scenarios;

internal static partial class Keys
{
    public static readonly Key<bool> Bound = Extensible(Key.Switch("bound", KeyGroup.Run, "Also draw the union bound in ber.svg."));

    public static readonly Key<double> Rate = Key.Real(
        "rate", KeyGroup.Capacity, "Bits a codeword, to find the SNR of. Default: what the code leaves, or half.", 0.001, 100);

    public static readonly Key<int> Samples = Key.Integer(
        "samples", KeyGroup.Capacity, "Draws of a user's channel and noise. Default: 200000, or fewer for a large codebook.", 1, 1 << 24);
}
