using NmaDetect.Benchmarks.Baselines;
using NmaDetect.Benchmarks.Cases;

// The program has one console, one current folder and one set of inputs.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace NmaDetect.Benchmarks.Tests;

/// <summary>An empty folder to run the program in.</summary>
public abstract class Sandbox : IDisposable
{
    private readonly string _before = Environment.CurrentDirectory;
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("nmadetect-benchmarks-");

    protected Sandbox() => (Environment.CurrentDirectory, Inputs.Current) = (_folder.FullName, new());

    public void Dispose()
    {
        Environment.CurrentDirectory = _before;
        _folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static (int Code, string Output, string Error) Run(params string[] args)
    {
        (TextWriter output, TextWriter error) = (Console.Out, Console.Error);
        using StringWriter newOutput = new() { NewLine = "\n" }, newError = new() { NewLine = "\n" };
        Console.SetOut(newOutput);
        Console.SetError(newError);
        try
        {
            return (Program.Run(args), newOutput.ToString(), newError.ToString());
        }
        finally
        {
            Console.SetOut(output);
            Console.SetError(error);
        }
    }

    /// <summary>The rows of the first Markdown table in a text, by the heads of its columns.</summary>
    protected static Dictionary<string, string>[] Rows(string text)
    {
        string[][] lines =
        [
            .. text.Split('\n').SkipWhile(line => !line.StartsWith('|')).TakeWhile(line => line.StartsWith('|'))
                .Select(line => line.Trim().Trim('|').Split('|', StringSplitOptions.TrimEntries)),
        ];
        return [.. lines.Skip(2).Where(line => line[0].Length > 0).Select(line => lines[0].Zip(line).ToDictionary())];
    }

    /// <summary>Made-up times with a spread of 2%, on a core that does one FMA in a nanosecond.</summary>
    private protected static Timings TimingsOf(params IEnumerable<(string Name, double Nanoseconds)> cases) => new(
        "Test CPU",
        ".NET",
        Vectors.All.Select(lanes => KeyValuePair.Create(FmaPeak.NameOf(lanes), Cost.Of(1.0)))
            .Concat(cases.Select(timed => KeyValuePair.Create(timed.Name, Cost.Of(new(timed.Nanoseconds, 0.02 * timed.Nanoseconds)))))
            .ToDictionary());
}
