namespace NmaDetect.Build.Machine;

/// <summary>A failure that the user can mend. Its message is printed without a stack trace.</summary>
internal sealed class BuildException(string message) : Exception(message);
