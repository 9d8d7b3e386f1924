namespace NmaDetect.Simulation;

/// <summary>A file, scenario or flag that cannot be used. The message names the cause, and the file and line where there is one.</summary>
/// <param name="message">One plain message for the user.</param>
/// <param name="innerException">The failure that revealed the cause, if any.</param>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException);
