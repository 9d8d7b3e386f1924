namespace NmaDetect.Simulation.Cluster;

/// <summary>What every rank throws once one has failed. All get the same message, with the cause on the first rank that has one.</summary>
internal sealed class JobFailedException(string message) : Exception(message);
