using System.Numerics;

namespace NmaDetect.Simulation.Links.Downlink;

/// <summary>A value for each of the base station's two antennas, or for each of a receiver's two observations.</summary>
internal readonly record struct Pair(Complex First, Complex Second)
{
    public static Pair operator +(Pair left, Pair right) => new(left.First + right.First, left.Second + right.Second);

    public static Pair operator *(double factor, Pair pair) => new(factor * pair.First, factor * pair.Second);

    public Pair Conjugate() => new(Complex.Conjugate(First), Complex.Conjugate(Second));

    public Complex Dot(Pair other) => (First * other.First) + (Second * other.Second);
}

/// <summary>
/// How a base station with two antennas sends a pair of symbols x to each superuser on one tone, and how a receiver with one
/// antenna gets back y = H x + w: two observations of its superuser's pair alone, in white noise of unchanged variance.
/// Equation numbers are those of Wu et al., "SBMA".
/// </summary>
internal abstract class Precoder(int superusers)
{
    public int Superusers => superusers;

    public abstract int Slots { get; }

    /// <summary>The states of a receive antenna, each with a channel of its own.</summary>
    public abstract int Modes { get; }

    /// <summary>The energy spent on a symbol of unit energy.</summary>
    public abstract double EnergyPerSymbol { get; }

    /// <summary>The mean power of a gain in each row of H, over that of a gain of the channel.</summary>
    public abstract (double First, double Second) RowPowers { get; }

    /// <summary>From each superuser's symbols to what the antennas send in each slot.</summary>
    public abstract void Send(ReadOnlySpan<Pair> symbols, Span<Pair> sent);

    public abstract int ModeOf(int superuser, int slot);

    /// <summary>From what arrived in each slot to y.</summary>
    public abstract Pair Separate(int superuser, ReadOnlySpan<Complex> received);

    /// <summary>From the gains in each mode to the rows of H.</summary>
    public abstract (Pair First, Pair Second) Equivalent(ReadOnlySpan<Pair> modes);
}

/// <summary>Blind interference alignment: everybody's symbols in slot 0, then each superuser's alone in a slot of its own.</summary>
internal sealed class BlindAlignment(int superusers) : Precoder(superusers)
{
    /// <summary>Cancellation sums the noise of K slots; this brings its variance back to that of one.</summary>
    private readonly double _whitening = 1 / Math.Sqrt(superusers);

    public override int Slots => Superusers + 1;

    public override int Modes => 2;

    public override double EnergyPerSymbol => 2;

    public override (double First, double Second) RowPowers => (1.0 / Superusers, 1);

    /// <summary>Equation (9).</summary>
    public override void Send(ReadOnlySpan<Pair> symbols, Span<Pair> sent)
    {
        sent[0] = default;
        for (int superuser = 0; superuser < Superusers; superuser++)
        {
            sent[0] += sent[superuser + 1] = symbols[superuser];
        }
    }

    /// <summary>Table II: a receiver switches mode for its own slot only, so it hears the others twice over the same channel.</summary>
    public override int ModeOf(int superuser, int slot) => slot == superuser + 1 ? 1 : 0;

    /// <summary>Equations (3) and (4).</summary>
    public override Pair Separate(int superuser, ReadOnlySpan<Complex> received)
    {
        Complex own = received[0];
        for (int slot = 1; slot < Slots; slot++)
        {
            own -= slot == superuser + 1 ? Complex.Zero : received[slot];
        }

        return new(_whitening * own, received[superuser + 1]);
    }

    /// <summary>Equation (5).</summary>
    public override (Pair First, Pair Second) Equivalent(ReadOnlySpan<Pair> modes) => (_whitening * modes[0], modes[1]);
}

/// <summary>Alamouti's code, with each superuser taking its turn of two slots.</summary>
internal sealed class Alamouti(int superusers) : Precoder(superusers)
{
    private static readonly double HalfPower = Math.Sqrt(0.5);

    public override int Slots => 2 * Superusers;

    public override int Modes => 1;

    public override double EnergyPerSymbol => 1;

    public override (double First, double Second) RowPowers => (0.5, 0.5);

    /// <summary>Equation (7).</summary>
    public override void Send(ReadOnlySpan<Pair> symbols, Span<Pair> sent)
    {
        for (int superuser = 0; superuser < Superusers; superuser++)
        {
            Pair pair = sent[2 * superuser] = HalfPower * symbols[superuser];
            sent[(2 * superuser) + 1] = new(-Complex.Conjugate(pair.Second), Complex.Conjugate(pair.First));
        }
    }

    public override int ModeOf(int superuser, int slot) => 0;

    /// <summary>The left side of (8).</summary>
    public override Pair Separate(int superuser, ReadOnlySpan<Complex> received) =>
        new(received[2 * superuser], Complex.Conjugate(received[(2 * superuser) + 1]));

    /// <summary>The matrix of (8).</summary>
    public override (Pair First, Pair Second) Equivalent(ReadOnlySpan<Pair> modes) =>
        (HalfPower * modes[0], HalfPower * new Pair(Complex.Conjugate(modes[0].Second), -Complex.Conjugate(modes[0].First)));
}
