namespace NmaDetect.Native;

/// <summary>One thread's detector, with room for the few frames of a caller's arrays that it converts at a time.</summary>
internal sealed class ArrayDetector(Detector detector) : IDisposable
{
    private ComplexF[] _gains = [], _observations = [];
    private float[] _n0 = [], _priorLlr = [], _llr = [], _posteriors = [];
    private int[] _symbols = [], _history = [];

    public Detector Detector => detector;

    /// <summary>Throws if a value of these frames would be refused.</summary>
    public void Check(CallPlan plan, in CallArrays arrays, long first, int count)
    {
        ValueChecks.Finite(Gains(plan, arrays, first, count), arrays.H, "h (the gains)", first, count);
        ValueChecks.Finite(Observations(plan, arrays, first, count), arrays.Y, "y (the observations)", first, count);
        ValueChecks.Positive(N0(plan, arrays, first, count), arrays.N0, "n0", first, count);
        ValueChecks.Finite(PriorLlr(plan, arrays, first, count), arrays.PriorLlr, "prior_llr", first, count);
    }

    public void Detect(CallPlan plan, in CallArrays arrays, long first, int count)
    {
        try
        {
            DetectPiece(plan, arrays, first, count);
        }
        catch (ArgumentException)
        {
            // The detector names a bad value by its place in this piece, which the caller cannot find.
            Check(plan, arrays, first, count);
            throw;
        }
    }

    public void Dispose() => detector.Dispose();

    private void DetectPiece(CallPlan plan, in CallArrays arrays, long first, int count)
    {
        Span<float> llr = plan.Llr is null ? new float[count * detector.BitsPerFrame] : plan.Llr.Place(arrays.Llr, first, count, ref _llr);
        Span<int> symbols = plan.Symbols is null ? [] : plan.Symbols.Place(arrays.Symbols, first, count, ref _symbols);
        Span<float> posteriors = plan.Posteriors is null ? [] : plan.Posteriors.Place(arrays.Posteriors, first, count, ref _posteriors);
        Span<int> history = plan.History is null ? [] : plan.History.Place(arrays.History, first, count, ref _history);
        detector.Detect(
            Gains(plan, arrays, first, count),
            Observations(plan, arrays, first, count),
            new NoiseVariances(N0(plan, arrays, first, count), plan.Noise.Layout),
            PriorLlr(plan, arrays, first, count),
            llr,
            symbols,
            posteriors,
            history);
        plan.Llr?.Write(arrays.Llr, first, llr);
        plan.Symbols?.Write(arrays.Symbols, first, symbols);
        plan.Posteriors?.Write(arrays.Posteriors, first, posteriors);
        plan.History?.Write(arrays.History, first, history);
    }

    private ReadOnlySpan<ComplexF> Gains(CallPlan plan, in CallArrays arrays, long first, int count) =>
        plan.H.Read(arrays.H, first, count, ref _gains);

    private ReadOnlySpan<ComplexF> Observations(CallPlan plan, in CallArrays arrays, long first, int count) =>
        plan.Y.Read(arrays.Y, first, count, ref _observations);

    private ReadOnlySpan<float> N0(CallPlan plan, in CallArrays arrays, long first, int count) =>
        plan.Noise.Map.Read(arrays.N0, first, arrays.N0.Length == 1 ? 1 : count, ref _n0);

    private ReadOnlySpan<float> PriorLlr(CallPlan plan, in CallArrays arrays, long first, int count) =>
        plan.PriorLlr is null ? [] : plan.PriorLlr.Read(arrays.PriorLlr, first, count, ref _priorLlr);
}
