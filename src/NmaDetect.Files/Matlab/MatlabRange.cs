using System.Numerics;

namespace NmaDetect.Simulation.Files;

/// <summary>The row first:step:limit.</summary>
internal readonly record struct MatlabRange(double First, double Step, double Limit)
{
    /// <summary>A longer range is an axis of time or frequency, and not worth its memory.</summary>
    public const int Longest = 1 << 16;

    /// <summary>Three roundings of a double: 0:0.1:0.3 has four values, though 0.3 / 0.1 is less than 3.</summary>
    private const double Slack = 3.0 / (1L << 52);

    /// <summary>The number of values; null if that is past <see cref="Longest"/>, or no number.</summary>
    public int? Count
    {
        get
        {
            double slack = Slack * Math.Max(Math.Abs(First), Math.Abs(Limit)) / Math.Abs(Step);
            double steps = (Limit - First) / Step;
            return Step == 0 || steps < 0 ? 0 : steps + slack < Longest ? (int)(steps + slack) + 1 : null;
        }
    }

    public IEnumerable<Complex> Values()
    {
        for (int index = 0, count = Count ?? 0; index < count; index++)
        {
            yield return First + (index * Step);
        }
    }
}
