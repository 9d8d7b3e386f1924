namespace NmaDetect.Simulation.MonteCarlo;

/// <summary><see cref="WeightedSums"/> by name, as results.json holds them. It compares by value, as a point does.</summary>
internal sealed class StoredSums : Dictionary<string, string>
{
    public override bool Equals(object? obj) => obj is StoredSums other && Count == other.Count && !this.Except(other).Any();

    public override int GetHashCode() => Count;
}
