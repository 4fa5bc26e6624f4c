using System.Globalization;
using Armar.Studies.Backtests;
using Armar.Studies.Panels;
using MathNet.Numerics.Statistics;

namespace Armar.Studies.Tests.Backtests;

/// <summary>FRED-MD against results from R.</summary>
[Trait("Category", "Slow")]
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

    private static readonly Lazy<Dictionary<(string Origin, string Series), double>> OurBics = new(() =>
    {
        using var folder = new ScratchFolder();
        Ours.Value.Save(folder.Root);
        return Rows(folder["filters.csv"]).ToDictionary(row => (row[0], row[1]), Bic);
    });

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

    // Some filters differ, mostly where ours has the better BIC, so single forecasts do too.
    [SharedTheory]
    [InlineData(1)]
    [InlineData(12)]
    [InlineData(24)]
    public void The_filtered_LASSO_follows_the_reference(int horizon)
    {
        Dictionary<string, double> ours = Ours
            .Value.Forecasts.Where(row => row.Method == "armar-lasso" && row.Horizon == horizon)
            .ToDictionary(row => row.Origin, row => row.Forecast);
        string[][] reference =
        [
            .. Rows(Repository.Shared("reference/fredmd-cpi-forecasts.csv"))
                .Where(row => row[4] == "armar-lasso" && Number(row[1]) == horizon),
        ];
        double ourRmsfe = reference.Select(row => ours[row[2]] - Number(row[6])).RootMeanSquare();
        double theirRmsfe = reference.Select(row => Number(row[5]) - Number(row[6])).RootMeanSquare();
        double medianGap = reference.Select(row => Math.Abs(ours[row[2]] - Number(row[5]))).Median();

        Assert.Equal(reference.Length, ours.Count);
        Assert.InRange(ourRmsfe / theirRmsfe, 0.97, 1.03);
        Assert.InRange(medianGap / theirRmsfe, 0, 0.01);
    }

    // From its first start, each of these fits stops at an MA root on the unit circle. The BICs are auto.arima's.
    [SharedTheory]
    [InlineData("2009-03", "PERMITS", -283.3)]
    [InlineData("2009-04", "PERMIT", -253.8)]
    [InlineData("2009-05", "PERMITW", -192.6)]
    public void A_filter_finds_the_admissible_maximum_beside_a_unit_root(string origin, string series, double bic) =>
        Assert.InRange(OurBics.Value[(origin, series)], double.MinValue, bic + 0.1);

    [SharedFact]
    public void Filters_reach_Rs_BIC_for_95_percent_of_series() =>
        Assert.InRange(
            Rows(Repository.Shared("reference/fredmd-filters.csv"))
                .Average(row => OurBics.Value[(row[0], row[1])] <= Bic(row) + 0.5 ? 1 : 0),
            0.95,
            1
        );

    private static double Bic(string[] row) =>
        (-2 * Number(row[4])) + ((Number(row[2]) + Number(row[3]) + 1) * Math.Log(132));

    private static IEnumerable<string[]> Rows(string path) =>
        File.ReadLines(path).Skip(1).Select(line => line.Split(','));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
