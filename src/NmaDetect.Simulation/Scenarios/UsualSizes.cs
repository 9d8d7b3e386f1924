using NmaDetect.Schemes;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>The sizes that a graph or an SCMA codebook has where neither a key nor a file gives them.</summary>
/// <param name="Key">The key that counts its columns.</param>
/// <param name="Columns">Its users or streams.</param>
/// <param name="Resources">N.</param>
/// <param name="Order">M.</param>
internal sealed record UsualSizes(Key<int> Key, int Columns, int Resources, int Order)
{
    /// <summary>A scheme whose usual order is 2 follows the SBMA paper, and takes the first codewords of a larger codebook.</summary>
    public bool MayShorten => Order == 2;

    public static UsualSizes Of(NamedScheme scheme) => new(Keys.Users, scheme.Users, scheme.Resources, scheme.Order);
}
