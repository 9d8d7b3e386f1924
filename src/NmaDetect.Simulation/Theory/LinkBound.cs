using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.Links.Downlink;

namespace NmaDetect.Simulation.Theory;

/// <summary>The union bound of a link with known gains: for one user alone, or on the 2 × 1 downlink for joint detection.</summary>
internal sealed class LinkBound
{
    private readonly IErrorBound _bound;
    private readonly bool _isJoint;

    /// <summary>How many users have each path gain in power.</summary>
    private readonly KeyValuePair<double, int>[] _usersByPower;

    public LinkBound(Link link)
    {
        MisoLink? downlink = link as MisoLink;
        _isJoint = downlink is not null;
        RandomCodeEvents? overCodes = link.Codes is null ? null : RandomCodeEvents.Of(link, link.Codes);
        Note = overCodes?.Note;
        _bound = downlink is null
            ? new UnionBound(
                overCodes?.Events ?? SingleUserEvents.Of(link.Codebook, link.Channel), link.ReceiveAntennas, link.Channel.RxCorrelation)
            : DownlinkEvents.Bound(downlink.Layer, link.Channel, downlink.Precoder);
        _usersByPower = [.. (downlink?.Amplitudes ?? [1]).CountBy(amplitude => amplitude * amplitude)];
    }

    /// <inheritdoc cref="UnionBound.Diversity"/>
    public int? Diversity => _bound.Diversity;

    /// <summary>How the mean over random codes was taken, or null for one code.</summary>
    public string? Note { get; }

    public BoundPoint At(ResultPoint level) => new()
    {
        SnrDb = level.SnrDb,
        Ebn0Db = level.Ebn0Db,
        N0 = level.N0,
        BerBound = MeanOverUsers(_bound.Exact, level.N0),
        BerBoundTwoExponential = _isJoint ? MeanOverUsers(_bound.TwoExponential, level.N0) : null,
    };

    /// <summary>Path loss scales a user's gains, which is as if its noise were stronger.</summary>
    private double MeanOverUsers(Func<double, double> form, double n0) =>
        _usersByPower.Sum(users => users.Value * form(n0 / users.Key)) / _usersByPower.Sum(users => users.Value);
}
