using System.Numerics.Tensors;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>The errors of one detector over some samples. Whole numbers only, so that sums do not depend on their order.</summary>
internal sealed class Counts(int iterations = 0)
{
    private const int Totals = 5;

    /// <summary>All the numbers in a row, to send to another process.</summary>
    public long[] Values { get; } = new long[Totals + iterations];

    public ref long Samples => ref Values[0];

    public ref long BitErrors => ref Values[1];

    /// <summary>Frames with errors, or with a code, code blocks with errors.</summary>
    public ref long FrameErrors => ref Values[2];

    /// <summary>The sum over samples of the square of their bit errors, which tells how much errors cluster.</summary>
    public ref long SquaredBitErrors => ref Values[3];

    /// <summary>Thread time inside the detector.</summary>
    public ref long DetectorNanoseconds => ref Values[4];

    public Span<long> BitErrorsPerIteration => Values.AsSpan(Totals);

    /// <summary>Counts the errors of one sample.</summary>
    public void AddErrors(long bitErrors, int frameErrors)
    {
        BitErrors += bitErrors;
        SquaredBitErrors += bitErrors * bitErrors;
        FrameErrors += frameErrors;
    }

    public void Add(ReadOnlySpan<long> values) => TensorPrimitives.Add(Values, values, Values);
}
