namespace NmaDetect.Simulation.Channels;

/// <summary>
/// The channel of a lone user who takes other subcarriers in each frame. To a detector that is one fixed code, whose edges have the
/// gains of the subcarriers that were taken. One per thread.
/// </summary>
internal sealed class RandomSubcarriers
{
    private const int DrawBits = 31;

    private readonly Fading _fading;
    private readonly int _frames, _degree, _antennaPairs;

    /// <summary>All subcarriers, in the order that the last draw left.</summary>
    private readonly int[] _deck;

    /// <summary>[F, d].</summary>
    private readonly int[] _taken;

    /// <summary>[F, N, R, T].</summary>
    private readonly ComplexF[] _everywhere;

    public RandomSubcarriers(Channel channel, int degree, int receiveAntennas, int transmitAntennas, int frames)
    {
        _fading = Fading.OnAllResources(channel, receiveAntennas, transmitAntennas);
        (_frames, _degree, _antennaPairs) = (frames, degree, receiveAntennas * transmitAntennas);
        (_deck, _taken) = (new int[channel.Resources], new int[frames * degree]);
        _everywhere = new ComplexF[Limits.Check((long)frames * channel.Resources * _antennaPairs, 4 * Limits.Values, "gains in a block")];
    }

    /// <summary>Those of a frame, from the lowest up.</summary>
    public ReadOnlySpan<int> Of(int frame) => _taken.AsSpan(frame * _degree, _degree);

    /// <summary>Gives each frame any d subcarriers with equal chances, by the first steps of Fisher and Yates's shuffle.</summary>
    public void Choose(RandomStream random)
    {
        for (int place = 0; place < _deck.Length; place++)
        {
            _deck[place] = place;
        }

        random.FillBits(_taken, DrawBits);
        for (int frame = 0; frame < _frames; frame++)
        {
            Span<int> own = _taken.AsSpan(frame * _degree, _degree);
            for (int place = 0; place < own.Length; place++)
            {
                int other = place + (int)(((long)own[place] * (_deck.Length - place)) >> DrawBits);
                (_deck[place], _deck[other]) = (_deck[other], _deck[place]);
                own[place] = _deck[place];
            }

            own.Sort();
        }
    }

    /// <summary>Fills the gains of the chosen subcarriers, as [F, d, R, T].</summary>
    public void Draw(RandomStream random, Span<ComplexF> gains)
    {
        _fading.Draw(random, _everywhere);
        for (int edge = 0; edge < _taken.Length; edge++)
        {
            int matrix = (edge / _degree * _deck.Length) + _taken[edge];
            _everywhere.AsSpan(matrix * _antennaPairs, _antennaPairs).CopyTo(gains[(edge * _antennaPairs)..]);
        }
    }
}
