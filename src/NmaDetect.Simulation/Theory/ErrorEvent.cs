namespace NmaDetect.Simulation.Theory;

/// <summary>
/// Mistaking one codeword for another. At the receiver their squared distance is <paramref name="Steady"/> + Σ |√m_i + √λ_i g_i|²
/// for each receive antenna, where the g_i are independent and CN(0, 1).
/// </summary>
/// <param name="Weight">The share of all bits that the event turns, over all pairs of codewords that are this far apart.</param>
/// <param name="Steady">The part of the squared distance that does not fade.</param>
/// <param name="Eigenvalues">The λ_i, all positive.</param>
/// <param name="SquaredMeans">The m_i of Rician fading, or null if they are all 0.</param>
internal readonly record struct ErrorEvent(double Weight, double Steady, double[] Eigenvalues, double[]? SquaredMeans = null);
