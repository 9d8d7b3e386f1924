using System.Numerics;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Sampling;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Sampling;

public sealed class EventSearchTests
{
    [Theory]
    [InlineData("users=4 channel=awgn", 0.1)]
    [InlineData("users=4 channel=awgn rx=3", 0.1)]
    [InlineData("users=4 rx=2", 0.05)]
    [InlineData("users=4 downlink=true", 0.005)]
    [InlineData("users=8 order=2 codebook=generated downlink=true", 0.005)]
    [InlineData("users=8 order=2 codebook=generated channel=awgn", 0.05)]
    public void The_mass_is_that_of_all_connected_pairs_of_frames(string keys, double n0)
    {
        Link link = LinkOf(keys);
        EventSearch search = new(new(link), n0);
        search.Finish();
        double exhaustive = ExhaustiveMass(link, n0);

        Assert.InRange(search.Mass / exhaustive, 0.998, 1.002);
        Assert.InRange(search.Found.Sum(found => found.Mass) / exhaustive, 0.99, 1 + 1e-5);
    }

    [Fact]
    public void Without_fading_the_likeliest_events_of_the_competition_codebook_have_all_six_users()
    {
        EventList list = EventList.At(new(LinkOf("channel=awgn")), n0: 0.008);

        Assert.InRange(list.Mean(known => known.Users), 5.99, 6.001);
        Assert.InRange(list.LeftOut, 0, 0.006);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-11)]
    public void Common_errors_and_noise_below_single_precision_get_no_events(double n0) =>
        Assert.Empty(EventList.At(new(LinkOf("scheme=scma")), n0).Events);

    /// <summary>With one antenna and resources that fade alone, Chernoff's bound is a product over the resources.</summary>
    private static double ExhaustiveMass(Link link, double n0)
    {
        (Codebook codebook, FactorGraph graph, int bits) = (link.Codebook, link.Codebook.Graph, link.BitsPerSymbol);
        int frames = 1 << link.BitsPerFrame;
        bool[] isConnected = [.. Enumerable.Range(0, 1 << graph.Users).Select(users => IsConnected(graph, users))];
        double mass = 0;
        for (int pair = 0; pair < frames * frames; pair++)
        {
            (int sent, int taken, int users, double bound) = (pair / frames, pair % frames, 0, 1);
            for (int resource = 0; resource < graph.Resources; resource++)
            {
                (Complex sum, double powers) = (0, 0);
                foreach (int edge in graph.EdgesOn(resource))
                {
                    int shift = graph.UserOf(edge) * bits, mask = codebook.Codewords - 1;
                    (int from, int to) = ((sent >> shift) & mask, (taken >> shift) & mask);
                    Complex difference = (Complex)codebook.Codeword(edge, to)[0] - (Complex)codebook.Codeword(edge, from)[0];
                    (sum, powers) = (sum + difference, powers + (difference * Complex.Conjugate(difference)).Real);
                    users |= from == to ? 0 : 1 << graph.UserOf(edge);
                }

                double energy = (link is Broadcast || link.Channel.SteadyShare == 1 ? Math.Pow(sum.Magnitude, 2) : powers) / (4 * n0);
                bound *= Math.Pow(link.Channel.SteadyShare == 1 ? Math.Exp(-energy) : 1 / (1 + energy), link.ReceiveAntennas);
            }

            mass += isConnected[users] ? bound * int.PopCount(sent ^ taken) / frames : 0;
        }

        return mass;
    }

    private static bool IsConnected(FactorGraph graph, int users)
    {
        int reached = users & -users;
        for (int step = 0; step < graph.Users * graph.Resources; step++)
        {
            int meeting = graph.EdgesOn(step % graph.Resources).ToArray().Sum(edge => 1 << graph.UserOf(edge)) & users;
            reached |= (meeting & reached) == 0 ? 0 : meeting;
        }

        return reached == users;
    }
}
