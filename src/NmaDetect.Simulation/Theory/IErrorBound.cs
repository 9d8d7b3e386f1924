namespace NmaDetect.Simulation.Theory;

/// <summary>A union bound on the BER, however its terms are summed.</summary>
internal interface IErrorBound
{
    /// <summary>The slope of the bound at high SNR, in decades per 10 dB; null where nothing fades.</summary>
    int? Diversity { get; }

    /// <summary>With the Q function itself.</summary>
    double Exact(double n0);

    /// <summary>With two exponentials in place of Q.</summary>
    double TwoExponential(double n0);
}
