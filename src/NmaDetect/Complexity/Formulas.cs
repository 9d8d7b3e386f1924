using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Amp;

namespace NmaDetect.Complexity;

/// <summary>
/// The FLOP formulas of two papers: "STC/GSM" on space-time coded generalised spatial modulation for sparse code division multiple access,
/// and "SM", Xiang, Liu, Yang and Hanzo's "Low Complexity Detection for Spatial Modulation Aided Sparse Code Division Multiple Access".
/// </summary>
/// <remarks>
/// The papers assume a regular graph. Here a factor N or K becomes a sum over the resources in use or over the users, each with its own
/// degree, which is the same number on a regular graph.
/// </remarks>
public static class Formulas
{
    internal const string ResourceUpdate = "resource update", UserUpdate = "user update";

    /// <summary>N_A and Z of Alamouti's code.</summary>
    private const int ActiveAntennas = 2, Slots = 2;

    /// <summary>STC/GSM (46): one iteration of an MPA that works out every likelihood for each edge, antenna and slot.</summary>
    /// <param name="graph">Gives K, N, d_x and d_c.</param>
    /// <param name="receiveAntennas">N_R.</param>
    /// <param name="pairs">M₁, the antenna pairs in use: 8 for 6 antennas.</param>
    /// <param name="order">M₂, the QAM order.</param>
    public static FlopFormula StcGsmMpa(FactorGraph graph, int receiveAntennas, int pairs, int order) =>
        Mpa(graph, receiveAntennas, Slots, Size(pairs) * BigInteger.Pow(Size(order), ActiveAntennas));

    /// <summary>STC/GSM (47): one iteration of AMP, with C₁ to C₇ of Table III as its terms.</summary>
    /// <inheritdoc cref="StcGsmMpa" path="/param"/>
    public static FlopFormula StcGsmAmp(FactorGraph graph, int receiveAntennas, int pairs, int order)
    {
        BigInteger antennas = Size(receiveAntennas), samples = antennas * Slots;
        BigInteger nodes = ActiveAntennas * Size(pairs), symbols = Size(order);
        return new("STC/GSM (47)",
        [
            new("(29)", StepNames.Alamouti.Moments, OverResources(graph, users => 4 * samples * nodes * symbols * users)),
            new("(30)", StepNames.Alamouti.Moments, OverResources(graph, users => samples * nodes * users * ((6 * symbols) - 1))),
            new("(23)", StepNames.Alamouti.Interference, OverResources(graph, users => samples * ((6 * nodes * (users - 1)) + 2))),
            new("(24)", StepNames.Alamouti.Interference, OverResources(graph, users => samples * ((nodes * (users - 1)) + 1))),
            new("(27)", StepNames.Alamouti.Evidence, OverUsers(graph, resources => nodes * Slots * ((antennas * (resources - 1)) + 1))),
            new("(28)", StepNames.Alamouti.Evidence, OverUsers(graph, resources => nodes * Slots * ((8 * antennas * (resources - 1)) + 1))),
            new("(26)", StepNames.Alamouti.Weights, OverUsers(graph, resources => samples * resources * ((11 * nodes * symbols) + 1))),
        ]);
    }

    /// <summary>SM (45): one iteration of an MPA that works out every likelihood for each edge and antenna.</summary>
    /// <param name="graph">Gives U, N, d_u and d_c.</param>
    /// <param name="receiveAntennas">N_r.</param>
    /// <param name="transmitAntennas">N_t.</param>
    /// <param name="order">M₂, the QAM order.</param>
    public static FlopFormula SmMpa(FactorGraph graph, int receiveAntennas, int transmitAntennas, int order) =>
        Mpa(graph, receiveAntennas, slots: 1, Size(transmitAntennas) * Size(order));

