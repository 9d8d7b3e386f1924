using System.Globalization;
using BenchmarkDotNet.Analysers;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Validators;
using NmaDetect.Benchmarks.Cases;

namespace NmaDetect.Benchmarks.Running;

/// <summary>
/// Gives each report its <see cref="Fact"/>s. The benchmark's process sends its own as lines of the log, which is the one channel
/// that every toolchain has, so this is a logger too. FLOPs are counted here, once the timing is over.
/// </summary>
internal sealed class FactsDiagnoser : IDiagnoser, ILogger
{
    private const string Prefix = "// Fact ";

    private static readonly Fact[] s_sent = [Fact.Ber, Fact.Workspace, Fact.OwnBytes, Fact.PeakFmas];

    private readonly Dictionary<Fact, double?> _facts = [];

    public string Id => nameof(FactsDiagnoser);

    public int Priority => 0;

    public IEnumerable<string> Ids => [Id];

    public IEnumerable<IExporter> Exporters => [];

    public IEnumerable<IAnalyser> Analysers => [];

    public static void Send(IHost host, Fact fact, double? value) =>
        host.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{Prefix}{fact.Id} {value}"));

    public void WriteLine(LogKind logKind, string text)
    {
        if (text.StartsWith(Prefix, StringComparison.Ordinal) && text[Prefix.Length..].Split(' ') is [var id, var value])
        {
            _facts[s_sent.Single(fact => fact.Id == id)] = value.Length > 0 ? double.Parse(value, CultureInfo.InvariantCulture) : null;
        }
    }

    public RunMode GetRunMode(BenchmarkCase benchmarkCase) => RunMode.NoOverhead;

    public IEnumerable<Metric> ProcessResults(DiagnoserResults results)
    {
        if (FrameBenchmarks.CaseOf(results.BenchmarkCase) is not { } timed)
        {
            return [];
        }

        double nanoseconds = results.Measurements.Where(run => run.IsWorkload()).Min(run => run.Nanoseconds / run.Operations);
        Flops flops = timed.FlopsAt(nanoseconds);
        (_facts[Fact.FormulaFlops], _facts[Fact.CountedFlops]) = (flops.Formula, flops.Counted);
        return [.. from fact in _facts where fact.Value is not null select new Metric(fact.Key, fact.Value!.Value)];
    }

    public IEnumerable<ValidationError> Validate(ValidationParameters validationParameters) => [];

    public void Handle(HostSignal signal, DiagnoserActionParameters parameters)
    {
    }

    public void DisplayResults(ILogger logger)
    {
    }

    public void Write(LogKind logKind, string text)
    {
    }

    public void WriteLine()
    {
    }

    public void Flush()
    {
    }
}
