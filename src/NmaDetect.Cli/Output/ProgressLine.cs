using System.Diagnostics;
using NmaDetect.Simulation;
using NmaDetect.Simulation.MonteCarlo;

namespace NmaDetect.Cli.Output;

/// <summary>
/// Progress on stderr: a line for each point that ends. Between those, a terminal gets one line that is redrawn, and a pipe or a log
/// gets a plain line at lengthening intervals.
/// </summary>
internal sealed class ProgressLine(RunPlan plan) : IDisposable
{
    private const int BarLength = 16;
    private const string EchoOfCtrlC = "^C";

    private readonly bool _live = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private double _lastLine;
    private int _drawnLength;

    private static int Width => Console.WindowWidth > 1 ? Console.WindowWidth - 1 : 79;

    public void Report(IReadOnlyList<PointState> states)
    {
        Erase();
        double now = _clock.Elapsed.TotalSeconds;
        bool due = !_live && now - _lastLine > Math.Clamp(now / 10, 10, 600);
        foreach (PointState state in states.Where(state => state.Counts.Samples > 0 && (due || state.StoppedBy != StopReason.Unfinished)))
        {
            SimulationPoint point = state.ToPoint();
            Console.Error.WriteLine(Describe(point) + (point.StoppedBy == StopReason.Unfinished ? $", {Share(state) * 100:0}% done"
                : $", stopped by {PointText.Reason(point)} after {point.Seconds:0.0} s"
                    + (point.Warning is null ? "" : ", with a warning")));
            _lastLine = now;
        }

        if (_live && states.Where(state => state.StoppedBy == StopReason.Unfinished).MinBy(Share) is { } slowest)
        {
            // A line that wraps could not be erased.
            string line = $"[{new string('#', (int)(Share(slowest) * BarLength)).PadRight(BarLength, '.')}] {Describe(slowest.ToPoint())}";
            _drawnLength = Math.Min(line.Length, Width);
            Console.Error.Write(line[.._drawnLength]);
        }
    }

    public void Dispose() => Erase();

    /// <summary>With blanks, since a Windows console shows an ANSI code as text unless it was told otherwise.</summary>
    private void Erase()
    {
        if (_drawnLength > 0)
        {
            Console.Error.Write($"\r{new string(' ', Math.Min(_drawnLength + EchoOfCtrlC.Length, Width))}\r");
            _drawnLength = 0;
        }
    }

    private string Describe(SimulationPoint point) => $"{point.Detector} at {plan.Sweep.Axis} {plan.Sweep.Position(point)} dB: "
        + $"BER {PointText.Ber(point)}" + (plan.Experiment.IsWeighted
            ? $" from {point.Frames} weighted frames"
            : $", {point.FrameErrors} errors in {point.CodeBlocks ?? point.Frames} {(point.CodeBlocks is null ? "frames" : "blocks")}");

    /// <summary>How near a point is to the nearest of its limits, from 0 to 1.</summary>
    private double Share(PointState state) => Math.Min(1, Math.Max(
        state.Counts.Samples / (state.Counts.Samples + Math.Max(plan.Rule.SamplesLeft(state.Counts), 1)),
        plan.Rule.Seconds > 0 ? state.Seconds / plan.Rule.Seconds : 0));
}
