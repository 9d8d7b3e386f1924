namespace NmaDetect.Simulation.Files;

/// <summary>Words the line that saves a file, or a variable of it, in a form that is read.</summary>
internal static class SavingLine
{
    /// <summary>A path as a string of Python, MATLAB, R or a shell. All take forward slashes, on Windows too.</summary>
    public static string Quoted(string path) => $"'{path.Replace(Path.DirectorySeparatorChar, '/')}'";

    public static string Python(string statement) => $"In Python, run: {statement}";

    /// <summary>Loading a pickle runs whatever code it holds.</summary>
    public static string Unpickling(string statement) => $"If you trust the file, run in Python: {statement}";

    public static string Octave(string path) => $"In Octave, run: s = load({Quoted(path)}); save('-v7', 'out.mat', '-struct', 's')";
}
