namespace NmaDetect.Tests.Model;

/// <summary>Graphs, interleavers and the frames of stored results all follow from these numbers.</summary>
public class SplitMixTests
{
    [Fact]
    public void The_numbers_are_those_of_SplitMix64()
    {
        ulong state = 0;
        ulong[] drawn = [SplitMix.Next(ref state), SplitMix.Next(ref state), SplitMix.Next(ref state)];

        Assert.Equal([0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F], drawn);
        Assert.Equal(drawn[0], SplitMix.Hash(0));
    }
}
