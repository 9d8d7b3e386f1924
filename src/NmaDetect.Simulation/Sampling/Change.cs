namespace NmaDetect.Simulation.Sampling;

/// <summary>One user's part in an error event: it sent one codeword, and another is taken for it.</summary>
internal readonly record struct Change(int User, int Sent, int Taken);
