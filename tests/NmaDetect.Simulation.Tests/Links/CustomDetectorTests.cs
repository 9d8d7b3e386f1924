using System.Collections.Concurrent;
using System.Numerics.Tensors;
using static NmaDetect.Simulation.Tests.Support.SchemeTest;

namespace NmaDetect.Simulation.Tests.Links;

public sealed class CustomDetectorTests : IDisposable
{
    private static readonly Scenario Small = ScenarioOf("ebn0=8,16 frames=5001 errors=150 threads=2");

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("nmadetect-test-");

    private delegate void Spoil(Span<float> llr);

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("ebn0=8,16,24 frames=20001 errors=150 threads=3")]
    [InlineData("ebn0=8,16,24 errors=0 relative-width=0.5 ber-floor=3e-3")]
    [InlineData("scheme=sm tx=2 rx=2 users=6 resources=4 snr=6 frames=300 estimation-error=0.1 downlink=true")]
    [InlineData("scheme=sbma superusers=3 ebn0=8 frames=100")]
    [InlineData("scheme=bia ebn0=8 frames=100")]
    [InlineData("code=ldpc-648 ebn0=4 frames=1000 outer-iterations=3 per-iteration=true")]
    [InlineData("scheme=stbc-scma code=ldpc-648 ebn0=1 frames=324 outer-iterations=2")]
    public void Our_detector_plugged_in_gives_the_points_that_it_gives_by_name(string keys)
    {
        ILookup<string, SimulationPoint> curves =
            Simulator.Run(WithMine(ScenarioOf($"{keys} detector=maxlog iterations=3"))).ToLookup(point => point.Detector);

        Assert.True(curves["maxlog"].First().BitErrors > 0);
        Assert.Equal(Counts(curves["maxlog"]), Counts(curves["mine"]));
        Assert.Equal(
            curves["maxlog"].Select(point => point.BitErrorsPerIteration), curves["mine"].Select(point => point.BitErrorsPerIteration));
    }

    [Fact]
    public void Without_the_detector_key_it_runs_alone_and_has_no_errors_per_iteration()
    {
        SimulationPoint point = Assert.Single(Simulator.Run(WithMine(Small).With("ebn0", 8).With("per-iteration", true)));

        Assert.Equal(("mine", "version 1", 3), (point.Detector, point.Method, point.Iterations));
        Assert.Null(point.BitErrorsPerIteration);
    }

    [Fact]
    public void It_joins_stored_results_carries_on_from_its_own_and_is_kept_by_a_run_without_it()
    {
        Scenario ours = Small.With("detector", "mpa"), saved = ours.With("out", _folder.FullName);
        Simulator.Run(saved.With("frames", 3000));
        Simulator.Run(WithMine(saved.With("frames", 700)));
        Simulator.Run(saved);

        Assert.Equal(Counts(Simulator.Run(WithMine(ours))), Counts(Simulator.Run(WithMine(saved))));
        Assert.Equal(4, Simulator.Run(saved.WithDetector("mine", (codebook, rx) => new MaxLog(codebook, rx) { Spoil = Fail })).Count);

        static void Fail(Span<float> llr) => Assert.Fail("A finished run detects nothing.");
    }

    [Fact]
    public void Results_of_another_method_are_not_carried_on()
    {
        Scenario saved = Small.With("out", _folder.FullName).With("frames", 10);
        Simulator.Run(WithMine(saved));
        Scenario changed = saved.WithDetector("mine", (codebook, rx) => new MaxLog(codebook, rx) { Method = "version 2" });

        Assert.Contains("'version 1' there and 'version 2' here", Assert.Throws<InputException>(() => Simulator.Run(changed)).Message);
        Assert.Equal("version 2", Simulator.Run(changed.With("fresh", true))[0].Method);
    }

    [Theory]
    [InlineData(float.NaN, "NaN")]
    [InlineData(float.NegativeInfinity, "-Infinity")]
    public void An_llr_that_is_not_finite_stops_the_run_with_its_place(float value, string text) => AssertFault(
        $"'mine' left llr[5] (user 2, bit 1) of 12288 at {text}",
        (codebook, rx) => new MaxLog(codebook, rx) { Spoil = llr => llr[5] = value });

    [Fact]
    public void Llrs_left_unwritten_are_noticed() => AssertFault("left llr[0]", (_, _) => new Idle());

    [Fact]
    public void A_function_that_does_not_build_a_sound_new_detector_is_refused()
    {
        Idle shared = new();
        AssertFault("returned null", (_, _) => null!);
        AssertFault("Return a new one", (_, _) => shared);
        AssertFault("Method of one line", (codebook, rx) => new MaxLog(codebook, rx) { Method = "two\nlines" });
        AssertFault("0 Iterations", (codebook, rx) => new MaxLog(codebook, rx) { Iterations = 0 });
    }

    [Fact]
    public void The_largest_llrs_pass_through_outer_iterations()
    {
        Scenario coded = ScenarioOf("code=ldpc-648 ebn0=0 frames=324 outer-iterations=3").WithDetector(
            "hard", (codebook, rx) => new MaxLog(codebook, rx) { Spoil = llr => TensorPrimitives.CopySign(Largest(llr.Length), llr, llr) });

        Assert.InRange(Simulator.Run(coded)[0].Ber, 0.05, 0.5);

        static float[] Largest(int length) => [.. Enumerable.Repeat(float.MaxValue, length)];
    }

    [Fact]
    public void Its_own_exception_reaches_the_caller() => Assert.Throws<DivideByZeroException>(() => Simulator.Run(
        Small.WithDetector("mine", (codebook, rx) => new MaxLog(codebook, rx) { Spoil = _ => throw new DivideByZeroException() })));

    [Fact]
    public void Each_instance_is_disposed_of()
    {
        ConcurrentBag<MaxLog> built = [];
        Simulator.Run(Small.WithDetector("mine", (codebook, rx) =>
        {
            MaxLog detector = new(codebook, rx);
            built.Add(detector);
            return detector;
        }));

        Assert.True(built.Count >= 2);
        Assert.True(SpinWait.SpinUntil(() => built.All(detector => detector.IsDisposed), TimeSpan.FromMinutes(1)));
    }

    [Theory]
    [InlineData("", "one line")]
    [InlineData("\t=1", "one line")]
    [InlineData("a\u2028b", "one line")]
    [InlineData("MPA_literal", "already a detector")]
    [InlineData("zf", "already a detector")]
    [InlineData("Mine", "already a detector")]
    public void A_name_that_is_taken_or_no_label_is_refused(string name, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => WithMine(Small).WithDetector(name, (_, _) => new Idle())).Message);

    private static Scenario WithMine(Scenario scenario) => scenario.WithDetector("mine", (codebook, rx) => new MaxLog(codebook, rx));

    private static void AssertFault(string cause, Func<Codebook, int, ICustomDetector> create) =>
        Assert.Contains(cause, Assert.Throws<InvalidOperationException>(() => Simulator.Run(Small.WithDetector("mine", create))).Message);

    private static SimulationPoint[] Counts(IEnumerable<SimulationPoint> points) => [.. points
        .Select(point => point with { Detector = "", Method = "", Seconds = 0, DetectorSeconds = 0, BitErrorsPerIteration = null })];

    private sealed class MaxLog(Codebook codebook, int receiveAntennas) : ICustomDetector, IDisposable
    {
        private readonly Detector _detector = new(DetectorKind.MaxLog, codebook, receiveAntennas, new() { Iterations = 3 });

        public string Method { get; init; } = "version 1";

        public int Iterations { get; init; } = 3;

        public Spoil? Spoil { get; init; }

        public bool IsDisposed { get; private set; }

        public void Detect(
            ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> observations, float n0, ReadOnlySpan<float> priorLlr, Span<float> llr)
        {
            _detector.Detect(gains, observations, [n0], priorLlr, llr);
            Spoil?.Invoke(llr);
        }

        public void Dispose()
        {
            _detector.Dispose();
            IsDisposed = true;
        }
    }

    private sealed class Idle : ICustomDetector
    {
        public void Detect(
            ReadOnlySpan<ComplexF> gains, ReadOnlySpan<ComplexF> observations, float n0, ReadOnlySpan<float> priorLlr, Span<float> llr)
        {
        }
    }
}