    /// <summary>
    /// SM (46) as its terms add up: one iteration of AMP, at 22 M₂ + 26 for each transmit antenna, edge and receive antenna.
    /// </summary>
    /// <inheritdoc cref="SmMpa" path="/param"/>
    public static FlopFormula SmAmp(FactorGraph graph, int receiveAntennas, int transmitAntennas, int order)
    {
        BigInteger links = OverUsers(graph, resources => resources) * Size(receiveAntennas) * Size(transmitAntennas), symbols = Size(order);
        return new("SM (46) by its terms",
        [
            new("(25)", StepNames.Spatial.Moments, 4 * symbols * links),
            new("(26)", StepNames.Spatial.Moments, 7 * symbols * links),
            new("(19)", StepNames.Spatial.Interference, 8 * links),
            new("(20)", StepNames.Spatial.Interference, 5 * links),
            new("(23)", StepNames.Spatial.Evidence, 5 * links),
            new("(24)", StepNames.Spatial.Evidence, 8 * links),
            new("(22)", StepNames.Spatial.Weights, 11 * symbols * links),
        ]);
    }

    /// <summary>SM (46) as its last line is printed, with 22 M₂ + 16. It is one term.</summary>
    /// <inheritdoc cref="SmMpa" path="/param"/>
    public static FlopFormula SmAmpAsPrinted(FactorGraph graph, int receiveAntennas, int transmitAntennas, int order)
    {
        BigInteger links = OverUsers(graph, resources => resources) * Size(receiveAntennas) * Size(transmitAntennas);
        return new("SM (46) as printed", [new("(46)", "all steps", ((22 * Size(order)) + 16) * links)]);
    }

    /// <summary>SM (47): all iterations of EAMP, on the edges that a run left in the graph.</summary>
    /// <param name="activeEdges">
    /// The edges in each iteration, such as <see cref="OperationReport.ActiveEdges"/>. If they are sums over frames, so is the result.
    /// </param>
    /// <param name="receiveAntennas">N_r.</param>
    /// <param name="transmitAntennas">N_t.</param>
    /// <param name="order">M₂, the QAM order.</param>
    /// <param name="cancellationPeriod">ϱ.</param>
    public static FlopFormula SmEamp(
        IReadOnlyList<long> activeEdges, int receiveAntennas, int transmitAntennas, int order, int cancellationPeriod)
    {
        (BigInteger links, BigInteger tested) = Links(activeEdges, Size(receiveAntennas) * Size(transmitAntennas), cancellationPeriod);
        BigInteger symbols = Size(order) + 1;
        return new("SM (47)",
        [
            new("(30)", StepNames.Spatial.IdleMoments, 4 * symbols * links),
            new("(31)", StepNames.Spatial.IdleMoments, 7 * symbols * links),
            new("(19), (20)", StepNames.Spatial.Interference, 13 * links),
            new("(23), (24)", StepNames.Spatial.Evidence, 13 * links),
            new("(32)", StepNames.Spatial.IdleWeights, 11 * symbols * links),
            new("IC", StepNames.Spatial.Cancellation, ((11 * Size(order)) + 21) * tested),
        ], activeEdges.Count);
    }

    /// <summary>SM (48): all iterations of EAMP-EP, on the edges that a run left in the graph.</summary>
    /// <inheritdoc cref="SmEamp" path="/param"/>
    public static FlopFormula SmEampEp(
        IReadOnlyList<long> activeEdges, int receiveAntennas, int transmitAntennas, int order, int cancellationPeriod)
    {
        (BigInteger links, BigInteger tested) = Links(activeEdges, Size(receiveAntennas) * Size(transmitAntennas), cancellationPeriod);
        return new("SM (48)",
        [
            .. EveryEpIteration(links),
            new("IC", StepNames.Spatial.Cancellation, ((22 * Size(order)) + 32) * tested),
        ], activeEdges.Count);
    }

