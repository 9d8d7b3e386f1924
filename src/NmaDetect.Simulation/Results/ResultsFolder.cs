namespace NmaDetect.Simulation.Results;

/// <summary>A results folder that this process has to itself. The lock is the operating system's, so it dies with the process.</summary>
internal sealed class ResultsFolder : IDisposable
{
    public const string WayOut = "Choose another folder with --out, or discard those results with --fresh.";

    private const string LockName = ".lock";

    private readonly FileStream _lock;

    /// <summary>Makes the folder if need be, and locks it.</summary>
    /// <exception cref="InputException">The folder cannot be written, or another run is using it.</exception>
    public ResultsFolder(string path)
    {
        Path = path;
        try
        {
            Directory.CreateDirectory(path);
            _lock = new(PathOf(LockName), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (IsLocked(error))
        {
            throw new InputException($"Another run is using the folder {path}. Wait for it, or choose another with --out. "
                + "(The processes of an MPI job share a folder only in simulate with --mpi.)", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write to the folder {path}: {error.Message.TrimEnd('.')}. Choose another with --out.", error);
        }

        // What a killed run left of an atomic write.
        Array.ForEach(Directory.GetFiles(path, "results.*.????????.tmp"), File.Delete);
    }

    public string Path { get; }

    /// <summary>Writes results that take moments to make, such as a bound, unless that would destroy a simulation.</summary>
    public static void Replace(string path, ResultFiles results, bool fresh)
    {
        using ResultsFolder folder = new(path);
        if (!fresh && folder.Read() is { IsSimulation: true })
        {
            throw new InputException($"{path} holds the results of a simulation. {WayOut}");
        }

        results.Write(path);
    }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>The results that are there, or null.</summary>
    public ResultFiles? Read()
    {
        try
        {
            return File.Exists(PathOf(ResultFiles.JsonName)) ? ResultFiles.Read(Path) : null;
        }
        catch (InputException error)
        {
            throw new InputException($"{error.Message} {WayOut}", error);
        }
    }

    public void Dispose() => _lock.Dispose();

    /// <summary>EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.</summary>
    private static bool IsLocked(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}
