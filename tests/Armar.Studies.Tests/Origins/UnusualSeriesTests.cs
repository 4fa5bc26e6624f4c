using Armar.Studies.Backtests;
using Armar.Studies.Evaluation;
using Armar.Studies.Forecasts;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Origins;

/// <summary>A volatile month, an outlying last value, and levels that wander or move in steps.</summary>
public class UnusualSeriesTests
{
    private static readonly double[] Months = [3, -1, 0, 2, -4, 1, 0, -2, 5, -3, -2, 1];

    [Fact]
    public void A_rise_of_3_to_5_percent_each_january_gets_that_interval()
    {
        var draws = new Draws(1);
        double wage = 10;
        double[] wages = [.. Enumerable.Range(0, 286).Select(t => wage *= t % 12 == 0 ? draws.Uniform(1.03, 1.05) : 1)];

        IReadOnlyList<FutureRow> rows = Run(wages, Coded(5, 3));

        (double lower, double upper) = rows[2].LevelInterval.Value;
        Assert.InRange(100 * ((lower / wage) - 1), 2.6, 3.5);
        Assert.InRange(100 * ((upper / wage) - 1), 4.5, 5.4);
        Assert.Equal(wage, rows[1].LevelInterval.Value.Upper, 0.002 * wage);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, 5)]
    [InlineData(2, 5)]
    public void Intervals_cover_a_volatile_month_as_often_as_the_others(int code, double pattern)
    {
        double[] noise = new Draws(2).Noise(1200);
        double level = 0;
        double[] rates =
        [
            .. noise.Select((shock, t) => (pattern * Months[t % 12]) + (t % 12 == 0 ? 10 * shock : shock)),
        ];
        BacktestOptions options = new()
        {
            Targets = ["Y"],
            Horizons = [1],
            Methods = ["ses(seasonal=true)"],
            Transforms = new Dictionary<string, int> { ["Y"] = code },
        };
        double[] series = code == 1 ? rates : [.. rates.Select(rate => level += rate)];

        double Coverage(IntervalRule rule, bool inJanuary) =>
            Backtest
                .Run(Samples.Monthly(series), options with { Intervals = rule })
                .Forecasts.Where(row => row is { Method: not "ar", Lower: not null })
                .Where(row => row.Date.EndsWith("-01", StringComparison.Ordinal) == inJanuary)
                .Average(row => row.Lower <= row.Actual && row.Actual <= row.Upper ? 1 : 0);

        Assert.InRange(Coverage(IntervalRule.Seasonal, inJanuary: true), 0.75, 0.97);
        Assert.InRange(Coverage(IntervalRule.Seasonal, inJanuary: false), 0.87, 0.94);
        Assert.InRange(Coverage(IntervalRule.Scaled, inJanuary: true), 0, 0.4);
    }

    [Fact]
    public void With_no_pattern_the_intervals_are_the_scaled_ones()
    {
        double[] series = Samples.Persistent(1, 240)[0];

        Assert.Equal(Run(series, Coded(1, 3) with { Intervals = IntervalRule.Scaled }), Run(series, Coded(1, 3)));
    }

    /// <summary>The figures are those that release 0.2.0 gave.</summary>
    [Theory]
    [InlineData("auto", "auto-version", 2, 593.7360090222531, 705.2482350527571)]
    [InlineData("ar(seasonal=true)", "auto-version", 2, 580.5270079114473, 661.5081427450576)]
    [InlineData("ar(seasonal=true)", "seasonal-version", 1, 580.5270079114473, null)]
    [InlineData("auto(auto-version=2)", "seasonal-version", 2, 593.7360090222531, null)]
    public void Earlier_versions_give_the_released_results(
        string method,
        string key,
        int version,
        double forecast,
        double? upper
    )
    {
        double[] series =
        [
            .. Enumerable
                .Range(0, 192)
                .Select(t => (Months[t % 12] * (100 + t)) + (((t * t * 7 % 23) - 11) * (t % 12 == 0 ? 9 : 1))),
        ];
        ForecastOptions options = Coded(2, 1) with
        {
            Methods = [method],
            Keys = new Dictionary<string, object> { [key] = version },
        };

        FutureRow row = Assert.Single(Run(series, options));

        Assert.Equal(forecast, row.Forecast);
        Assert.Equal(upper is not null, row.Upper == upper);
    }

    [Theory]
    [InlineData(1, 200)]
    [InlineData(1, 2)]
    [InlineData(2, 200)]
    [InlineData(2, 2)]
    [InlineData(3, 200)]
    [InlineData(4, 2)]
    [InlineData(5, 200)]
    [InlineData(5, 2)]
    [InlineData(6, 200)]
    [InlineData(6, 2)]
    public void A_noisy_level_returns_from_an_outlier_at_its_end(int code, double outlier)
    {
        for (int back = 1; back <= 2; back++)
        {
            double[] series = [.. new Draws(3).Noise(192).Select((noise, t) => 20 + (t / 96.0) + noise)];
            series[^back] = outlier;

            double[] path = [.. Run(series, Coded(code, 6)).Select(row => row.Level.Value)];

            Assert.All(path[2..], level => Assert.Equal(22, level, 2.5));
            AssertNoZigzag([series[^1], .. path], tolerance: 2.5);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(7)]
    public void A_random_walk_keeps_a_jump_at_its_end(int code)
    {
        double level = 100;
        double[] series = [.. new Draws(4).Noise(192).Select(step => level += 0.3 * step)];
        series[^1] = 150;

        Assert.All(Run(series, Coded(code, 6)), row => Assert.Equal(150, row.Level.Value, 5.0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void A_policy_rate_that_moves_on_some_fridays_stays_where_it_is(int code)
    {
        double[] rates = [.. Enumerable.Range(0, 560).Select(day => 11 - (0.25 * ((day + 3) / 42)))];
        var panel = Studies.Panels.Panel.Create(
            Studies.Panels.Frequency.Daily,
            new DateTime(2024, 1, 1),
            ["Y"],
            [rates]
        );

        ForecastResult result = Forecast.Run(panel, Coded(code, 7) with { Window = 200 });

        Assert.All(result.Forecasts, row => Assert.Equal(rates[^1], row.Level.Value, 1e-9));
        Assert.Empty(result.Warned("seasonal"));
    }

    [Fact]
    public void A_level_that_wanders_is_sent_only_half_as_far_back_to_its_mean()
    {
        double[] series =
        [
            .. new Draws(5).Arma(140, 0.95).Select((value, t) => 80 + value - (2 * Math.Max(0, t - 133))),
        ];
        double level = series[^1];
        // The window is too short for the VAR, so the forecast is the direct one.
        double Move(int version) =>
            Run(series, Coded(1, 12) with { Methods = [$"auto(window=59, auto-version={version})"] })[^1].Forecast
            - level;

        Assert.True(Math.Abs(Move(2)) > 1);
        Assert.Equal(Move(2) / 2, Move(3), 1e-9);
    }

    private static ForecastOptions Coded(int code, int horizons) =>
        new()
        {
            Targets = ["Y"],
            Horizons = [.. Enumerable.Range(1, horizons)],
            Transforms = new Dictionary<string, int> { ["Y"] = code },
        };

    private static IReadOnlyList<FutureRow> Run(double[] series, ForecastOptions options) =>
        Forecast.Run(Samples.Monthly(series), options).Forecasts;

    /// <summary>A path may go far up or far down, but not both.</summary>
    private static void AssertNoZigzag(double[] path, double tolerance)
    {
        double[] moves = [.. path.Skip(1).Zip(path, (next, level) => next - level)];
        Assert.False(moves.Max() > tolerance && moves.Min() < -tolerance, string.Join(", ", path));
    }
}
