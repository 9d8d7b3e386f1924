using System.Security.Cryptography;
using System.Text;

namespace NmaDetect.Build.Machine;

/// <summary>A folder of things that were built, which remembers what each was built from.</summary>
internal sealed class Output(string folder)
{
    public string Folder => Directory.CreateDirectory(folder).FullName;

    /// <summary>Builds files of this folder, unless they are there and came from the same recipe and inputs.</summary>
    /// <remarks>Inputs are compared by content and not by time, so a checkout can be copied or switched and back.</remarks>
    /// <param name="name">What is built.</param>
    /// <param name="recipe">Whatever shapes the result besides the inputs, such as flags.</param>
    /// <param name="inputs">The files that it is built from.</param>
    /// <param name="build">Builds it elsewhere, and gives what belongs in this folder.</param>
    public Contents Make(string name, IEnumerable<string> recipe, IEnumerable<string> inputs, Func<Contents> build)
    {
        string stamp = Path.Combine(Folder, ".built", name), digest = Digest(recipe, inputs);
        string[] last = File.Exists(stamp) ? File.ReadAllLines(stamp) : [""], files = last[1..];
        if (last[0] == digest && files.All(file => File.Exists(Path.Combine(Folder, file))))
        {
            return Contents.Read(Folder, files);
        }

        Console.WriteLine($"Building {name} in {Path.GetRelativePath(Repository.Root, Folder)}");
        Contents built = build();
        Directory.CreateDirectory(Path.GetDirectoryName(stamp)!);
        File.Delete(stamp);
        foreach (string stale in files.Select(file => Path.Combine(Folder, file)).Where(File.Exists))
        {
            File.Delete(stale);
        }

        built.WriteTo(Folder);
        File.WriteAllLines(stamp, [digest, .. built.Keys]);
        return built;
    }

    private static string Digest(IEnumerable<string> recipe, IEnumerable<string> inputs)
    {
        using IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\n', recipe)));
        foreach (string input in inputs.Distinct().Order(StringComparer.Ordinal))
        {
            hash.AppendData(Encoding.UTF8.GetBytes(Path.GetRelativePath(Repository.Root, input)));
            hash.AppendData(File.ReadAllBytes(input));
        }

        return Convert.ToHexString(hash.GetHashAndReset());
    }
}
