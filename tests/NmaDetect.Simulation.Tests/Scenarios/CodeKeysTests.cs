using NmaDetect.Simulation.Scenarios;

namespace NmaDetect.Simulation.Tests.Scenarios;

public class CodeKeysTests
{
    [Fact]
    public void Lifting_sets_the_length_of_a_base_matrix_and_is_recorded()
    {
        ScenarioReader reader = Reader($"code = '{Golden("base-matrix.txt")}'\nlifting = 4");
        Assert.Equal(24, reader.ReadCode()!.Length);
        Assert.Equal(4, (int)reader.ToJson()["lifting"]!);
    }

    /// <summary>The recorded keys name the results folder, and decide what resumes.</summary>
    [Fact]
    public void Without_lifting_only_the_code_is_recorded()
    {
        ScenarioReader reader = Reader($"code = '{Golden("gallager.alist")}'");
        reader.ReadCode();
        Assert.Equal(["code"], reader.ToJson().Select(pair => pair.Key));
    }

    [Theory]
    [InlineData("lifting = 27")]
    [InlineData("lifting = 27\ncode = 'ldpc-648'")]
    public void Lifting_without_a_file_is_refused(string keys) =>
        Assert.Contains("Leave out lifting", Assert.Throws<InputException>(() => Reader(keys).ReadCode()).Message);

    private static string Golden(string name) => Path.Combine(AppContext.BaseDirectory, "golden", "matrices", name);

    private static ScenarioReader Reader(string toml) => new(Scenario.Parse(toml));
}
