using NmaDetect.Simulation.Results;

namespace NmaDetect.Simulation.Tests.Results;

/// <summary>The expected hashes are those of Python's hashlib.</summary>
public class Sha256Tests
{
    [Theory]
    [InlineData("", "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855")]
    [InlineData("abc", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad")]
    [InlineData("4 × 6…", "e97d6a74672ac60ee9ac3b6678845c32126cf9343fbfefdb8bac89051afcefda")]
    public void A_text_is_hashed_as_UTF8(string text, string hash) => Assert.Equal(hash, Sha256.Of(text));

    [Fact]
    public void Every_length_of_up_to_three_blocks_is_padded_rightly()
    {
        byte[] bytes = [.. Enumerable.Range(0, 200).Select(index => (byte)(7 * index))];
        string hashes = string.Concat(Enumerable.Range(0, bytes.Length).Select(length => Sha256.Of(new MemoryStream(bytes, 0, length))));

        Assert.Equal("ca07a79e06ea4c825585cbbf34308733cb36356746a5eec888d7f813ec003999", Sha256.Of(hashes));
    }
}
