namespace NmaDetect.Simulation.Sampling;

/// <summary>The events in which some users change their codewords, each within one class. It is a smaller one and one more user.</summary>
internal sealed class EventClass
{
    /// <param name="parent">The event without its last user, or null.</param>
    /// <param name="last">That user's class of changes.</param>
    /// <param name="classes">All of those.</param>
    /// <param name="logChernoff">ln Z.</param>
    public EventClass(EventClass? parent, int last, ChangeClasses classes, double logChernoff)
    {
        (Parent, Last, LogChernoff, Users) = (parent, last, logChernoff, (parent?.Users ?? 0) + 1);
        PerFrame = (parent?.PerFrame ?? 1) * classes.PerFrame[last];
        BitsTurned = (parent?.BitsTurned ?? 0) + classes.BitsTurned[last];
        Mass = PerFrame * BitsTurned * Math.Exp(logChernoff);
    }

    public EventClass? Parent { get; }

    /// <summary>The class of its last user's change.</summary>
    public int Last { get; }

    public int Users { get; }

    /// <summary>ln Z, of Chernoff's bound on each of its events.</summary>
    public double LogChernoff { get; }

    /// <summary>The mean number of its events that start from the codewords that a frame has.</summary>
    public double PerFrame { get; }

    public double BitsTurned { get; }

    /// <summary>Its term in the union bound on a frame's bit errors.</summary>
    public double Mass { get; }

    /// <summary>Itself, and each smaller event that it grew from.</summary>
    public IEnumerable<EventClass> Lineage
    {
        get
        {
            for (EventClass? next = this; next is not null; next = next.Parent)
            {
                yield return next;
            }
        }
    }
}
