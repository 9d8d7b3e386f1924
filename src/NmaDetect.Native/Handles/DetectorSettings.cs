using NmaDetect.Schemes;

namespace NmaDetect.Native;

/// <summary>What the options of a detector say.</summary>
internal sealed record DetectorSettings(DetectorKind Kind, int ReceiveAntennas, DetectorOptions Options, int? Threads)
{
    /// <summary>Takes what is left of the text. A scheme, if there is one, gives the defaults of its paper, as in a simulation.</summary>
    public static DetectorSettings Read(OptionText text, NamedScheme? scheme = null)
    {
        DetectorKind kind = text.Choice<DetectorKind>("detector", DetectorNames.Name) ?? DetectorKind.Auto;
        int receiveAntennas = text.Integer("rx") ?? scheme?.ReceiveAntennas ?? 1;
        DetectorOptions defaults = new(), options = new()
        {
            Iterations = text.Integer("iterations") ?? (kind.IsMpa() ? scheme?.Iterations : null),
            Schedule = text.Choice<Schedule>("schedule"),
            Damping = text.Real("damping"),
            EarlyStop = text.Switch("early-stop"),
            SkipNegligible = text.Switch("skip-negligible") ?? defaults.SkipNegligible,
            CancellationThreshold = text.Real("cancellation-threshold") ?? defaults.CancellationThreshold,
            CancellationPeriod = text.Integer("cancellation-period") ?? defaults.CancellationPeriod,
            RefreshPeriod = text.Integer("refresh-period"),
            Extrinsic = text.Switch("extrinsic") ?? defaults.Extrinsic,
        };
        int? threads = text.Integer("threads");
        text.RefuseUnread();
        return new(kind, receiveAntennas, options, threads);
    }

    public Detector Build(Codebook codebook) => new(Kind, codebook, ReceiveAntennas, Options);

    public Detector BuildCounting(Codebook codebook) => new(Kind, codebook, ReceiveAntennas, Options with { Lanes = LaneKind.Counting });
}
