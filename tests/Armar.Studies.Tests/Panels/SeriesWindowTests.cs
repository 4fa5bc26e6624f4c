using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Panels;

public class SeriesWindowTests
{
    private const double Gap = double.NaN;

    [Theory]
    [InlineData(1, new[] { 0, 1, Gap, Gap, 7, 8, 99 }, new[] { 1.0, 3, 5, 7, 8 })]
    [InlineData(1, new[] { 0, Gap, 4, 5, Gap, Gap, 99 }, null)]
    [InlineData(1, new[] { 0, Gap, 4, 5, 6, Gap, 99 }, new[] { 2.0, 4, 5, 6, 6 })]
    [InlineData(2, new[] { 0, 1, 3, 6, Gap, Gap, 99 }, new[] { 1.0, 2, 3, 2, 2 })]
    [InlineData(1, new[] { 0, 1, Gap, Gap, Gap, 8, 99 }, null)]
    [InlineData(1, new[] { Gap, Gap, 1, 2, 3, 4, 99 }, null)]
    public void Short_gaps_are_filled_from_what_the_origin_knows(int code, double[] levels, double[]? expected) =>
        Assert.Equal(
            expected,
            SeriesWindow
                .Cut(new CodedSeries("X", Observations.Of(levels), new Transform(code)), first: 1, origin: 5, maxGap: 2)
                ?.Values
        );

    [Fact]
    public void A_series_in_logs_is_filled_at_a_steady_rate_of_growth() =>
        Assert.All(
            SeriesWindow
                .Cut(
                    new CodedSeries("X", Observations.Of([1, Gap, 4]), new Transform(5)),
                    first: 1,
                    origin: 2,
                    maxGap: 1
                )
                .Values,
            growth => Assert.Equal(Math.Log(2), growth, 1e-15)
        );
}
