using NmaDetect.Detectors.Common;

namespace NmaDetect.Detectors.Mpa.Tables;

/// <summary>Weighs a block with a frame in each lane against frames one by one in <see cref="Bundles"/>, in vector operations.</summary>
internal static class LaneCosts
{
    /// <summary>For each entry of a table: its exponential, its distance in one sample, and its share of an update.</summary>
    private const double PerWeight = 10, PerDistance = 4, PerUpdate = 3;

    /// <summary>For each weight of a message in an iteration: the users' work on it, and its change of lanes.</summary>
    private const double PerMessage = 4, PerRoute = 10;

    /// <summary>For a complex product, and for a complex input that is put in its lane alone.</summary>
    private const double PerProduct = 6, PerInput = 8;

    /// <summary>The calls and the waits of an iteration, which a lone frame has no other work to hide.</summary>
    private const double PerIteration = 100;

    /// <summary>The most frames that cost less one by one than as a block. They are fewer than the lanes.</summary>
    public static int MostFramesAlone(KernelSetup setup, Propagation plan, Bundles bundles, int lanes)
    {
        double block = Walk(setup, plan, setup.Graph, setup.Graph);
        double routes = PerRoute * (bundles.ResourceGraph.Edges + bundles.UserGraph.Edges) * TablePoints.Of(setup.Codebook).Count;
        double inputs = PerInput * setup.Graph.Edges * setup.ReceiveAntennas * setup.Codebook.TransmitAntennas;
        double alone = Walk(setup, plan, bundles.ResourceGraph, bundles.UserGraph) + (plan.Iterations * (routes + PerIteration)) + inputs;
        return (int)Math.Min(block / alone, lanes - 1);
    }

    /// <summary>All iterations over the resources of one graph and the users of another.</summary>
    private static double Walk(KernelSetup setup, Propagation plan, FactorGraph ofResources, FactorGraph ofUsers)
    {
        (Codebook codebook, TablePoints points) = (setup.Codebook, TablePoints.Of(setup.Codebook));
        double entries = Enumerable.Range(0, ofResources.Resources)
            .Sum(resource => points.Hypotheses(ofResources.EdgesOn(resource).Length));
        double products = (double)ofResources.Edges * points.Count * codebook.TransmitAntennas * setup.Samples;
        double iteration = (PerUpdate * entries) + (PerMessage * ofUsers.Edges * codebook.Codewords);
        return (PerProduct * products) + ((PerWeight + (PerDistance * setup.Samples)) * entries) + (plan.Iterations * iteration);
    }
}
