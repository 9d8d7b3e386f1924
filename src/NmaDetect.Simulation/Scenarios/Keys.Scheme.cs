using NmaDetect.Schemes;

namespace NmaDetect.Simulation.Scenarios;

internal static partial class Keys
{
    public static readonly Key<string> Scheme =
        Key.Choice("scheme", KeyGroup.System, "The scheme, by default scma. Its paper gives the other defaults", [.. LinkReader.Names]);

    public static readonly Key<int> Users =
        Key.Integer("users", KeyGroup.System, "K, the users.", 1, Limits.Users, "Use a smaller system.");

    public static readonly Key<int> Resources =
        Key.Integer("resources", KeyGroup.System, "N, the subcarriers.", 1, Limits.Resources, "Use a smaller system.");

    public static readonly Key<int> Tx =
        Key.Integer("tx", KeyGroup.System, "T, the transmit antennas.", 1, Limits.TransmitAntennas, "Use fewer antennas.");

    public static readonly Key<int> Rx =
        Key.Integer("rx", KeyGroup.System, "R, the receive antennas.", 1, Limits.ReceiveAntennas, "Use fewer antennas.");

    public static readonly Key<int> Order = new(
        "order", KeyGroup.System, "The QAM order, or the codewords of an SCMA codebook. With sm, 1 is space-shift keying.", ParseOrder)
    {
        Placeholder = "n",
    };

    public static readonly Key<string> Constellation = Key.Choice(
        "constellation",
        KeyGroup.System,
        "sm, stc-gsm, sstfs: the shape of the symbols, by default qam. The last three have order 8",
        [.. Schemes.Constellation.Names]);

    public static readonly Key<int> ActiveAntennas = Key.Integer(
        "active-antennas",
        KeyGroup.System,
        "stc-gsm: the antennas that send at once. 2 (default) have Alamouti's code, and 3 or 4 the orthogonal code of rate 3/4.",
        2,
        OrthogonalDesign.MostAntennas);

    public static readonly Key<string> Graph = Key.Text(
        "graph",
        KeyGroup.System,
        $"The sparse codes: {string.Join(", ", SparseCodeReader.GraphNames)}, or a file with an N × K table of 0 and 1 or an alist.");

    public static readonly Key<int> Degree =
        Key.Integer("degree", KeyGroup.System, "The resources of each user in a built-in graph. Default 2.", 1, Limits.Resources);

    public static readonly Key<int> GraphSeed =
        Key.Integer("graph-seed", KeyGroup.System, "Chooses the random graph. Default 1.", 0, int.MaxValue);

    public static readonly Key<string> Spreading = Key.Choice(
        "spreading", KeyGroup.System, "The values of a sparse code, by default rotated where users share a channel", "real", "rotated");

    public static readonly Key<string> Codebook = Key.Text(
        "codebook",
        KeyGroup.System,
        "The SCMA codebook: competition (6 users on 4 resources), generated, or a file, also of signatures or a mother constellation.");

    public static readonly Key<string> Variable =
        Key.Text("variable", KeyGroup.System, "The variable that holds the codebook, in a file with several.", "name");

    public static readonly Key<string> Axes = Key.Text(
        "axes", KeyGroup.System, "The axes of the codebook file, such as NMK; NK for signatures, DM for a mother constellation.", "order");

    public static readonly Key<bool> LsbFirst =
        Key.Switch("lsb-first", KeyGroup.System, "The codebook file labels codewords least significant bit first, as AFF3CT does.");

    public static readonly Key<bool> Downlink =
        Key.Switch("downlink", KeyGroup.System, "Run an uplink scheme as a downlink: the signals of all users pass one channel.");

    public static readonly Key<int> Streams = Key.Integer(
        "streams", KeyGroup.System, "sbma: L, the SCMA streams of a superuser on each antenna.", 1, Limits.Users / 2, "Use fewer streams.");

    public static readonly Key<int> Superusers =
        Key.Integer("superusers", KeyGroup.System, "sbma: the groups that the users are dealt into. Default: one a user.", 1, Limits.Users);

    public static readonly Key<double[]> Distance = new(
        "distance",
        KeyGroup.System,
        "bia, sbma, stbc-scma, alamouti: the distance of all users, or a comma list with one for each. Default 1.",
        text => ValueText.List(text, 0, 10_000))
    {
        Placeholder = "x",
    };

    public static readonly Key<double> PathLossExponent = Key.Real(
        "path-loss-exponent",
        KeyGroup.System,
        "α: gains are divided by distance^α beyond distance 1, as in the SBMA paper. Default 3.",
        0,
        4);

    private static int ParseOrder(string text)
    {
        int order = (int)ValueText.Whole(text, 1, Limits.Codewords, "Use a lower order.");
        return int.IsPow2(order) ? order : throw new FormatException($"must be a power of two, such as 2, 4 or 16, not {order}.");
    }
}
