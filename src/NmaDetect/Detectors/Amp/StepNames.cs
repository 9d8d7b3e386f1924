namespace NmaDetect.Detectors.Amp;

/// <summary>The steps of an AMP iteration, named by their paper's equations. The formulas file their terms under the same names.</summary>
internal static class StepNames
{
    public static class Alamouti
    {
        public const string Moments = "moments (29), (30)";
        public const string Interference = "interference (23), (24)";
        public const string Evidence = "evidence (27), (28)";
        public const string Weights = "weights (26)";
    }

    public static class Spatial
    {
        public const string Moments = "moments (25), (26)";
        public const string Interference = "interference (19), (20)";
        public const string Evidence = "evidence (23), (24)";
        public const string Weights = "weights (22)";
        public const string IdleMoments = "moments (30), (31)";
        public const string IdleWeights = "weights (32)";
        public const string Belief = "belief (39), (40)";
        public const string Division = "division (37), (38)";
        public const string Cancellation = "cancellation (33), (34)";
    }
}
