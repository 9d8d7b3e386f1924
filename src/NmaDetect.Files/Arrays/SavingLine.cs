namespace NmaDetect.Simulation.Files;

/// <summary>Words the line that saves a file, or a variable of it, in a form that is read.</summary>
internal static class SavingLine
{
    private const string Run = ", run: ";

    /// <summary>A path as a string of Python, MATLAB, R or a shell. All take forward slashes, on Windows too.</summary>
    public static string Quoted(string path) => $"'{path.Replace(Path.DirectorySeparatorChar, '/')}'";

    /// <summary>Whether a text ends in one of these lines.</summary>
    public static bool Ends(string text) => text.Contains(Run, StringComparison.Ordinal) && text.EndsWith(')');

    public static string In(string program, string statement) => $"In {program}{Run}{statement}";

    public static string Python(string statement) => In("Python", statement);

    /// <summary>Loading a pickle runs whatever code it holds.</summary>
    public static string Unpickling(string statement) => In("Python, if you trust the file", statement);

    public static string Octave(string path) => In("Octave", $"s = load({Quoted(path)}); save('-v7', 'out.mat', '-struct', 's')");
}
