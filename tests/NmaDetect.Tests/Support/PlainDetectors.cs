using System.Numerics;

namespace NmaDetect.Tests.Support;

/// <summary>Belief propagation as a textbook has it, in double precision: whole tables of log-weights, and nothing skipped.</summary>
internal sealed record PlainDetectors(int Iterations = 1, bool Sums = true, bool IsLayered = false, double Damping = 0)
{
    private sealed record Node(int[] Users, Func<int[], double> LogWeight);

    public double[] Mpa(Frames frames) => Llrs(frames, frame => ([], [.. Resources(frames, frame).Where(node => node.Users.Length > 0)]));

    public double[] Exhaustive(Frames frames) => Llrs(frames, frame =>
    {
        var resources = Resources(frames, frame);
        int[] everyone = [.. Enumerable.Range(0, frames.Codebook.Graph.Users)];
        return ([], [new(everyone, sent => resources.Sum(node => node.LogWeight([.. node.Users.Select(user => sent[user])])))]);
    });

    /// <summary>For each user, one table of all its neighbours' codewords, with the likelihoods of its own resources alone.</summary>
    public double[] Local(Frames frames)
    {
        var (graph, bits) = (frames.Codebook.Graph, frames.Codebook.BitsPerCodeword);
        double[][] ofUsers = [.. Enumerable.Range(0, graph.Users).Select(user => Llrs(frames, frame =>
        {
            Node[] own = [.. Resources(frames, frame).Where(node => node.Users.Contains(user))];
            int[] near = [.. own.SelectMany(node => node.Users).Distinct()];
            double LogWeight(int[] sent) => own.Sum(node => node.LogWeight([.. node.Users.Select(one => sent[Array.IndexOf(near, one)])]));
            return ([], [new(near, LogWeight)]);
        }))];
        return [.. ofUsers[0].Select((_, index) => ofUsers[index / bits % graph.Users][index])];
    }

    public double[] Pairwise(Frames frames) => Llrs(frames, frame =>
    {
        var (graph, n0) = (frames.Codebook.Graph, N0Of(frames, frame));
        var faded = Faded(frames, frame);
        var singles = Enumerable.Range(0, graph.Edges).Select(edge => new Node([graph.UserOf(edge)], sent =>
        {
            var (own, observed) = (faded[edge][sent[0]], Observed(frames, frame, graph.ResourceOf(edge)));
            return ((2 * Dot(own, observed)) - Dot(own, own)) / n0;
        }));
        var pairs = from resource in Enumerable.Range(0, graph.Resources)
                    from a in graph.EdgesOn(resource).ToArray()
                    from b in graph.EdgesOn(resource).ToArray()
                    where a < b
                    group (a, b) by (graph.UserOf(a), graph.UserOf(b)) into shared
                    select new Node(
                        [shared.Key.Item1, shared.Key.Item2],
                        sent => shared.Sum(two => -2 * Dot(faded[two.a][sent[0]], faded[two.b][sent[1]]) / n0));
        return ([.. singles], [.. pairs]);
    });

    private static double N0Of(Frames frames, int frame) => frames.N0[frames.N0.Length == 1 ? 0 : frame];

    private static double Dot(Complex[] left, Complex[] right) => left.Zip(right, (a, b) => (Complex.Conjugate(a) * b).Real).Sum();

    private static Complex[][][] Faded(Frames frames, int frame) => [.. Enumerable.Range(0, frames.Codebook.Graph.Edges)
        .Select(edge => Enumerable.Range(0, frames.Codebook.Codewords).Select(codeword => frames.Faded(frame, edge, codeword)).ToArray())];

    private static Complex[] Observed(Frames frames, int frame, int resource)
    {
        int samples = frames.Antennas * frames.Codebook.Slots, first = ((frame * frames.Codebook.Graph.Resources) + resource) * samples;
        return Array.ConvertAll(frames.Observations[first..(first + samples)], value => (Complex)value);
    }

