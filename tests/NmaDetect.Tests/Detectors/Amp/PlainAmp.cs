using System.Numerics;
using NmaDetect.Tests.Support;
using static NmaDetect.Tests.Support.PlainFrame;

namespace NmaDetect.Tests.Detectors.Amp;

/// <summary>
/// The AMP family as its papers write it: a message for each node and observation, and each sum taken afresh over all but one of its
/// terms. Alamouti's second slot is conjugated, which makes the code linear in s₁ and s₂.
/// </summary>
internal sealed class PlainAmp(FactoredModel model, PlainFrame frame, DetectorKind kind, DetectorOptions options)
{
    private readonly Dictionary<(Node Node, Tap Tap), (Complex Mean, double Variance)> _messages = [];
    private readonly Dictionary<(Node Node, Tap Tap), (Complex Match, double Precision)> _evidence = [];
    private readonly Dictionary<(Node Node, Tap? Without), double[]> _scores = [];
    private readonly Dictionary<Node, double[]> _refreshed = [];
    private readonly Dictionary<int, int> _cancelled = [];
    private readonly ILookup<int, Tap> _taps = frame.Taps.ToLookup(tap => tap.User);
    private readonly ILookup<(int, int, int), Tap> _meeting = frame.Taps.ToLookup(tap => (tap.Resource, tap.Antenna, tap.Slot));
    private readonly double[][] _priors = [.. Enumerable.Range(0, model.Graph.Users)
        .Select(user => Enumerable.Range(0, model.Codewords).Select(codeword => frame.Prior(user, codeword)).ToArray())];

    private bool IsAlamouti => model.Slots == 2;

    private bool IsAmp => kind is DetectorKind.Amp or DetectorKind.AmpPrinted;

    /// <summary>Whether (23) and (24) leave out the whole own user, and (26) and (33) take likelihood ratios.</summary>
    private bool IsImproved => IsAlamouti && kind == DetectorKind.Amp;

    private int[] ActiveUsers => [.. Enumerable.Range(0, model.Graph.Users).Except(_cancelled.Keys)];

    public List<long> ActiveEdges { get; } = [];

    public double[][] Detect()
    {
        for (int iteration = 1; iteration <= options.Iterations; iteration++)
        {
            ActiveEdges.Add(ActiveUsers.Sum(user => model.Graph.ResourcesOf(user).Length));
            var links = (from user in ActiveUsers from node in NodesOf(user) from tap in _taps[user] select (node, tap)).ToList();
            links.ForEach(link => _messages[link] = Message(link.node, link.tap));
            links.ForEach(link => _evidence[link] = Evidence(link.node, link.tap));
            _scores.Clear();
            if (iteration % (options.RefreshPeriod ?? 1) == 0)
            {
                _refreshed.Clear();
            }

            if (!IsAmp && iteration % options.CancellationPeriod == 0)
            {
                Array.ForEach(ActiveUsers, CancelIfReliable);
            }
        }

        return [.. Enumerable.Range(0, model.Graph.Users).Select(Belief)];
    }

    private IEnumerable<Node> NodesOf(int user) =>
        from pattern in Enumerable.Range(0, model.Patterns.Length)
        from side in Enumerable.Range(0, model.Slots)
        select new Node(user, pattern, side);

    private Complex Gain(Node node, Tap tap)
    {
        var gain = frame.Gain(tap, model.Patterns[node.Pattern][node.Side ^ tap.Slot]) * model.Spreading[tap.Edge];
        return tap.Slot == 0 ? gain : (node.Side == 0 ? 1 : -1) * Complex.Conjugate(gain);
    }

    private (Complex, double) Evidence(Node node, Tap tap)
    {
        var (alpha, beta) = (tap.Slot == 0 ? frame.Observation(tap) : Complex.Conjugate(frame.Observation(tap)), frame.N0);
        foreach (var meeting in _meeting[(tap.Resource, tap.Antenna, tap.Slot)])
        {
            foreach (var other in NodesOf(meeting.User).Where(other => IsImproved ? other.User != node.User : other != node))
            {
                alpha -= Gain(other, meeting) * _messages[(other, meeting)].Mean;
                beta += Power(Gain(other, meeting)) * _messages[(other, meeting)].Variance;
            }
        }

        return (Complex.Conjugate(Gain(node, tap)) * alpha / beta, Power(Gain(node, tap)) / beta);
    }

