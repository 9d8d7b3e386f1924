namespace NmaDetect.Benchmarks.Cases;

/// <summary>Something to time, frame by frame. Making one costs nothing: the frames are drawn in <see cref="Prepare"/>.</summary>
/// <param name="Lanes">The vectors that it runs on.</param>
internal abstract record Case(LaneKind Lanes)
{
    /// <summary>Limits for a BER. Guessing gives 0.5; flipped signs, NaNs and zeros give more.</summary>
    public const double NearlyGuessing = 0.45, WorseThanGuessing = 0.6;

    /// <summary>Its key in the baselines.</summary>
    public abstract string Name { get; }

    /// <summary>How many different frames there are. The calls go through them in a ring.</summary>
    public abstract int Frames { get; }

    /// <summary>A divisor of <see cref="Frames"/>.</summary>
    public abstract int FramesPerCall { get; }

    public abstract int BitsPerFrame { get; }

    /// <summary>The highest BER that right answers can have on these frames.</summary>
    public abstract double MostBer { get; }

    /// <summary>See <see cref="Workload.DenseFmas"/>; null where there is no such limit.</summary>
    public virtual double? DenseFmas => null;

    /// <summary>Draws the frames and builds what works on them.</summary>
    public abstract Work Prepare();

    /// <summary>The FLOPs of a frame. The time of one tells whether the counting lane can afford it.</summary>
    public virtual Flops FlopsAt(double nanosecondsPerFrame) => default;
}

/// <summary>A case, ready to run.</summary>
/// <param name="Call">The timed call, on <see cref="Case.FramesPerCall"/> frames from the given one on.</param>
/// <param name="BitErrorRate">The BER of the answers, once every frame has had its call.</param>
/// <param name="Release">Frees what the calls need.</param>
/// <param name="WorkspaceBytes">The memory that they work in, if that is known.</param>
internal sealed record Work(Action<int> Call, Func<double> BitErrorRate, Action? Release = null, long? WorkspaceBytes = null);
