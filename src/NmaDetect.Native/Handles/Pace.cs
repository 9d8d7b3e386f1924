namespace NmaDetect.Native;

/// <summary>How fast one kind of work went last time, which tells whether a call is worth more threads than the caller's.</summary>
internal struct Pace
{
    /// <summary>Several times what it takes to start and to end a thread.</summary>
    private const double SecondsWorthAThread = 200e-6;

    private double? _secondsPerItem;

    /// <summary>Work that has not been timed yet gets all threads.</summary>
    public readonly int ThreadsFor(long items, int most) =>
        (int)Math.Clamp(items * (_secondsPerItem / SecondsWorthAThread ?? 1), 1, Math.Min(most, items));

    public void Record(long items, TimeSpan time) => _secondsPerItem = items > 0 ? time.TotalSeconds / items : _secondsPerItem;
}
