using Armar.Studies.Backtests;
using Armar.Studies.Nowcasts;
using Armar.Studies.Origins;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Nowcasts;

public class LookAheadTests
{
    private static readonly string[] Methods =
    [
        "auto",
        "armar-lasso(max-p=1,max-q=1)",
        "diffusion-index",
        "weighted:ar+auto",
    ];

    [Fact]
    [Trait("Category", "Slow")]
    public void Rewriting_what_was_not_yet_published_changes_no_nowcast_and_no_interval() => Draws.ForAll(16, draws =>
        {
            Panel[] parts = Parts(draws);
            Dictionary<string, int> lags = parts
                .SelectMany(part => part.Names)
                .ToDictionary(name => name, _ => draws.Between(0, 5));
            lags["GDP"] = draws.Between(1, 5);
            int asOf = draws.Between(-5, lags["GDP"] - 1);
            int quarter = draws.Between(1, 4);
            NowcastOptions options = Economy.Options with
            {
                AsOf = [asOf],
                FirstDate = $"2013-Q{quarter}",
                LastDate = $"2013-Q{quarter}",
                PublicationLags = lags,
                Aggregations = Rules(parts, draws),
                Methods = Methods,
                Keys = new Dictionary<string, object>
                {
                    ["warm-up"] = true,
                    ["error-window"] = 21,
                    ["seasonal"] = draws.Between(0, 1) == 1,
                },
            };
            DateTime end = new DateTime(2013, 3 * quarter, 1).AddMonths(asOf + 1);

            NowcastRow[] Run(int monthsEarlier) =>
                [
                    .. Nowcast
                        .Run(Rewritten(parts, name => end.AddMonths(-lags[name] - monthsEarlier), draws), options)
                        .Nowcasts.Select(row => row with { Actual = null }),
                ];

            NowcastRow[] untouched = Run(-100);
            Assert.Equal(Methods.Length + 1, untouched.Count(row => row.Lower is not null));
            Assert.Equal(untouched, Run(0));
            Assert.NotEqual(untouched, Run(1));
        });

    [Fact]
    public void Rewriting_what_came_after_an_origin_changes_no_forecast_from_other_frequencies() =>
        Draws.ForAll(12, draws =>
        {
            Panel[] parts = Parts(draws);
            int lag = draws.Between(0, 4);
            var options = new BacktestOptions
            {
                Targets = ["GDP"],
                Horizons = [1],
                Window = 36,
                FirstOrigin = "2012-Q3",
                LastOrigin = "2012-Q3",
                AutoTransform = true,
                PublicationLags = new Dictionary<string, int> { ["A"] = lag },
                Aggregations = Rules(parts, draws),
                Methods = ["auto", "ridge", "ridge(inputs=residuals,max-p=1,max-q=1)"],
            };

            double[] Run(DateTime end) =>
                [
                    .. Backtest
                        .Run(Rewritten(parts, name => end.AddMonths(name == "A" ? -lag : 0), draws), options)
                        .Forecasts.Select(row => row.Forecast),
                ];

            double[] untouched = Run(new DateTime(2100, 1, 1));
            Assert.Equal(untouched, Run(new DateTime(2012, 10, 1)));
            Assert.NotEqual(untouched, Run(new DateTime(2012, 9, 1)));
        });

    private static Panel Rewritten(Panel[] parts, Func<string, DateTime> cutoff, Draws draws) =>
        Economy.Join(Array.ConvertAll(parts, part => part.RewrittenAfter(cutoff, draws)));

    private static Dictionary<string, Aggregation> Rules(Panel[] parts, Draws draws) =>
        parts.SelectMany(part => part.Names).ToDictionary(name => name, _ => (Aggregation)draws.Between(0, 4));

    /// <summary>
    /// Fifteen years at five frequencies, with gaps, and with some codes left to the unit-root tests.
    /// </summary>
    private static Panel[] Parts(Draws draws)
    {
        double[][] monthly = [draws.Walk(180), draws.Walk(180), draws.Walk(180), draws.Walk(180)];
        double[] gdp = Economy.Quarters([.. monthly[0].Zip(monthly[1], (first, second) => first + second)]);
        for (int gaps = 0; gaps < 3; gaps++)
            monthly[2][draws.Between(150, 175)] = double.NaN;
        return
        [
            Panel.Create(Frequency.Quarterly, Economy.Start, ["GDP", "Q"], [gdp, draws.Walk(60)], [5, null]),
            Panel.Create(Frequency.Monthly, Economy.Start, ["A", "B", "C", "D"], monthly, [5, 6, null, 7]),
            Economy.Of(Frequency.Weekly, "W", draws.Walk(780), 2),
            Economy.Of(Frequency.Annual, "Y", draws.Walk(15), 5),
        ];
    }
}
