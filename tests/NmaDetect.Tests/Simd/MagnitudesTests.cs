using NmaDetect.Simd;

namespace NmaDetect.Tests.Simd;

public class MagnitudesTests
{
    [Theory]
    [InlineData(-3f, 3f)]
    [InlineData(float.NegativeInfinity, float.PositiveInfinity)]
    [InlineData(float.NaN, float.NaN)]
    public void FindsThePeakAtEveryPlaceOfEveryLength(float value, float peak)
    {
        for (int length = 1; length <= 160; length++)
        {
            for (int place = 0; place < length; place++)
            {
                float[] values = [.. Enumerable.Repeat(2f, length + 1)];
                (values[place], values[length]) = (value, 5);
                Assert.Equal(peak, Magnitudes.Peak(values.AsSpan(0, length)));
            }
        }
    }
}
