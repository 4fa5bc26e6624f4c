using Armar.Studies.Backtests;
using Armar.Studies.Forecasts;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Forecasts;

public class PublishedFigureTests
{
    private static readonly ForecastOptions Growth = new()
    {
        Targets = ["Y"],
        Methods = ["ar"],
        Window = 48,
        Transforms = new Dictionary<string, int> { ["Y"] = 5 },
    };

    [Theory]
    [InlineData(5, TargetForm.Average)]
    [InlineData(5, TargetForm.Point)]
    [InlineData(6, TargetForm.Average)]
    [InlineData(6, TargetForm.Point)]
    public void A_noise_free_series_gives_every_figure_exactly(int code, TargetForm form)
    {
        // The origin is 2006-08, and 16 months reach the end of 2007.
        ForecastOptions options = Growth with
        {
            Horizons = [.. Enumerable.Range(1, 16)],
            Transforms = new Dictionary<string, int> { ["Y"] = code },
            TargetForm = form,
        };

        IReadOnlyList<FutureRow> rows = Forecast.Run(Samples.Monthly(Waves(80)), options).Forecasts;

        Assert.Equal(16, rows.Count);
        Assert.All(rows, row =>
        {
            int t = 79 + row.Horizon;
            Assert.Equal(Wave(t), row.Level.Value, 1e-6);
            Assert.Equal(100 * ((Wave(t) / Wave(t - 12)) - 1), row.YearOnYear.Value, 1e-6);
            Assert.Equal(1200 * Math.Log(Wave(t) / Wave(t - 1)), row.AnnualisedGrowth.Value, 1e-5);
            Assert.Equal(Change(t - (t % 3), 3), row.QuarterOnQuarter.Value, 1e-6);
            Assert.Equal(Change(t - (t % 12), 12), row.CalendarYear.Value, 1e-6);
        });
    }

    [Fact]
    public void The_horizons_that_growth_is_measured_from_are_forecast_but_not_shown()
    {
        var panel = Panel.Create(Frequency.Quarterly, new DateTime(2000, 1, 1), ["Y"], [Waves(80)]);

        FutureRow row = Assert.Single(Forecast.Run(panel, Growth with { Horizons = [7] }).Forecasts);

        Assert.Equal(100 * ((Wave(86) / Wave(82)) - 1), row.YearOnYear.Value, 1e-6);
        Assert.Equal(Change(86, 1), row.QuarterOnQuarter.Value, 1e-6);
        Assert.Null(row.CalendarYear);
        Assert.Contains("calendar_year: it needs --horizons 1-8.", row.Note, StringComparison.Ordinal);
    }

    [Fact]
    public void A_figure_from_several_forecasts_has_the_interval_that_theory_gives()
    {
        // A random walk's growth over a year is as uncertain two years ahead as one, and its level √2 times more so.
        ForecastOptions options = Growth with
        {
            Horizons = [12, 24],
            Methods = ["no-change"],
            ErrorWindow = 3000,
            Keys = new Dictionary<string, object> { ["intervals"] = "plain" },
        };

        ResultRow[] rows = [.. Forecast.Run(Samples.Monthly(RandomWalk(3000)), options).Table("forecasts.csv")];

        double expected = 1.645 * 0.1 * Math.Sqrt(12);
        Assert.All(rows, row => Assert.InRange(row.Number("year_on_year_upper").Value / expected, 0.88, 1.12));
        Assert.All(rows, row => Assert.InRange(row.Number("year_on_year_lower").Value / -expected, 0.88, 1.12));
    }

