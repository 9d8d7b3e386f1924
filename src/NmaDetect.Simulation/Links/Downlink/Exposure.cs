using System.Numerics;

namespace NmaDetect.Simulation.Links.Downlink;

/// <summary>
/// The last two rows of Table V of Wu et al., "SBMA": how much of the other users' data a receiver has to deal with. It is found by
/// sending through the precoder and walking the graph of the streams. Counts are of one antenna's streams in one band.
/// </summary>
/// <param name="Own">A user's own streams, as a mean over the users.</param>
/// <param name="Foreign">The streams of all other users, likewise.</param>
/// <param name="Leaked">Those of them that reach its detector after cancellation.</param>
/// <param name="Needless">Those of them that the graph ties to its own, so that it must decode them.</param>
internal sealed record Exposure(double Own, double Foreign, double Leaked, double Needless)
{
    /// <summary>The share of the other users' data that reaches a user's detector.</summary>
    public double LeakedShare => Foreign > 0 ? Leaked / Foreign : 0;

    /// <summary>The share of what a user decodes that is not its own.</summary>
    public double NeedlessShare => Needless / (Own + Needless);

    /// <summary>The row "Data leakage": no, partial, or yes if it is all of the others' data.</summary>
    public string Leakage => Verdict(Leaked);

    /// <summary>The row "Unnecessary decoding", likewise.</summary>
    public string NeedlessDecoding => Verdict(Needless);

    /// <param name="layer">The streams that one antenna sends to one superuser, on their tones.</param>
    /// <param name="precoder">How superusers share the slots.</param>
    /// <param name="users">They are dealt into the superusers as in <see cref="MisoLink"/>.</param>
    public static Exposure Of(FactorGraph layer, Precoder precoder, int users)
    {
        int streams = layer.Users, superusers = precoder.Superusers;
        int[] parts = ConnectedParts(layer);
        Dictionary<int, int> partSizes = parts.CountBy(part => part).ToDictionary();

        // A stream reaches every user of its superuser, and is decoded by each who has a stream in its part of the graph.
        long decoded = Enumerable.Range(0, superusers).Sum(superuser => Enumerable.Range(0, streams)
            .DistinctBy(stream => (MisoLink.OwnerOf(superuser, stream, users, superusers), parts[stream]))
            .Sum(stream => (long)partSizes[parts[stream]]));
        double all = (double)superusers * streams, own = all / users, uncancelled = (double)Uncancelled(precoder) * streams;
        return new(own, all - own, streams + uncancelled - own, ((double)decoded / users) + uncancelled - own);
    }

    /// <summary>The other superusers that are left in what the first one separates. The precoders treat all superusers alike.</summary>
    private static int Uncancelled(Precoder precoder)
    {
        Pair[] modes = [new(new(1, 2), new(3, -1)), new(new(-2, 1), new(1, 4))];
        Pair[] symbols = new Pair[precoder.Superusers], sent = new Pair[precoder.Slots];
        Complex[] received = new Complex[precoder.Slots];
        int heard = 0;
        for (int other = 1; other < symbols.Length; other++)
        {
            (symbols[other - 1], symbols[other]) = (default, new(1, new(2, 3)));
            precoder.Send(symbols, sent);
            for (int slot = 0; slot < sent.Length; slot++)
            {
                received[slot] = modes[precoder.ModeOf(0, slot)].Dot(sent[slot]);
            }

            Pair left = precoder.Separate(0, received);
            heard += left.First.Magnitude + left.Second.Magnitude > 1e-9 ? 1 : 0;
        }

        return heard;
    }

    /// <summary>For each stream, the lowest stream that a path over shared tones leads to.</summary>
    private static int[] ConnectedParts(FactorGraph graph)
    {
        int[] parents = [.. Enumerable.Range(0, graph.Users)];
        for (int edge = 0; edge < graph.Edges; edge++)
        {
            (int one, int other) = (Root(graph.UserOf(edge)), Root(graph.UserOf(graph.EdgesOn(graph.ResourceOf(edge))[0])));
            parents[Math.Max(one, other)] = Math.Min(one, other);
        }

        return [.. Enumerable.Range(0, graph.Users).Select(Root)];

        int Root(int stream) => parents[stream] == stream ? stream : parents[stream] = Root(parents[stream]);
    }

    private string Verdict(double streams) => streams < 1e-9 ? "no" : streams > Foreign - 1e-9 ? "yes" : "partial";
}
