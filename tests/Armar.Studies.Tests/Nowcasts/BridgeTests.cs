using Armar.Numerics.Arma;
using Armar.Numerics.Seasonality;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Nowcasts;

public class BridgeTests
{
    /// <summary>The row of September 2012 among the months.</summary>
    private const int September = 152;

    private static readonly double[] X = new Draws(1).Walk(180);
    private static readonly Panel Gdp = Economy.Of(Frequency.Quarterly, "GDP", new Draws(2).Walk(60), 5);
    private static readonly Panel Data = Economy.Join(Gdp, Economy.Of(Frequency.Monthly, "X", X, 5));

    private static readonly BacktestOptions Brief = new()
    {
        Targets = ["GDP"],
        Horizons = [1],
        Window = 40,
        FirstOrigin = "2012-Q3",
        Methods = ["auto", "ridge", "lasso-y(criterion=aic)"],
    };

    [Theory]
    [InlineData(Aggregation.Average)]
    [InlineData(Aggregation.Sum)]
    [InlineData(Aggregation.Last)]
    public void A_backtest_is_that_of_the_series_aggregated_beforehand(Aggregation rule)
    {
        Panel days = Economy.Of(Frequency.BusinessDaily, "D", new Draws(3).Walk(3920), 5);
        double Aggregate(IEnumerable<double> levels) =>
            rule switch
            {
                Aggregation.Average => levels.Average(),
                Aggregation.Sum => levels.Sum(),
                _ => levels.Last(),
            };
        IEnumerable<double> daily = days
            .Dates.Zip(days.ValuesOf("D"))
            .GroupBy(
                day => (day.First.Year, (day.First.Month - 1) / 3),
                (_, quarter) => Aggregate(quarter.Select(day => day.Second))
            );
        Panel byHand = Panel.Create(
            Frequency.Quarterly,
            Economy.Start,
            ["GDP", "X", "D"],
            [
                [.. Gdp.ValuesOf("GDP")],
                [.. X.Chunk(3).Select(Aggregate)],
                [.. daily.Take(60)],
            ],
            [5, 6, 5]
        );

        BacktestResult bridged = Backtest.Run(
            Economy.Join(Gdp, Economy.Of(Frequency.Monthly, "X", X, 6), days),
            Brief with
            {
                Aggregate = rule,
            }
        );

        Assert.Equal(
            Backtest.Run(byHand, Brief).Forecasts.Select(row => row.Forecast),
            bridged.Forecasts.Select(row => row.Forecast),
            (expected, actual) => Math.Abs(expected - actual) < 1e-8
        );
    }

    [Theory]
    [InlineData(0, new[] { 1.0, 2, 3, 2 })]
    [InlineData(-1, new[] { 1.0, 2, 3 })]
    [InlineData(-2, new[] { 1.0, 2, 3 })]
    public void Every_row_has_the_growth_weights_of_the_months_known_at_that_point(int asOf, double[] weights)
    {
        double[] column = Economy.Seen(Data, "2012-Q3", asOf).Column("X");

        for (int back = 0; back < 40; back++)
        {
            int first = September + asOf - (3 * back) - weights.Length;
            Assert.Equal(weights.Select((weight, k) => weight * Growth(first + k)).Sum() / 3, column[^(back + 1)], 12);
        }
    }

    [Fact]
    public void Umidas_has_a_column_for_each_of_the_latest_months()
    {
        ForecastData seen = Economy.Seen(Data, "2012-Q3", 0, Economy.Options with { Aggregate = Aggregation.Umidas });

        Assert.Equal(["X_sub0", "X_sub1", "X_sub2"], seen.Names);
        for (int back = 0; back < 3; back++)
            Assert.Equal(Growth(September - 1 - back), seen.Predictors[back][^1], 12);
    }

    [Fact]
    public void A_coarser_series_enters_by_its_latest_published_value()
    {
        double[] years = [.. Enumerable.Range(2000, 15).Select(year => (double)year)];

        ForecastData seen = Economy.Seen(Economy.Join(Gdp, Economy.Of(Frequency.Annual, "Y", years)), "2013-Q1", 0);

        Assert.Equal([2010, 2011, 2011, 2011, 2011, 2012], seen.Column("Y")[^6..]);
    }

    [Theory]
    [InlineData(Aggregation.Growth, new[] { 1 / 3.0, 2 / 3.0, 1, 2 / 3.0, 1 / 3.0 })]
    [InlineData(Aggregation.Average, new[] { 1 / 3.0, 2 / 3.0, 1, 2 / 3.0, 1 / 3.0 })]
    [InlineData(Aggregation.Last, new[] { 1.0, 1, 1 })]
    public void The_filter_is_fitted_to_the_months_and_its_residuals_are_then_bridged(
        Aggregation rule,
        double[] weights
    )
    {
        var options = new ArmaOptions { MaxP = 1, MaxQ = 0 };
        var design = new BacktestDesign(
            new SettingTable(
                new()
                {
                    ["target"] = "GDP",
                    ["window"] = 40,
                    ["aggregate"] = $"{rule}",
                }
            ),
            Data
        );
        var known = new OriginData(design, new RowOrigin(design, 50));
        BridgedColumns columns = known.Columns(Assert.Single(design.Bridged), 11, 50, SeasonalRules.None);

        // The window's 40 quarters, and the two before it.
        ArmaFit expected = ArmaFilter.Fit([.. Enumerable.Range(September - 125, 126).Select(Growth)], options);
        double[] latest = expected.Residuals[^weights.Length..].ToArray();
        Assert.Equal(1, expected.Order.P);
        Assert.Equal(
            weights.Zip(latest, (weight, residual) => weight * residual).Sum(),
            BridgedColumns.Window([columns], 40, new GramRoom()).Residuals(options)[39, 0],
            9
        );
    }

    [Fact]
    public void With_the_rule_none_a_backtest_is_that_of_the_targets_file() =>
        Assert.Equal(
            Backtest.Run(Gdp, Brief).Forecasts,
            Backtest.Run(Data, Brief with { Aggregate = Aggregation.None }).Forecasts
        );

    [Fact]
    public void A_file_that_ends_early_is_left_out_and_not_repeated()
    {
        BacktestResult result = Backtest.Run(Economy.Join(Gdp, Economy.Of(Frequency.Monthly, "X", X[..120], 5)), Brief);

        result.AssertWarns("left-out-incomplete", "X");
        Assert.Equal(Backtest.Run(Gdp, Brief).Forecasts, result.Forecasts);
    }

    private static double Growth(int month) => Math.Log(X[month] / X[month - 1]);
}
