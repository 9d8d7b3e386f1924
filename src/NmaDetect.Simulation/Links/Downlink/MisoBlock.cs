using System.Numerics;
using System.Runtime.CompilerServices;
using NmaDetect.Simd;
using NmaDetect.Simulation.Channels;

namespace NmaDetect.Simulation.Links.Downlink;

/// <summary>Sends whole supersymbols, and has each user cancel the others from all that it received. No step is short-cut.</summary>
internal sealed class MisoBlock : ReceivedBlock
{
    private readonly MisoLink _link;
    private readonly Precoder _precoder;
    private readonly FactorGraph _layer;
    private readonly Fading _fading;
    private readonly int _tones;

    /// <summary>[tones, superusers] and [tones, slots].</summary>
    private readonly Pair[] _symbols, _sent;

    /// <summary>The gains of the current fade, and what the users know of them, as [users, tones, modes, 2 antennas].</summary>
    private readonly ComplexF[] _channels, _estimates;

    /// <summary>[users, tones, slots].</summary>
    private readonly ComplexF[] _noise;

    /// <summary>One user's gains and samples on one tone.</summary>
    private readonly Pair[] _modes;
    private readonly Complex[] _received;

    public MisoBlock(MisoLink link, int frames)
        : base(link, frames)
    {
        (_link, _precoder, _layer, _tones) = (link, link.Precoder, link.Layer.Graph, link.Channel.Resources);
        _fading = Fading.OnAllResources(link.Channel, _precoder.Modes, transmitAntennas: 2);
        _symbols = new Pair[_tones * _precoder.Superusers];
        _sent = new Pair[_tones * _precoder.Slots];
        _channels = new ComplexF[link.Users * _tones * _precoder.Modes * 2];
        _estimates = new ComplexF[_channels.Length];
        _noise = new ComplexF[link.Users * _tones * _precoder.Slots];
        _modes = new Pair[_precoder.Modes];
        _received = new Complex[_precoder.Slots];
    }

    public override void Transmit(ReadOnlySpan<int> symbols, double n0, RandomStream random)
    {
        for (int frame = 0; frame < Frames; frame++)
        {
            Send(symbols.Slice(frame * _link.SymbolsPerFrame, _link.SymbolsPerFrame));
            bool startsFade = _link.Channel.StartsFade(frame);
            if (startsFade)
            {
                _fading.Draw(random, _channels);
                ApplyPathLoss();
            }

            random.FillGaussian(_noise, n0);
            Receive(Observations.AsSpan(frame * _link.ObservationsPerFrame));
            if (startsFade)
            {
                _channels.CopyTo(_estimates, 0);
                _fading.AddEstimationError(random, _estimates);
            }

            WriteGains(Gains.AsSpan(frame * _link.GainsPerFrame));
        }

        SettleNoise(n0);
    }

    /// <summary>Sums the codewords of each layer on their tones, and precodes each tone.</summary>
    [MethodImpl(Compile.Hot)]
    private void Send(ReadOnlySpan<int> symbols)
    {
        (int superusers, int slots, int codewords) = (_precoder.Superusers, _precoder.Slots, _link.Layer.Codewords);
        ReadOnlySpan<ComplexF> values = _link.Layer.Values;
        Array.Clear(_symbols);
        for (int index = 0, bands = _link.Bands; index < superusers * bands; index++)
        {
            (int superuser, int band) = Math.DivRem(index, bands);
            ReadOnlySpan<int> first = symbols[(2 * index * _layer.Users)..], second = first[_layer.Users..];
            for (int edge = 0; edge < _layer.Edges; edge++)
            {
                int stream = _layer.UserOf(edge), tone = (band * _layer.Resources) + _layer.ResourceOf(edge);
                _symbols[(tone * superusers) + superuser] +=
                    new Pair(values[(edge * codewords) + first[stream]], values[(edge * codewords) + second[stream]]);
            }
        }

        for (int tone = 0; tone < _tones; tone++)
        {
            _precoder.Send(_symbols.AsSpan(tone * superusers, superusers), _sent.AsSpan(tone * slots, slots));
        }
    }

    [MethodImpl(Compile.Hot)]
    private void ApplyPathLoss()
    {
        int perUser = _channels.Length / _link.Users;
        for (int user = 0; user < _link.Users; user++)
        {
            float amplitude = (float)_link.Amplitudes[user];
            foreach (ref ComplexF gain in _channels.AsSpan(user * perUser, perUser))
            {
                gain *= amplitude;
            }
        }
    }

    /// <summary>Equations (11) and (12), into observations of [users, tones, 2].</summary>
    [MethodImpl(Compile.Hot)]
    private void Receive(Span<ComplexF> observations)
    {
        int slots = _precoder.Slots;
        for (int index = 0; index < _link.Users * _tones; index++)
        {
            (int user, int tone) = Math.DivRem(index, _tones);
            int superuser = user % _precoder.Superusers;
            LoadModes(_channels, index);
            for (int slot = 0; slot < slots; slot++)
            {
                _received[slot] =
                    _modes[_precoder.ModeOf(superuser, slot)].Dot(_sent[(tone * slots) + slot]) + _noise[(index * slots) + slot];
            }

            Pair separated = _precoder.Separate(superuser, _received);
            (observations[2 * index], observations[(2 * index) + 1]) = ((ComplexF)separated.First, (ComplexF)separated.Second);
        }
    }

    /// <summary>Gives each edge its antenna's column of H, into gains of [users, bands, 2 antennas, edges of the layer, 2 rows].</summary>
    [MethodImpl(Compile.Hot)]
    private void WriteGains(Span<ComplexF> gains)
    {
        for (int index = 0; index < _link.Users * _tones; index++)
        {
            (int copy, int tone) = Math.DivRem(index, _layer.Resources);
            LoadModes(_estimates, index);
            (Pair top, Pair bottom) = _precoder.Equivalent(_modes);
            Span<ComplexF> first = gains[(4 * copy * _layer.Edges)..], second = first[(2 * _layer.Edges)..];
            foreach (int edge in _layer.EdgesOn(tone))
            {
                (first[2 * edge], first[(2 * edge) + 1]) = ((ComplexF)top.First, (ComplexF)bottom.First);
                (second[2 * edge], second[(2 * edge) + 1]) = ((ComplexF)top.Second, (ComplexF)bottom.Second);
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private void LoadModes(ComplexF[] gains, int userAndTone)
    {
        for (int mode = 0, first = 2 * userAndTone * _modes.Length; mode < _modes.Length; mode++, first += 2)
        {
            _modes[mode] = new(gains[first], gains[first + 1]);
        }
    }
}