    [Fact]
    public void Every_empty_figure_has_its_reason()
    {
        double[] levels = RandomWalk(80);
        levels[69] = double.NaN;
        ForecastOptions options = Growth with { Targets = ["Y", "X1"], Horizons = [1, 2, 3, 4, 5], Window = 60 };

        IReadOnlyList<FutureRow> rows = Forecast.Run(Samples.Monthly(levels, Waves(80)), options).Forecasts;

        Assert.Null(rows[1].YearOnYear);
        Assert.NotNull(rows[1].CalendarYear);
        foreach (
            (FutureRow row, string reason) in new[]
            {
                (rows[1], "year_on_year: Y has no value for 2005-10."),
                (rows[1], "calendar_year: the missing value for 2005-10 is interpolated"),
                (rows[4], "quarter_on_quarter: it needs --horizons 1-7."),
                (rows[4], "90% intervals: Y has"),
                (rows[5], "calendar_year: growth rates need transform code 5 or 6, not 1."),
            }
        )
        {
            Assert.Contains(reason, row.Note, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void No_figure_or_interval_uses_what_came_after_the_origin()
    {
        Panel panel = Samples.Monthly(RandomWalk(150)).Changed((_, row, level) => level * (1 + (0.01 * (row % 12))));
        ForecastOptions options = Growth with
        {
            Horizons = [.. Enumerable.Range(1, 14)],
            Methods = ["auto"],
            Origin = "2010-10",
            Outliers = ["2008-03", "2011"],
        };
        ForecastResult real = Forecast.Run(panel, options);
        ForecastResult fake = Forecast.Run(panel.Changed((_, row, level) => row > 129 ? row : level), options);

        Assert.All(real.Forecasts, row => Assert.NotNull(row.CalendarYearInterval));
        Assert.NotEqual(real.Forecasts[0].Actual, fake.Forecasts[0].Actual);
        Assert.Equal(
            real.Forecasts.Select(row => row with { Actual = 0 }),
            fake.Forecasts.Select(row => row with { Actual = 0 })
        );
    }

    [Fact]
    public void No_interval_learns_from_a_declared_outlier()
    {
        Panel panel = Samples.Monthly(RandomWalk(150));
        Panel shocked = panel.Changed((_, row, level) => row is >= 138 and <= 141 ? level * 0.1 * (row - 135) : level);
        ForecastOptions options = Growth with
        {
            Horizons = [1, 3],
            Methods = ["auto"],
            Outliers = ["2011-07..2011-10"],
        };
        (double, double?)[] Forecasts(Panel data) =>
            [.. Forecast.Run(data, options).Forecasts.Select(row => (row.Forecast, row.Upper))];

        Assert.NotNull(Forecasts(panel)[1].Item2);
        Assert.Equal(Forecasts(panel), Forecasts(shocked));
    }

    [Fact]
    public void A_target_that_ended_long_ago_is_forecast_from_its_own_last_date()
    {
        Panel panel = Samples
            .Monthly(Samples.Persistent(2, 400))
            .Changed((name, row, level) => (name == "Y" ? row >= 100 : row < 280) ? double.NaN : level);
        ForecastOptions options = new()
        {
            Targets = ["all"],
            Horizons = [1],
            Window = 48,
            ErrorWindow = 40,
        };

        IReadOnlyList<FutureRow> rows = Forecast.Run(panel, options).Forecasts;

        Assert.Equal(["2008-05", "2033-05"], rows.Select(row => row.Date));
        Assert.NotNull(rows[0].Upper);
        Assert.Equal(Forecast.Run(panel, options with { Targets = ["Y"] }).Forecasts[0], rows[0]);
        Assert.Equal([rows[1]], Forecast.Run(panel, options with { RecentOnly = true }).Forecasts);
    }

    private static double Wave(int t) => 100 * Math.Exp(0.1 * Math.Sin(0.4 * t));

    private static double[] Waves(int periods) => [.. Enumerable.Range(0, periods).Select(Wave)];

    private static double Change(int first, int periods) =>
        100 * ((Enumerable.Range(first, periods).Sum(Wave) / Enumerable.Range(first - periods, periods).Sum(Wave)) - 1);

    private static double[] RandomWalk(int periods)
    {
        double log = 0;
        return Array.ConvertAll(new Draws(1).Noise(periods), shock => 100 * Math.Exp(log += 0.001 * shock));
    }
}
