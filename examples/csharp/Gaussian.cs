using System.Numerics;

namespace NmaDetect.Example;

/// <summary>Rayleigh gains and noise. Your channel goes here.</summary>
internal static class Gaussian
{
    public static ComplexF[] Draw(Random random, int count, double variance) =>
    [
        .. from _ in Enumerable.Range(0, count)
           let radius = Math.Sqrt(-variance * Math.Log(1 - random.NextDouble()))
           select (ComplexF)Complex.FromPolarCoordinates(radius, Math.Tau * random.NextDouble()),
    ];
}