    private static Node[] Resources(Frames frames, int frame)
    {
        var (graph, faded) = (frames.Codebook.Graph, Faded(frames, frame));
        return [.. Enumerable.Range(0, graph.Resources).Select(resource =>
        {
            var (edges, observed) = (graph.EdgesOn(resource).ToArray(), Observed(frames, frame, resource));
            return new Node([.. edges.Select(graph.UserOf)], sent =>
            {
                double distance = 0;
                for (int sample = 0; sample < observed.Length; sample++)
                {
                    var residual = observed[sample];
                    for (int position = 0; position < edges.Length; position++)
                    {
                        residual -= faded[edges[position]][sent[position]][sample];
                    }

                    distance += (residual * Complex.Conjugate(residual)).Real;
                }

                return -distance / N0Of(frames, frame);
            });
        })];
    }

    private double Add(double a, double b) =>
        Math.Max(a, b) + (Sums && Math.Abs(a - b) < 40 ? Math.Log(1 + Math.Exp(-Math.Abs(a - b))) : 0);

    /// <summary>The first nodes of a frame join the priors; messages pass through the second.</summary>
    private double[] Llrs(Frames frames, Func<int, (Node[] Singles, Node[] Nodes)> nodesOf)
    {
        var (users, codewords, bits) = (frames.Codebook.Graph.Users, frames.Codebook.Codewords, frames.Codebook.BitsPerCodeword);
        bool IsOne(int codeword, int bit) => ((codeword >> (bits - 1 - bit)) & 1) == 1;
        return [.. Enumerable.Range(0, frames.Count).SelectMany(frame =>
        {
            var (singles, nodes) = nodesOf(frame);
            double Prior(int user, int codeword) => singles.Where(node => node.Users[0] == user).Sum(node => node.LogWeight([codeword]))
                - Enumerable.Range(0, frames.Priors.Length == 0 ? 0 : bits)
                    .Sum(bit => IsOne(codeword, bit) ? (double)frames.Priors[(((frame * users) + user) * bits) + bit] : 0);
            double[][] beliefs =
                [.. Enumerable.Range(0, users).Select(user => Enumerable.Range(0, codewords).Select(m => Prior(user, m)).ToArray())];
            Propagate(nodes, beliefs, codewords);
            return beliefs.SelectMany(belief => Enumerable.Range(0, bits).Select(bit =>
                belief.Where((_, m) => !IsOne(m, bit)).Aggregate(Add) - belief.Where((_, m) => IsOne(m, bit)).Aggregate(Add)));
        })];
    }

    private void Propagate(Node[] nodes, double[][] beliefs, int codewords)
    {
        int[] Sent(Node node, int hypothesis) =>
            [.. node.Users.Select((_, position) => (hypothesis >> (position * BitOperations.Log2((uint)codewords))) % codewords)];
        var tables = nodes.Select(node => Enumerable.Range(0, (int)Math.Pow(codewords, node.Users.Length))
            .Select(hypothesis => Sent(node, hypothesis)).Select(sent => (sent, node.LogWeight(sent))).ToArray()).ToArray();
        var messages = nodes.Select(node => node.Users.Select(_ => new double[codewords]).ToArray()).ToArray();
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            var heard = IsLayered ? beliefs : [.. beliefs.Select(belief => belief.ToArray())];
            foreach (var (node, table, old) in nodes.Zip(tables, messages))
            {
                var incoming =
                    node.Users.Select((user, position) => heard[user].Zip(old[position], (all, own) => all - own).ToArray()).ToArray();
                for (int target = 0; target < node.Users.Length; target++)
                {
                    var sums = SumOverOthers(table, incoming, target);
                    for (int codeword = 0; codeword < codewords; codeword++)
                    {
                        double change = (1 - Damping) * (sums[codeword] - sums.Max() - old[target][codeword]);
                        old[target][codeword] += change;
                        beliefs[node.Users[target]][codeword] += change;
                    }
                }
            }
        }
    }

    private double[] SumOverOthers((int[] Sent, double LogWeight)[] table, double[][] incoming, int target)
    {
        double[] sums = [.. incoming[target].Select(_ => double.NegativeInfinity)];
        foreach (var (sent, logWeight) in table)
        {
            double weight = logWeight;
            for (int other = 0; other < sent.Length; other++)
            {
                weight += other == target ? 0 : incoming[other][sent[other]];
            }

            sums[sent[target]] = Add(sums[sent[target]], weight);
        }

        return sums;
    }
}
