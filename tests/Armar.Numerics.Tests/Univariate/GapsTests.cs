using Armar.Numerics.Univariate;

namespace Armar.Numerics.Tests.Univariate;

public sealed class GapsTests
{
    private const double Gap = double.NaN;

    [Fact]
    public void A_line_is_continued_across_gaps_and_past_its_end() =>
        Assert.InRange(
            Made.Distance([1, 2, 3, 4, 5, 6, 7], Gaps.Filled([1, Gap, Gap, 4, 5, Gap, Gap], [12])),
            0,
            1e-12
        );

    [Fact]
    public void A_single_number_is_repeated() => Assert.Equal([5, 5, 5, 5], Gaps.Filled([5, Gap, Gap, Gap], [2]), Near);

    [Fact]
    public void A_series_that_was_never_negative_stays_so() =>
        Assert.Equal([6, 4, 2, 0, 0], Gaps.Filled([6, 4, 2, Gap, Gap], []));

    [Theory]
    [InlineData(200, 96, new[] { 12 })]
    [InlineData(-200, 96, new[] { 12 })]
    [InlineData(200, 900, new[] { 24, 168 })]
    public void Seasonal_values_are_recovered(double level, int length, int[] seasons)
    {
        double[] series = Made.Seasonal(new Draws(1), length, seasons, level);
        int[] missing = [.. Enumerable.Range(1, length - 1).Where(t => t % 11 == 0 || t >= length - 2)];
        double[] filled = Gaps.Filled(Made.Series(length, t => missing.Contains(t) ? Gap : series[t]), seasons);

        // The patterns have a deviation of ten, and the noise and the level's steps have one each.
        Assert.InRange(Made.Distance(missing.Select(t => filled[t]), missing.Select(t => series[t])), 0, 3);
    }

    [Fact]
    public void Noise_is_not_carried_past_the_end() =>
        Assert.InRange(Gaps.Filled([.. new Draws(2).Noise(200), 3, Gap], [])[^1], -1, 1);

    [Fact]
    public void Known_values_stay_and_all_others_are_finite() => Draws.ForAll(300, draws =>
        {
            double scale = new[] { 0, 1, double.MaxValue, 1e-320 }[draws.Between(0, 3)];
            (double share, double lowest) = (draws.Uniform(0, 1), draws.Uniform(-1, 1));
            double[] history = Made.Series(draws.Between(1, 80), t =>
                t > 0 && draws.Uniform(0, 1) < share ? Gap : scale * draws.Uniform(lowest, 1)
            );
            double[] filled = Gaps.Filled(history, [draws.Between(2, 7), 28]);
            Assert.All(history.Zip(filled), pair =>
                Assert.True(double.IsNaN(pair.First) ? double.IsFinite(pair.Second) : pair.First == pair.Second)
            );
        });

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 1e-12;
}
