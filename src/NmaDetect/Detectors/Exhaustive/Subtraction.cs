using System.Runtime.CompilerServices;
using NmaDetect.Detectors.Common;
using NmaDetect.Simd;

namespace NmaDetect.Detectors.Exhaustive;

/// <summary>An edge's faded codewords, with its resource's residual before and after it. The last edge has no after.</summary>
internal readonly record struct Subtraction<TLane>(
    Row<ComplexLane<TLane>> Before, Grid<Codeword, Sample, ComplexLane<TLane>> Faded, Row<ComplexLane<TLane>> After)
    where TLane : unmanaged, ILane<TLane>
{
    /// <summary>Takes a codeword off a user's resources, and returns the log-likelihood of those on which it is the last user.</summary>
    [MethodImpl(Compile.Inline)]
    public static TLane Apply(Row<Subtraction<TLane>> own, int codeword)
    {
        TLane logLikelihood = TLane.Of(0);
        foreach (ref readonly Subtraction<TLane> step in own)
        {
            Row<ComplexLane<TLane>> faded = step.Faded[codeword];
            for (int sample = 0; sample < faded.Length; sample++)
            {
                ComplexLane<TLane> residual = step.Before[sample] + faded[sample];
                if (step.After.IsEmpty)
                {
                    logLikelihood = TLane.SubtractProduct(residual.Real, residual.Real, logLikelihood);
                    logLikelihood = TLane.SubtractProduct(residual.Imaginary, residual.Imaginary, logLikelihood);
                }
                else
                {
                    step.After[sample] = residual;
                }
            }
        }

        return logLikelihood;
    }
}
