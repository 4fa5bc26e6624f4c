using Armar.Studies.Backtests;
using Armar.Studies.Forecasts;
using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Nowcasts;

namespace Armar.Studies.Tests.Origins;

public class BoundsTests
{
    private static readonly double[] Summer = [0, 0, 0, 0.1, 0.3, 0.6, 1, 1, 0.5, 0.2, 0, 0];

    [Theory]
    [InlineData(1, TargetForm.Average)]
    [InlineData(2, TargetForm.Average)]
    [InlineData(2, TargetForm.Point)]
    [InlineData(3, TargetForm.Average)]
    public void A_count_that_falls_towards_zero_stays_above_it_unless_bounds_are_off(int code, TargetForm form)
    {
        var draws = new Draws(1);
        Panel panel = Monthly(
            [.. Enumerable.Range(0, 200).Select(t => Math.Abs(200 - t + (3 * draws.Normal())))],
            code
        );
        ForecastOptions options = new()
        {
            Targets = ["Y"],
            Methods = ["ar"],
            TargetForm = form,
        };

        ForecastResult bounded = Forecast.Run(panel, options);
        ForecastResult free = Forecast.Run(panel, options with { Keys = Bounds("none") });

        Assert.Contains(free.Forecasts, row => row.LevelInterval.Value.Lower < -1);
        Assert.Empty(free.Warned("bound-inferred"));
        Assert.All(bounded.Forecasts, row => Assert.True(row.Level >= row.LevelInterval.Value.Lower));
        Assert.Equal(0, bounded.Forecasts.Min(row => row.LevelInterval.Value.Lower));
        Assert.Equal(["Y"], Assert.Single(bounded.Warned("bound-inferred")).Subjects);
    }

    [Theory]
    [InlineData("0..100", false)]
    [InlineData("0..1", true)]
    public void Limits_that_exclude_the_latest_value_get_a_warning(string limits, bool isWarned)
    {
        var draws = new Draws(4);
        Panel panel = Monthly([.. Enumerable.Range(0, 120).Select(_ => Math.Min(100, 98 + (3 * draws.Normal())))]);

        ForecastResult result = Forecast.Run(
            panel,
            new()
            {
                Targets = ["Y"],
                Methods = ["ar"],
                Keys = Bounds(limits),
            }
        );

        Assert.Equal(isWarned, result.Warned("outside-bounds").Length > 0);
    }

    [Fact]
    public void Closed_months_are_forecast_as_zero()
    {
        var draws = new Draws(2);
        Panel panel = Monthly([
            .. Enumerable.Range(0, 120).Select(t => Math.Round(Summer[t % 12] * (300 - t + (9 * draws.Normal())))),
        ]);

        IReadOnlyList<FutureRow> rows = Forecast.Run(panel, new() { Targets = ["Y"], AutoTransform = true }).Forecasts;

        Assert.Equal(Summer.Select(share => share == 0), rows.Select(row => row.Level == 0));
    }

    [Fact]
    public void Zeros_that_fall_at_random_close_no_month()
    {
        var draws = new Draws(3);
        Panel panel = Monthly([.. Enumerable.Range(0, 48).Select(_ => draws.Between(0, 2) == 0 ? 5.0 : 0)]);

        ForecastResult result = Forecast.Run(panel, new() { Targets = ["Y"], Methods = ["window-mean"] });

        Assert.All(result.Forecasts, row => Assert.True(row.Level > 0));
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(false, false)]
    public void A_search_index_stays_under_100_and_a_price_index_need_not(bool isWhole, bool isCapped)
    {
        var draws = new Draws(4);
        double[] levels = [.. Enumerable.Range(0, 150).Select(_ => draws.Uniform(40, 99))];
        levels[100] = 100;
        Panel panel = Monthly(isWhole ? Array.ConvertAll(levels, level => Math.Round(level)) : levels);

        ForecastResult result = Forecast.Run(
            panel,
            new()
            {
                Targets = ["Y"],
                Methods = ["rw"],
                Window = 40,
            }
        );

        Assert.Equal(isCapped, result.Forecasts.All(row => row.Upper <= 100));
    }

    [Fact]
    public void A_growth_rate_never_loses_more_than_all()
    {
        Panel panel = Monthly(Array.ConvertAll(new Draws(5).Noise(200), shock => 1000 * Math.Exp(shock / 8)), 5);

        FutureRow row = Forecast.Run(panel, new() { Targets = ["Y"], Methods = ["ar"] }).Forecasts[0];

        Assert.True(row.Lower < -100);
        Assert.Equal(-100, row.GrowthInterval.Value.Lower);
        Assert.Contains("-100%", row.Note, StringComparison.Ordinal);
    }

    [Fact]
    public void Given_limits_hold_in_a_backtest_and_a_nowcast_with_no_warning()
    {
        double[] months = new Draws(6).Arma(240, 0.8);
        Panel joined = Economy.Join(
            Economy.Of(Frequency.Quarterly, "GDP", Economy.Quarters(months)),
            Economy.Of(Frequency.Monthly, "IP", months)
        );

        BacktestResult backtest = Backtest.Run(
            Monthly(months),
            new()
            {
                Targets = ["Y"],
                Methods = ["ar"],
                Keys = Bounds("Y=-1..1"),
            }
        );
        NowcastResult nowcast = Nowcast.Run(joined, Economy.Options with { AsOf = [0], Keys = Bounds("-1..1") });

        Assert.Equal((-1, 1), (backtest.Forecasts.Min(row => row.Lower), backtest.Forecasts.Max(row => row.Forecast)));
        Assert.Equal((-1, 1), (nowcast.Nowcasts.Min(row => row.Forecast), nowcast.Nowcasts.Max(row => row.Forecast)));
        Assert.Empty(backtest.Warned("bound-inferred"));
    }

    [Theory]
    [InlineData("Y=5..1", "a lower and a higher limit")]
    [InlineData("Y", "a series and its limits")]
    [InlineData("Z=0..", "no series 'Z'")]
    public void Limits_that_are_none_are_refused(string typed, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() =>
                    Forecast.Run(Monthly(new Draws(7).Noise(60)), new() { Targets = ["Y"], Keys = Bounds(typed) })
                )
                .Message,
            StringComparison.Ordinal
        );

    private static Dictionary<string, object> Bounds(string typed) => new() { ["bounds"] = typed };

    private static Panel Monthly(double[] levels, int code = 1) => Economy.Of(Frequency.Monthly, "Y", levels, code);
}
