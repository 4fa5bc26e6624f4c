using Armar.Studies.Backtests;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Backtests;

public class LookAheadTests
{
    private const string LastOrigin = "2008-12";
    private static readonly int LastRow = Samples.Example.Timeline.Find(LastOrigin).Value;

    private static readonly BacktestOptions Options = new()
    {
        Targets = ["CPIAUCSL", "INDPRO", "UNRATE", "HOUST"],
        Horizons = [1, 6],
        Window = 72,
        FirstOrigin = "2008-10",
        LastOrigin = LastOrigin,
    };

    [Theory]
    [InlineData(false, TargetForm.Average)]
    [InlineData(false, TargetForm.Point)]
    [InlineData(true, TargetForm.Average)]
    public void Replacing_all_after_an_origin_changes_no_forecast_made_up_to_it(bool expanding, TargetForm form) =>
        AssertBlind(Samples.Example, Options with { Expanding = expanding, TargetForm = form });

    [Theory]
    [InlineData(false, TargetForm.Average)]
    [InlineData(true, TargetForm.Point)]
    public void Seasonal_patterns_and_stand_ins_for_outliers_use_nothing_later(bool seasonal, TargetForm form)
    {
        Panel unadjusted = Samples.Example.Changed((_, row, level) => level * (1 + (0.01 * (row % 12))));
        BacktestOptions options = Options with
        {
            Methods = ["armar-lasso", "auto", "auto-1", "ses"],
            TargetForm = form,
            Seasonal = seasonal,
            Outliers = ["2005-09", "2008-12..2009-03"],
        };

        BacktestResult result = AssertBlind(unadjusted, options);

        Assert.Single(result.Warned("seasonal"));
    }

    [Fact]
    public void Gaps_and_ragged_ends_are_filled_without_what_came_later()
    {
        // The gaps end just before, at and after the last origin, in predictors and in a target.
        Panel holed = Samples.Example.Changed(
            (name, row, level) =>
                (name, LastRow - row)
                    is
                        ("PAYEMS", 1)
                        or
                        ("PCEPI", 0 or 1)
                        or
                        ("M2SL", 0 or -1)
                        or
                        ("GS10", >= -1 and <= 2)
                        or
                        ("INDPRO", 5)
                    ? double.NaN
                    : level
        );

        BacktestResult result = AssertBlind(holed, Options);

        Assert.Contains("INDPRO", Assert.Single(result.Warned("gaps-filled")).Subjects);
    }

    [Fact]
    public void Combinations_intervals_and_chosen_codes_use_nothing_later()
    {
        BacktestResult result = AssertBlind(
            Samples.Example,
            Options with
            {
                Methods = ["armar-lasso", "armar-anchored", "diffusion-index", "mean", "median", "weighted"],
                AutoTransform = true,
                ErrorWindow = 20,
                WarmUp = true,
            }
        );

        Assert.All(result.Forecasts, row => Assert.True(row.Lower < row.Forecast && row.Forecast < row.Upper));
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(false)]
    [InlineData(true)]
    public void A_value_is_not_used_until_it_is_published(bool expanding)
    {
        Dictionary<string, int> lags = Samples
            .Example.Names.Select((name, j) => KeyValuePair.Create(name, name == "CPIAUCSL" ? 2 : j % 3))
            .ToDictionary();
        BacktestOptions options = Options with
        {
            Targets = ["CPIAUCSL"],
            Methods = ["ar", "lasso-y", "armar-lasso", "auto", "weighted"],
            PublicationLags = lags,
            ErrorWindow = 24,
            WarmUp = true,
            Expanding = expanding,
        };
        var draws = new Draws(1);

        ForecastRow[] real = Forecasts(Samples.Example);

        Assert.All(real, row => Assert.NotNull(row.Upper));
        Assert.Equal(
            real,
            Forecasts(
                Samples.Example.Changed(
                    (name, row, level) => row > LastRow - lags[name] ? draws.Uniform(1, 1000) : level
                )
            )
        );
        Assert.NotEqual(
            real[^1],
            Forecasts(
                Samples.Example.Changed((name, row, level) => row == LastRow - lags[name] ? 1.01 * level : level)
            )[^1]
        );

        ForecastRow[] Forecasts(Panel panel) =>
            [.. Backtest.Run(panel, options).Forecasts.Select(row => row with { Actual = 0 })];
    }

    [Fact]
    public void Changing_the_origin_itself_does_change_every_method_that_looks_at_it()
    {
        Panel shaken = Samples.Example.Changed((_, row, level) => row == LastRow ? 1.01 * level : level);
        BacktestOptions options = Options with { Targets = ["UNRATE"], Horizons = [1], FirstOrigin = LastOrigin };

        Assert.All(
            Backtest.Run(Samples.Example, options).Forecasts.Zip(Backtest.Run(shaken, options).Forecasts),
            pair => Assert.NotEqual(pair.First.Forecast, pair.Second.Forecast)
        );
    }

    private static BacktestResult AssertBlind(Panel panel, BacktestOptions options)
    {
        var draws = new Draws(1);
        BacktestResult real = Backtest.Run(panel, options);
        BacktestResult fake = Backtest.Run(
            panel.Changed((_, row, level) => row > LastRow ? draws.Uniform(1, 1000) : level),
            options
        );

        Assert.Equal(options.Targets.Count * 2 * 3, real.Forecasts.Count(row => row.Method == "armar-lasso"));
        Assert.Equal(
            real.Forecasts.Select(row => row with { Actual = 0 }),
            fake.Forecasts.Select(row => row with { Actual = 0 })
        );
        Assert.NotEqual(real.Forecasts[^1].Actual, fake.Forecasts[^1].Actual);
        return real;
    }
}
