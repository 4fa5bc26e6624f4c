using Armar.Numerics.Seasonality;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Armar.Numerics.Tests.Seasonality;

public class SeasonalityTests
{
    private static readonly double[] Months = [3, -1, 0, 2, -4, 1, 0, -2, 5, -3, -2, 1];

    [Fact]
    public void The_p_value_is_that_of_the_regression_with_dummies()
    {
        double[] x = [.. new Draws(1).Arma(90, 0.5).Select((value, t) => value + (0.1 * Months[t % 12]))];
        Vector<double> y = CreateVector.Dense(x[1..]);
        double Rss(int season)
        {
            Matrix<double> design = CreateMatrix.Dense(89, season + 1, (t, j) => j == season ? x[t]
                : j == t % season ? 1
                : 0);
            return Math.Pow((y - (design * design.Solve(y))).L2Norm(), 2);
        }

        double statistic = (Rss(1) - Rss(12)) / 11 / (Rss(12) / 76);

        Assert.Equal(1 - FisherSnedecor.CDF(11, 76, statistic), PValue(x, 12), 1e-9);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(12, 132, 0.0)]
    [InlineData(12, 132, 0.98)]
    [InlineData(12, 36, 0.5)]
    [InlineData(4, 80, -0.5)]
    public void The_test_keeps_its_size_however_persistent_the_series(int season, int periods, double persistence)
    {
        var draws = new Draws(2);
        int rejections = Enumerable.Range(0, 2000).Count(_ => PValue(draws.Arma(periods, persistence), season) < 0.05);

        Assert.InRange(rejections, 60, 150);
    }

    [Fact]
    public void Lines_constants_spikes_and_short_series_are_not_seasonal()
    {
        double[][] series =
        [
            new double[60],
            [.. Enumerable.Range(0, 60).Select(t => 0.1 * t)],
            [.. Enumerable.Range(0, 60).Select(t => t == 30 ? 1.0 : 0)],
            [.. Months, .. Months[..11]],
        ];

        Assert.All(series, values => Assert.False(IsSeasonal(values, 12)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_fixed_pattern_on_a_trend_is_recovered_exactly_across_a_gap(int version)
    {
        double[] x = [.. Enumerable.Range(0, 77).Select(t => t is 40 or 41 ? double.NaN : (0.7 * t) + Months[t % 12])];

        Assert.True(IsSeasonal(x, 12));
        var pattern = SeasonalPattern.Estimate(x, Regular(12, x.Length), (SeasonalRules)version);
        Assert.Equal(Months, pattern.Ahead[..12], (expected, effect) => Math.Abs(expected - effect) < 1e-9);
        Assert.All(pattern.Effects, (effect, t) => Assert.Equal(Months[t % 12], effect, 1e-9));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_growing_pattern_is_followed_and_an_outlier_is_not(int version)
    {
        var draws = new Draws(3);
        double[] x = [.. Enumerable.Range(0, 132).Select(t => (t / 132.0 * Months[t % 12]) + (0.1 * draws.Normal()))];
        x[50] += 30;

        double[] ahead = SeasonalPattern.Estimate(x, Regular(12, x.Length), (SeasonalRules)version).Ahead[..12];

        // A fixed pattern would be half as large, and so miss the largest effect by 2.5.
        Assert.All(ahead, (effect, month) => Assert.Equal(Months[month], effect, 1.0));
    }

    [Theory]
    [InlineData(40)]
    [InlineData(-40)]
    public void Outliers_are_a_pattern_only_if_they_recur_at_one_place(double size)
    {
        double[] noise = new Draws(4).Noise(156);
        double[] Spiked(params int[] weeks) => [.. noise.Select((value, t) => value + (weeks.Contains(t) ? size : 0))];

        Assert.True(IsSeasonal(Spiked(20, 72, 124), 52));
        Assert.False(IsSeasonal(Spiked(20, 80, 140), 52));
    }

    [Fact]
    public void Places_share_one_spread_unless_one_always_varies_more()
    {
        var draws = new Draws(5);
        double[] Sizes(Func<int, double> scale) => [.. draws.Noise(240).Select((e, t) => Math.Abs(e) * scale(t))];
        double[] Spreads(double[] sizes) => SeasonalSpread.Of(sizes, Regular(12, 240), 0.001);

        double[] spreads = Spreads(Sizes(t => t % 12 == 3 ? 6 : 1));

        Assert.InRange(spreads[3] / spreads[4], 4, 8);
        Assert.Equal(1, spreads[..12].Average(spread => spread * spread), 1e-12);
        Assert.Null(Spreads(Sizes(t => t == 100 ? 1000 : 1)));
        Assert.InRange(Enumerable.Range(0, 500).Count(_ => Spreads(Sizes(_ => 1)) is not null), 0, 2);
    }

    private static Seasons Regular(int season, int periods) =>
        new(season, [.. Enumerable.Range(0, periods).Select(t => t % season)]);

    private static double PValue(double[] series, int season) =>
        SeasonalityTest.PValue(series, Regular(season, series.Length), SeasonalRules.Version2);

    private static bool IsSeasonal(double[] series, int season) =>
        SeasonalityTest.IsSeasonal(series, Regular(season, series.Length), SeasonalRules.Version2);
}
