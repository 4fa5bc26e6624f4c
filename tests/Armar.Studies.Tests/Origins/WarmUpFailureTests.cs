using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;
using Armar.Studies.Tests.Nowcasts;

namespace Armar.Studies.Tests.Origins;

/// <summary>A fit that is made only for its error is not scored, but its failure is still told.</summary>
public class WarmUpFailureTests
{
    private static readonly Panel Data = Samples.Monthly(Samples.Persistent(3, 100));

    /// <summary>In an expanding window, it fails at the origins before the 95th.</summary>
    private static readonly CustomMethod Late = new("late", data => data.Target.Length < 95 ? double.NaN : 0);

    [Fact]
    public void A_backtest_warns_of_those_before_its_first_origin()
    {
        BacktestResult result = Backtest.Run(
            Data,
            new BacktestOptions
            {
                Targets = ["Y"],
                Horizons = [1],
                Window = 40,
                Expanding = true,
                ErrorWindow = 10,
                FirstOrigin = Data.Timeline.Label(94),
                Methods = ["best:ar+late"],
                CustomMethods = [Late],
            }
        );

        Assert.Empty(result.Table("failures.csv"));
        Warning warning = result.AssertWarns("failed-warm-up", "late");
        warning.Saying("10 fits");
        warning.Saying("returned no finite number");
    }

    [Fact]
    public void A_nowcast_warns_of_those_of_earlier_dates()
    {
        double[] months = new Draws(1).Walk(240);
        double[] quarters = Economy.Quarters(months);
        Panel panel = Economy.Join(
            Economy.Of(Frequency.Quarterly, "GDP", quarters),
            Economy.Of(Frequency.Monthly, "A", months)
        );
        var fussy = new CustomMethod("fussy", data => data.Target.Contains(quarters[70]) ? 0 : double.NaN);

        NowcastResult result = Nowcast.Run(panel, Economy.Options with { Methods = ["fussy"], OwnMethods = [fussy] });

        Assert.Empty(result.Table("failures.csv"));
        result.AssertWarns("failed-warm-up", "fussy");
    }

    [Fact]
    public void A_forecast_lists_them_and_names_them_as_the_reason_for_having_no_interval()
    {
        ForecastResult result = Forecast.Run(
            Data,
            new ForecastOptions
            {
                Targets = ["Y"],
                Horizons = [1],
                Window = 40,
                Expanding = true,
                ErrorWindow = 30,
                Methods = ["late"],
                OwnMethods = [Late],
            }
        );

        Assert.Equal(
            Enumerable.Range(69, 25).Select(Data.Timeline.Label),
            result.Table("failures.csv").Select(row => row.Text("origin"))
        );
        result.AssertWarns("failed-warm-up", "late").Saying("25 fits");
        Assert.Single(result.Warned("no-intervals")).Saying("late failed at 25 origins.");
    }
}