    /// <summary>
    /// SM (48) with a period of its own for the beliefs. Its 22 M₂ + 32 for a round are the 11 M₂ + 21 that (47) gives to cancellation
    /// and the 11 (M₂ + 1) that it gives to a mean and a variance. With equal periods the sum is (48) as printed.
    /// </summary>
    /// <param name="activeEdges">The edges in each iteration, such as <see cref="OperationReport.ActiveEdges"/>.</param>
    /// <param name="receiveAntennas">N_r.</param>
    /// <param name="transmitAntennas">N_t.</param>
    /// <param name="order">M₂, the QAM order.</param>
    /// <param name="cancellationPeriod">ϱ.</param>
    /// <param name="refreshPeriod">The iterations from one refresh of the beliefs to the next.</param>
    public static FlopFormula SmEampEp(
        IReadOnlyList<long> activeEdges, int receiveAntennas, int transmitAntennas, int order, int cancellationPeriod, int refreshPeriod)
    {
        BigInteger perEdge = Size(receiveAntennas) * Size(transmitAntennas), symbols = Size(order);
        (BigInteger links, BigInteger tested) = Links(activeEdges, perEdge, cancellationPeriod);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(refreshPeriod);
        (_, BigInteger refreshed) = Links(activeEdges, perEdge, refreshPeriod);
        return new("SM (48)",
        [
            .. EveryEpIteration(links),
            new("(39), (40)", StepNames.Spatial.Belief, 11 * (symbols + 1) * refreshed),
            new("IC", StepNames.Spatial.Cancellation, ((11 * symbols) + 21) * tested),
        ], activeEdges.Count);
    }

    /// <summary>SM (45) and STC/GSM (46) are one formula, which prices the MPA on any codebook.</summary>
    internal static FlopFormula Mpa(FactorGraph graph, int receiveAntennas, int slots, BigInteger codewords)
    {
        BigInteger samples = Size(receiveAntennas) * slots;
        (string name, string upward, string downward) = slots == 1 ? ("SM (45)", "(9)", "(10)") : ("STC/GSM (46)", "(12)", "(16)");
        return new(name,
        [
            new(upward, ResourceUpdate, OverResources(
                graph, users => samples * users * ((7 * users) - 1) * BigInteger.Pow(codewords, users))),
            new(downward, UserUpdate, OverUsers(graph, resources => samples * resources * (resources - 1) * codewords)),
        ]);
    }

    /// <summary>The terms of SM (48) that no period changes.</summary>
    private static FormulaTerm[] EveryEpIteration(BigInteger links) =>
        [new("(37), (38)", StepNames.Spatial.Division, 17 * links), new("(19), (20)", StepNames.Spatial.Interference, 13 * links)];

    /// <summary>The papers' Σ d_c,tu over all iterations, and over those that end with a round of cancellation.</summary>
    private static (BigInteger All, BigInteger Tested) Links(IReadOnlyList<long> activeEdges, BigInteger perEdge, int cancellationPeriod)
    {
        ArgumentNullException.ThrowIfNull(activeEdges);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cancellationPeriod);
        if (activeEdges.Count == 0 || activeEdges.Min() < 0)
        {
            throw new ArgumentException("activeEdges needs a count from 0 up for each iteration.", nameof(activeEdges));
        }

        return (
            Sum(activeEdges.Select(edges => edges * perEdge)),
            Sum(activeEdges.Where((_, iteration) => (iteration + 1) % cancellationPeriod == 0).Select(edges => edges * perEdge)));
    }

    private static BigInteger OverResources(FactorGraph graph, Func<int, BigInteger> ofUsers)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return Sum(Enumerable.Range(0, graph.Resources)
            .Select(resource => graph.EdgesOn(resource).Length)
            .Where(users => users > 0)
            .Select(ofUsers));
    }

    private static BigInteger OverUsers(FactorGraph graph, Func<int, BigInteger> ofResources)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return Sum(Enumerable.Range(0, graph.Users).Select(user => ofResources(graph.ResourcesOf(user).Length)));
    }

    private static BigInteger Sum(IEnumerable<BigInteger> values) => values.Aggregate(BigInteger.Zero, BigInteger.Add);

    private static BigInteger Size(int value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        Limits.Check(value, int.MaxValue, name);
}
