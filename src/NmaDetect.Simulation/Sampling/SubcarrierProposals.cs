namespace NmaDetect.Simulation.Sampling;

/// <summary>
/// The proposal for each set of subcarriers that a lone user may take. Gains correlate by the gaps between subcarriers alone, so sets
/// with the same gaps share one. One per thread.
/// </summary>
internal sealed class SubcarrierProposals(Sampler sampler)
{
    /// <summary>The most events that are kept, over all proposals.</summary>
    private const int MostEvents = 1 << 16;

    private readonly Dictionary<string, Proposal> _known = [];
    private readonly char[] _offsets = new char[sampler.Model.Graph.Edges];
    private double _n0;

    /// <param name="subcarriers">From the lowest up.</param>
    /// <param name="n0">The noise variance.</param>
    public Proposal For(ReadOnlySpan<int> subcarriers, double n0)
    {
        if (n0 != _n0 || (long)_known.Count * sampler.Classes.Count > MostEvents)
        {
            _known.Clear();
            _n0 = n0;
        }

        for (int edge = 0; edge < subcarriers.Length; edge++)
        {
            _offsets[edge] = (char)(subcarriers[edge] - subcarriers[0]);
        }

        string key = new(_offsets);
        return _known.TryGetValue(key, out Proposal? proposal) ? proposal : _known[key] = sampler.On(subcarriers).ProposalAt(n0);
    }
}
