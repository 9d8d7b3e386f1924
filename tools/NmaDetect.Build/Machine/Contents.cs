namespace NmaDetect.Build.Machine;

/// <summary>Files on their way into a folder or an archive, by their paths within it. Those have '/' on every system.</summary>
internal sealed class Contents() : SortedDictionary<string, byte[]>(StringComparer.Ordinal)
{
    /// <summary>Reads files, each named by its path from a folder.</summary>
    public static Contents Read(string folder, params IEnumerable<string> files) => Of(
        from file in files
        let path = Path.Combine(folder, file)
        select (Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/'), File.ReadAllBytes(path)));

    /// <summary>Reads the files that match a pattern, in a folder and below it.</summary>
    public static Contents Find(string folder, string pattern) =>
        Read(folder, Directory.GetFiles(folder, pattern, SearchOption.AllDirectories));

    public static Contents Join(params IEnumerable<Contents> parts) =>
        Of(parts.SelectMany(part => part).Select(file => (file.Key, file.Value)));

    /// <summary>Windows keeps no modes, so they follow from the name: programs and libraries may be executed.</summary>
    public static UnixFileMode ModeOf(string name) =>
        (UnixFileMode)Convert.ToInt32(Path.GetExtension(name) is "" or ".so" or ".dylib" or ".mex" ? "755" : "644", 8);

    public Contents Under(string folder) => Of(this.Select(file => ($"{folder}/{file.Key}", file.Value)));

    public Contents Without(string name) => Of(this.Where(file => file.Key != name).Select(file => (file.Key, file.Value)));

    public void WriteTo(string folder)
    {
        foreach ((string name, byte[] bytes) in this)
        {
            string path = Path.Combine(folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);

            // A new file, since a running program may have mapped the old one.
            File.Delete(path);
            File.WriteAllBytes(path, bytes);
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(path, ModeOf(name));
            }
        }
    }

    private static Contents Of(IEnumerable<(string Name, byte[] Bytes)> files)
    {
        Contents contents = [];
        foreach ((string name, byte[] bytes) in files)
        {
            contents[name] = bytes;
        }

        return contents;
    }
}
