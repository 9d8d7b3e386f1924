using System.Numerics;

namespace NmaDetect.Schemes;

/// <summary>Phases for the users of one resource, chosen so that the sums of their symbols stay apart in a shared channel.</summary>
/// <remarks>Evenly spaced phases will not do: three BPSK users 60° apart can sum to zero.</remarks>
internal static class Rotations
{
    /// <summary>The angles tried for each user. A prime, so that no few of them cancel exactly.</summary>
    private const int Angles = 61;

    /// <summary>The search ends before it would weigh more error events than this for one angle.</summary>
    private const int MostEvents = 20_000;

    private static readonly double GoldenRatio = (1 + Math.Sqrt(5)) / 2;

    /// <summary>Each user takes the angle with the largest minimum distance, given those before it. Later ones fill the gaps.</summary>
    public static Complex[] For(Constellation constellation, int users)
    {
        // Space-shift keying confuses users as BPSK does. Past the smallest turn that maps the errors onto themselves, angles repeat.
        Complex[] points = constellation.Order > 1 ? constellation.Points : Qam.Points(2);
        double symmetry = 2 * Math.PI / constellation.Turns;
        Complex[] errors = [.. points
            .SelectMany(sent => points.Select(decided => sent - decided))
            .DistinctBy(error => (Math.Round(error.Real, 6), Math.Round(error.Imaginary, 6)))];

        // The errors of the users so far, summed in every way. The first is that of no error at all.
        Complex[] sums = errors;
        List<Complex> phases = [Complex.One];
        while (phases.Count < users && (long)sums.Length * errors.Length <= MostEvents)
        {
            Complex phase = Enumerable.Range(1, Angles - 1)
                .Select(step => Complex.FromPolarCoordinates(1, symmetry * step / Angles))
                .MaxBy(candidate => Math.Round(Nearest(sums, errors, candidate), 9));
            phases.Add(phase);
            sums = [.. sums.SelectMany(sum => errors.Select(error => sum + (phase * error)))];
        }

        while (phases.Count < users)
        {
            phases.Add(Complex.FromPolarCoordinates(1, symmetry * (phases.Count * GoldenRatio % 1)));
        }

        return [.. phases];
    }

    /// <summary>The smallest squared distance over the events in which the new user errs.</summary>
    private static double Nearest(Complex[] sums, Complex[] errors, Complex phase)
    {
        double nearest = double.MaxValue;
        foreach (Complex error in errors.AsSpan(1))
        {
            Complex turned = phase * error;
            foreach (Complex sum in sums)
            {
                Complex total = sum + turned;
                nearest = Math.Min(nearest, (total.Real * total.Real) + (total.Imaginary * total.Imaginary));
            }
        }

        return nearest;
    }
}
