using System.Numerics.Tensors;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>The errors of one detector over some samples. Whole numbers only, so that sums do not depend on their order.</summary>
/// <param name="iterations">The iterations to count the errors after.</param>
/// <param name="users">The users to count apart; 0 keeps only the totals.</param>
/// <param name="isWeighted">Whether there are <see cref="Weighted"/> sums beside the counts.</param>
internal sealed class Counts(int iterations = 0, int users = 0, bool isWeighted = false)
{
    private const int Totals = 6;

    /// <summary>All the numbers in a row, to send to another process.</summary>
    public long[] Values { get; } = new long[Totals + iterations + users + (isWeighted ? WeightedSums.LengthFor(users) : 0)];

    public ref long Samples => ref Values[0];

    public ref long BitErrors => ref Values[1];

    /// <summary>Frames with errors, or with a code, code blocks with errors.</summary>
    public ref long FrameErrors => ref Values[2];

    /// <summary>The sum over samples of the square of their bit errors, which tells how much errors cluster.</summary>
    public ref long SquaredBitErrors => ref Values[3];

    /// <summary>Thread time inside the detector.</summary>
    public ref long DetectorNanoseconds => ref Values[4];

    /// <summary>Codewords with a wrong bit. It stays 0 with a code.</summary>
    public ref long SymbolErrors => ref Values[5];

    public Span<long> BitErrorsPerIteration => Values.AsSpan(Totals, iterations);

    public Span<long> UserBitErrors => Values.AsSpan(Totals + iterations, users);

    public bool IsWeighted => isWeighted;

    public WeightedSums Weighted => new(Values.AsSpan(Totals + iterations + users));

    /// <summary>Counts of the same shape, all 0.</summary>
    public Counts Blank() => new(iterations, users, isWeighted);

    /// <summary>Counts the errors of one sample.</summary>
    public void AddErrors(long bitErrors, int frameErrors)
    {
        BitErrors += bitErrors;
        SquaredBitErrors += bitErrors * bitErrors;
        FrameErrors += frameErrors;
    }

    /// <summary>Notes whose some of those bit errors were.</summary>
    public void AddUserErrors(int user, int bitErrors)
    {
        if (users > 0)
        {
            UserBitErrors[user] += bitErrors;
        }
    }

    /// <summary>Takes all that was counted as one sample, whose errors are then squared together.</summary>
    public void PoolIntoOneSample()
    {
        SquaredBitErrors = BitErrors * BitErrors;
        if (isWeighted)
        {
            Weighted.PoolIntoOneSample();
        }
    }

    public void Add(ReadOnlySpan<long> values)
    {
        TensorPrimitives.Add(Values, values, Values);
        if (isWeighted)
        {
            Weighted.Carry();
        }
    }
}
