using System.Globalization;
using Armar.Studies.Backtests;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Backtests;

/// <summary>FRED-MD against results from R.</summary>
public class ReferenceTests
{
    private static readonly Lazy<BacktestResult> Ours = new(() =>
        Backtest.Run(
            Panel.Read(Repository.Shared("data/fredmd_2019-10.csv")),
            new BacktestOptions
            {
                Targets = ["CPIAUCSL"],
                Horizons = [1, 12, 24],
                FirstOrigin = "2007-01",
                LastOrigin = "2018-11",
            }
        )
    );

    [SharedTheory]
    [InlineData("ar", 1e-8, 1)]
    [InlineData("lasso-y", 1e-3, 0.95)]
    [InlineData("gls-lasso", 1e-3, 0.95)]
    [InlineData("ardl-lasso", 1e-3, 0.95)]
    [InlineData("farm-select", 1e-3, 0.95)]
    public void Forecasts_agree_with_the_reference(string method, double tolerance, double share)
    {
        string[][] reference =
        [
            .. Rows(Repository.Shared("reference/fredmd-cpi-forecasts.csv")).Where(row => row[4] == method),
        ];
        Dictionary<(string, string, string), ForecastRow> ours = Ours
            .Value.Forecasts.Where(row => row.Method == method)
            .ToDictionary(row => ($"{row.Horizon}", row.Origin, row.Date));

        Assert.Equal(reference.Length, ours.Count);
        Assert.All(reference, row => Assert.Equal(Number(row[6]), ours[(row[1], row[2], row[3])].Actual, 1e-8));
        Assert.InRange(
            reference.Average(row =>
                Math.Abs(ours[(row[1], row[2], row[3])].Forecast - Number(row[5])) <= tolerance ? 1 : 0
            ),
            share,
            1
        );
    }

    // From GLMNET_TOLERANCE=1e-13 Rscript benchmarks/peers/backtest.R FILE 1,12,24 1. The reference's own armar-lasso
    // forecasts come from a search that allows a mean, unlike its filters: see "Agreement with R" in docs/methods.md.
    [SharedTheory]
    [InlineData(1, 3.334382)]
    [InlineData(12, 2.290120)]
    [InlineData(24, 2.092833)]
    public void The_filtered_LASSOs_RMSFE_is_within_5_percent_of_Rs_on_the_same_definition(int horizon, double rmsfe) =>
        Assert.InRange(
            Ours.Value.Accuracy.Single(row => row.Method == "armar-lasso" && row.Horizon == horizon).Rmsfe.Value
                / rmsfe,
            0.95,
            1.05
        );

    [SharedFact]
    public void Filters_reach_Rs_BIC_for_95_percent_of_series()
    {
        using var folder = new ScratchFolder();
        Ours.Value.Save(folder.Root);
        Dictionary<(string, string), double> ours = Rows(folder["filters.csv"])
            .ToDictionary(row => (row[0], row[1]), Bic);

        Assert.InRange(
            Rows(Repository.Shared("reference/fredmd-filters.csv"))
                .Average(row => ours[(row[0], row[1])] <= Bic(row) + 0.5 ? 1 : 0),
            0.95,
            1
        );

        static double Bic(string[] row) =>
            (-2 * Number(row[4])) + ((Number(row[2]) + Number(row[3]) + 1) * Math.Log(132));
    }

    private static IEnumerable<string[]> Rows(string path) =>
        File.ReadLines(path).Skip(1).Select(line => line.Split(','));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
