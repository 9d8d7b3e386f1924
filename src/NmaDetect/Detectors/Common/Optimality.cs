namespace NmaDetect.Detectors.Common;

/// <summary>What is known of the frames on which a detector errs.</summary>
internal enum Optimality
{
    /// <summary>Nothing: it may have an error floor of its own.</summary>
    Unknown,

    /// <summary>
    /// It passes exact messages for long enough, so it errs where the best detector does, unless many resources are in doubt.
    /// </summary>
    Near,

    /// <summary>It searches all codewords of all users, or no two users meet.</summary>
    Exact,
}
