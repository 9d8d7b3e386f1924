using System.Collections.ObjectModel;

namespace NmaDetect.Simulation.MonteCarlo;

/// <summary>A list that equals another with the same items, so that records which hold one still compare by value.</summary>
internal sealed class ValueList<T>(IEnumerable<T> items) : ReadOnlyCollection<T>([.. items])
{
    public override bool Equals(object? obj) => obj is ValueList<T> other && this.SequenceEqual(other);

    public override int GetHashCode() => this.Aggregate(0, HashCode.Combine);

    public override string ToString() => $"[{string.Join(", ", this)}]";
}
