using NmaDetect.Simulation.Channels;
using NmaDetect.Simulation.Coding;
using NmaDetect.Simulation.Links;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Simulation.Scenarios;

/// <summary>From a scenario to the statistics of its gains. A key without effect is left unread, so the header warns of it.</summary>
internal static class ChannelReader
{
    private const int UsualTaps = 4;

    /// <summary>In dB. The detectors that expand the square round to about 1e-7 of the strongest signal.</summary>
    private const int WidestSafeSpread = 50;

    /// <summary>Reads what holds for any one pair of antennas, with a scheme's usual channel. Taps or a profile choose multipath.</summary>
    public static Channel ReadChannel(this ScenarioReader scenario, int resources, ChannelKind usual)
    {
        bool hasTaps = scenario.Has(Keys.Taps) || scenario.Has(Keys.Profile);
        string name = (hasTaps ? ChannelKind.Multipath : usual).ToString().ToLowerInvariant();
        ChannelKind kind = Enum.Parse<ChannelKind>(scenario.Get(Keys.Channel, name), ignoreCase: true);
        PowerProfile? profile = kind == ChannelKind.Multipath && scenario.Has(Keys.Profile) ? ReadProfile(scenario, resources) : null;
        int taps = kind == ChannelKind.Multipath ? ReadTaps(scenario, resources, profile) : 1;
        double error = scenario.Get(Keys.EstimationError, 0);
        return new(kind, resources, taps, error)
        {
            Profile = profile,
            KFactor = kind != ChannelKind.Awgn && scenario.Has(Keys.KFactor) ? Math.Pow(10, scenario.Get(Keys.KFactor, 0) / 10) : 0,
            EstimationAsNoise = error > 0 && Departure(scenario, Keys.EstimationAsNoise, false),
        };
    }

    /// <summary>A channel with the correlation of its antennas, at each end that has several.</summary>
    public static Channel ReadCorrelation(this ScenarioReader scenario, Channel channel, int receiveAntennas, int transmitAntennas) =>
        channel.Kind == ChannelKind.Awgn ? channel : channel with
        {
            RxCorrelation = receiveAntennas > 1 ? Departure(scenario, Keys.RxCorrelation, 0) : 0,
            TxCorrelation = transmitAntennas > 1 ? Departure(scenario, Keys.TxCorrelation, 0) : 0,
        };

    /// <summary>A link whose fades last as long as the scenario says, but never beyond the end of a code block.</summary>
    public static Link ReadCoherence(this ScenarioReader scenario, Link link, LdpcCode? code)
    {
        if (link.Channel is { Kind: ChannelKind.Awgn, EstimationError: 0 })
        {
            return link;
        }

        int? block = code is null ? null : CodedExperiment.FramesFor(code, link);
        int wanted = Departure(scenario, Keys.Coherence, 1) as int? ?? block ?? throw scenario.Error(
            Keys.Coherence, $"coherence is {Keys.WholeBlock}, but without a code there are no blocks. Give a code, or a number of frames.");
        return link.Over(link.Channel with { Coherence = Math.Min(wanted, block ?? wanted), CodeBlockFrames = block });
    }

    /// <summary>Each user's power in dB, or null if the scenario gives none.</summary>
    public static double[]? ReadUserPowers(this ScenarioReader scenario, int users, List<string> notes)
    {
        if (!scenario.Has(Keys.UserPower))
        {
            return null;
        }

        double[] decibels = scenario.Get(Keys.UserPower, []);
        if (decibels.Length != users)
        {
            throw scenario.Error(
                Keys.UserPower, $"user-power needs one value for each user: {users}, not {decibels.Length}. Give a comma list in dB.");
        }

        (double least, double most) = (decibels.Min(), decibels.Max());
        notes.Add($"The users' powers lie from {least} to {most} dB; snr and ebn0 are those of a user at 0 dB.");
        if (most - least > WidestSafeSpread)
        {
            notes.Add($"More than {WidestSafeSpread} dB apart, the weak users can get errors from a detector's single precision.");
        }

        return decibels;
    }

    public static void RequireKnownGains(this ScenarioReader scenario, Channel channel)
    {
        if (channel.EstimationError > 0)
        {
            throw scenario.Error(Keys.EstimationError, "Bounds and capacities take the gains as known. Set estimation-error to 0.");
        }
    }

    private static int ReadTaps(ScenarioReader scenario, int resources, PowerProfile? profile)
    {
        int taps = scenario.Get(Keys.Taps, profile?.Taps ?? Math.Min(UsualTaps, resources));
        return profile is null && taps > resources
            ? throw scenario.Error(Keys.Taps, $"taps is {taps}, more than the {resources} subcarriers. Use at most {resources}.")
            : profile is not null && taps != profile.Taps
            ? throw scenario.Error(Keys.Taps, $"taps is {taps}, but the profile has {profile.Taps}. Leave taps out.")
            : taps;
    }

    private static PowerProfile ReadProfile(ScenarioReader scenario, int resources) => scenario.Get(Keys.Profile, "") switch
    {
        double[] decibels when decibels.Length <= resources => PowerProfile.OneSampleApart(decibels, resources),
        double[] decibels => throw scenario.Error(
            Keys.Profile, $"profile has {decibels.Length} taps, more than the {resources} subcarriers. Use at most {resources}."),
        string name when scenario.Has(Keys.DelaySpread) && scenario.Has(Keys.SubcarrierSpacing) =>
            TdlProfiles.Scaled(name, scenario.Get(Keys.DelaySpread, 0), scenario.Get(Keys.SubcarrierSpacing, 0)),
        var name => throw scenario.Error(
            Keys.Profile, $"{name} needs both delay-spread in seconds and subcarrier-spacing in Hz, such as 300e-9 and 15e3."),
    };

    /// <summary>The value of a key that is recorded as null at its default, so that giving the default names the same results.</summary>
    public static T Departure<T>(ScenarioReader scenario, Key<T> key, T usual)
    {
        T value = scenario.Get(key, usual);
        scenario.Record<object?>(key, Equals(value, usual) ? null : value);
        return value;
    }
}