    /// <summary>Each symbol's log-likelihood from all observations but one: a density for a printed AMP, and otherwise a ratio.</summary>
    private double[] Likelihoods(Node node, Tap? without)
    {
        var heard = _taps[node.User].Where(tap => tap != without).Select(tap => _evidence.GetValueOrDefault((node, tap))).ToList();
        var (match, precision) = (Sum(heard.Select(one => one.Match)), heard.Sum(one => one.Precision));
        return Array.ConvertAll(model.Alphabet, symbol => IsAmp && !IsImproved && precision > 0
            ? Math.Log(precision) - (precision * Power(symbol - (match / precision)))
            : (2 * (Complex.Conjugate(symbol) * match).Real) - (Power(symbol) * precision));
    }

    private double PriorOf(int user, Func<int, int[], bool> holds) =>
        LogSum(_priors[user].Where((_, codeword) => model.Label(codeword) is var (pattern, symbols) && holds(pattern, symbols)));

    private double[] Scores(Node node, Tap? without) => _scores.GetValueOrDefault((node, without))
        ?? (_scores[(node, without)] = [.. Likelihoods(node, without).Select((likelihood, symbol) =>
            likelihood + PriorOf(node.User, (pattern, symbols) => pattern == node.Pattern && symbols[node.Side] == symbol))]);

    /// <summary>ln η for each symbol. AMP normalises over all patterns, and EAMP over one antenna's symbols and its being idle.</summary>
    private double[] LogWeights(Node node, Tap? without)
    {
        var rivals = IsAmp
            ? NodesOf(node.User).Where(other => other.Side == node.Side).SelectMany(other => Scores(other, without))
            : Scores(node, without).Append(PriorOf(node.User, (pattern, _) => pattern != node.Pattern));
        double mass = LogSum(rivals);
        return [.. Scores(node, without).Select(score => score - mass)];
    }

    /// <summary>Line 11 of Algorithm 4: the belief as of the last refresh, and before the first one the prior.</summary>
    private double[] LastRefreshed(Node node) => _refreshed.GetValueOrDefault(node) ?? (_refreshed[node] = LogWeights(node, null));

    private (Complex, double) Message(Node node, Tap tap)
    {
        double[] weights = [.. (kind == DetectorKind.EampEp ? LastRefreshed(node) : LogWeights(node, tap)).Select(Math.Exp)];
        var mean = Sum(weights.Zip(model.Alphabet, (weight, symbol) => weight * symbol));
        double idle = IsAmp && !IsAlamouti ? 0 : Math.Max(0, 1 - weights.Sum());
        double variance = weights.Zip(model.Alphabet, (weight, symbol) => weight * Power(symbol - mean)).Sum() + (idle * Power(mean));
        var (match, precision) = _evidence.GetValueOrDefault((node, tap));
        return kind == DetectorKind.EampEp ? Divide(mean, variance, match, precision) : (mean, variance);
    }

    private double[] Belief(int user) => [.. Enumerable.Range(0, model.Codewords).Select(codeword =>
    {
        var (pattern, symbols) = model.Label(codeword);
        return IsAlamouti
            ? _priors[user][codeword] + symbols.Select((symbol, side) => Likelihoods(new(user, pattern, side), null)[symbol]).Sum()
            : LogWeights(new(user, pattern, 0), null)[symbols[0]];
    })];

    private void CancelIfReliable(int user)
    {
        double[] belief = Belief(user);
        if (Math.Exp(belief.Max()) > options.CancellationThreshold)
        {
            var (pattern, symbols) = model.Label(_cancelled[user] = Array.IndexOf(belief, belief.Max()));
            foreach (var (node, tap) in NodesOf(user).SelectMany(_ => _taps[user], (node, tap) => (node, tap)))
            {
                _messages[(node, tap)] = (node.Pattern == pattern ? model.Alphabet[symbols[0]] : 0, 0);
            }
        }
    }

    /// <summary>The symbol on one antenna of one pattern of a user.</summary>
    private readonly record struct Node(int User, int Pattern, int Side);
}
