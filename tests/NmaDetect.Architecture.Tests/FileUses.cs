using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace NmaDetect.Architecture.Tests;

/// <summary>A file names a type or an extension method that another file declares.</summary>
internal sealed record Use(string From, string To, string Name)
{
    public override string ToString() => $"{From} uses {Name} of {To}";
}

/// <summary>
/// Finds the uses between the files of a project. It reads the source, since the compiled code knows no folders and keeps no trace
/// of a constant. A member that is reached without naming its type needs no look: whatever hands it out names that type.
/// </summary>
internal static class FileUses
{
    private const string ImplicitUsings = "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";

    private static readonly PortableExecutableReference[] Assemblies = [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
        .Split(Path.PathSeparator)
        .Select(path => MetadataReference.CreateFromFile(path))];

    /// <param name="assembly">The project's assembly, whose name gives it the internals of others.</param>
    /// <param name="sources">The text of each file, by its path.</param>
    public static Use[] In(string assembly, IReadOnlyDictionary<string, string> sources)
    {
        SyntaxTree[] files = [.. sources.Select(source => CSharpSyntaxTree.ParseText(source.Value, path: source.Key))];
        CSharpCompilation project = CSharpCompilation.Create(
            assembly,
            [.. files, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            Assemblies.Where(other => Path.GetFileNameWithoutExtension(other.FilePath) != assembly),
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true));
        ILookup<string, string> declaredIn = files
            .SelectMany(file => file.GetRoot().DescendantNodes().Select(DeclaredName).OfType<string>(), (file, name) => (file, name))
            .ToLookup(declared => declared.name, declared => Path.GetDirectoryName(declared.file.FilePath)!);
        return [.. files.SelectMany(file => UsesOf(project.GetSemanticModel(file), declaredIn)).Distinct()];
    }

    /// <summary>Binding is slow, so it is kept for the names that some other folder declares.</summary>
    private static IEnumerable<Use> UsesOf(SemanticModel file, ILookup<string, string> declaredIn) =>
        from node in file.SyntaxTree.GetRoot().DescendantNodes()
        let name = (node as SimpleNameSyntax)?.Identifier.Text ?? DeclaredName(node)
        where name is not null && declaredIn[name].Any(folder => folder != Path.GetDirectoryName(file.SyntaxTree.FilePath))
        from symbol in SymbolsOf(file, node)
        from place in symbol.Locations
        where place.IsInSource
        select new Use(file.SyntaxTree.FilePath, place.SourceTree!.FilePath, name);

    /// <summary>A declaration stands for its own type, so that each part of a partial type uses the others.</summary>
    private static IEnumerable<ISymbol> SymbolsOf(SemanticModel file, SyntaxNode node)
    {
        SymbolInfo found = file.GetSymbolInfo(node);
        return found.CandidateSymbols.Append(found.Symbol ?? file.GetDeclaredSymbol(node))
            .OfType<ISymbol>()
            .Where(symbol => symbol is not INamespaceSymbol);
    }

    private static string? DeclaredName(SyntaxNode node) => node switch
    {
        BaseTypeDeclarationSyntax type => type.Identifier.Text,
        DelegateDeclarationSyntax type => type.Identifier.Text,
        MethodDeclarationSyntax { ParameterList.Parameters: [var first, ..] } method when first.Modifiers.Any(SyntaxKind.ThisKeyword) =>
            method.Identifier.Text,
        MethodDeclarationSyntax { Parent: ExtensionBlockDeclarationSyntax } method => method.Identifier.Text,
        PropertyDeclarationSyntax { Parent: ExtensionBlockDeclarationSyntax } property => property.Identifier.Text,
        _ => null,
    };
}
