namespace NmaDetect.Architecture.Tests;

/// <summary>The rules for the folders of a project. The files that lie directly in a folder count as a subfolder of their own.</summary>
internal static class Layers
{
    /// <summary>What the files directly in a folder are called.</summary>
    public const string OwnFiles = ".";

    public static string TopFolderOf(string file) => file.Split('/') is [var folder, _, ..] ? folder : OwnFiles;

    /// <summary>The uses of a top folder that comes later in the order.</summary>
    public static IEnumerable<Use> AgainstOrder(IEnumerable<Use> uses, string[] order) =>
        uses.Where(use => Array.IndexOf(order, TopFolderOf(use.From)) < Array.IndexOf(order, TopFolderOf(use.To)));

    /// <summary>The uses that lie on a cycle among the subfolders of any folder.</summary>
    public static IEnumerable<Use> OnCycles(IReadOnlyList<Use> uses)
    {
        ILookup<string, string> used = uses.Select(Siblings).Distinct().ToLookup(pair => pair.From, pair => pair.To);
        return uses.Where(use => Siblings(use) is var (from, to) && from != to && Reaches(to, from, []));

        bool Reaches(string start, string goal, HashSet<string> seen) =>
            start == goal || (seen.Add(start) && used[start].Any(next => Reaches(next, goal, seen)));
    }

    /// <summary>The two subfolders at which the paths of a use part.</summary>
    private static (string From, string To) Siblings(Use use)
    {
        string[] from = [.. use.From.Split('/')[..^1], OwnFiles], to = [.. use.To.Split('/')[..^1], OwnFiles];
        int depth = Math.Min(from.AsSpan().CommonPrefixLength(to) + 1, from.Length);
        return (string.Join('/', from[..depth]), string.Join('/', to[..depth]));
    }
}
