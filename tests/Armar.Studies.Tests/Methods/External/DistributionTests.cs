using Armar.Studies.Backtests;
using Armar.Studies.Methods;
using Armar.Studies.Runs;
using Armar.Studies.Tests.Forecasts;

namespace Armar.Studies.Tests.Methods.External;

public class DistributionTests : ScriptTests
{
    [Fact]
    public void The_score_of_normal_quantiles_is_near_the_closed_form()
    {
        var normal = new MathNet.Numerics.Distributions.Normal();
        var distribution = new Distribution(
            Distribution.Grid,
            Array.ConvertAll(Distribution.Grid, normal.InverseCumulativeDistribution)
        );

        foreach (double z in new[] { 0, 0.7, -2 })
        {
            double exact =
                (z * ((2 * normal.CumulativeDistribution(z)) - 1)) + (2 * normal.Density(z)) - (1 / Math.Sqrt(Math.PI));
            Assert.Equal(exact, distribution.Crps(z), 0.01 * exact);
        }
    }

    [PythonAndRFact]
    [Trait("Category", "Slow")]
    public void Quantiles_and_draws_give_every_interval_within_their_reach()
    {
        string[] methods =
        [
            $"pq={Script("q.py", "def forecast(X, y, x_new): return {'forecast': 0, 'quantiles': {.9: 40, .1: -40}}")}",
            $"pd={Script("d.py", "def forecast(X, y, x_new): return {'forecast': 0, 'draws': range(-50, 51)}")}",
            $"rq={Script("q.R", "forecast <- function(X, y, x_new) list(forecast = 0, quantiles = quantile(-50:50, c(.1, .9)))")}",
            $"rd={Script("d.R", "forecast <- function(X, y, x_new) list(forecast = 0, draws = -50:50)")}",
        ];

        BacktestResult result = Backtest.Run(
            Panel,
            Options with
            {
                Methods = methods,
                Level = 80,
                FurtherLevels = [50, 90],
                Quantiles = [0.33],
            }
        );

        ResultRow[] rows = [.. result.Table("forecasts.csv").Where(row => row.Text("method") != "ar")];
        Assert.Equal(32, rows.Length);
        Assert.All(rows, row =>
        {
            Assert.Equal(-40, row.Number("lower").Value, 9);
            Assert.Equal(25, row.Number("upper_50").Value, 9);
            Assert.Equal(row.Text("method").EndsWith('d') ? 45 : -1, row.Number("upper_90") ?? -1, 9);
        });
        Assert.All(
            result.Table("quantiles.csv").With("measure", "forecast").Where(row => row.Text("method") != "ar"),
            row => Assert.Equal(-17, row.Number("value").Value, 9)
        );

        // The deciles are -40, -30 and so on, and an outcome of size under 10 loses (40 + |y| / 2) / 9.
        double[] outcomes = [.. rows.Select(row => row.Number("actual").Value)];
        Assert.All(outcomes, outcome => Assert.InRange(outcome, -10, 10));
        Assert.All(result.Coverage.Where(row => row.Method != "ar"), row =>
            Assert.Equal(outcomes.Average(y => 40 + (Math.Abs(y) / 2)) / 9, row.Pinball.Value, 9)
        );
    }

    [PythonTheory]
    [Trait("Category", "Slow")]
    [InlineData("'quantiles': {.1: 1, .9: 0}", "quantiles do not rise")]
    [InlineData("'quantiles': {10: 0, 90: 1}", "between 0 and 1")]
    [InlineData("'draws': [1, 2, 3]", "20 or more")]
    [InlineData("'draws': [float('nan')] * 30", "finite")]
    public void A_distribution_that_is_none_fails_the_fit(string entry, string reason)
    {
        BacktestResult result = Run(Script("m.py", $"def forecast(X, y, x_new): return {{'forecast': 0, {entry}}}"));

        Assert.Contains(reason, result.Table("failures.csv").First().Text("reason"), StringComparison.Ordinal);
    }
}
