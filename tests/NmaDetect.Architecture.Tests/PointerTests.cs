using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace NmaDetect.Architecture.Tests;

/// <summary>Kernels work on views, whose indices the checked build tests. A bare pointer would pass it by.</summary>
public sealed class PointerTests
{
    [Theory]
    [InlineData("src/NmaDetect", "Model/Superposition.cs")]
    [InlineData("src/NmaDetect.Files")]
    [InlineData("src/NmaDetect.Simulation", "Cluster/MpiJob.cs", "Cluster/MpiLibrary.cs")]
    [InlineData("src/NmaDetect.Cli")]
    public void Outside_Simd_only_the_listed_files_have_pointers(string project, params string[] listed)
    {
        IEnumerable<string> withPointers =
            from source in Repository.SourcesOf(project)
            where Layers.TopFolderOf(source.Key) != "Simd"
            where SyntaxFactory.ParseTokens(source.Value).Any(token => token.IsKind(SyntaxKind.UnsafeKeyword))
            select source.Key;

        Assert.Equal(listed, withPointers.Order());
    }
}
