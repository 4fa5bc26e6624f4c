using Armar.Studies.Backtests;
using Armar.Studies.Forecasts;
using Armar.Studies.Inference;
using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Origins;

/// <summary>Draws data and options, rewrites all that came after a month, and requires the same results up to it.</summary>
[Trait("Category", "Slow")]
public class LookAheadPropertyTests
{
    private const int Months = 228;
    private const int Cutoff = 191;
    private const int FirstRelease = Cutoff - 8;

    private static readonly DateTime Start = new(2000, 1, 1);
    private static readonly string[] Names = ["Y", "A", "B", "C", "D"];
    private static readonly string[] Compared = ["target", "origin", "date", "method", "forecast", "lower", "upper"];

    [Fact]
    public void A_backtest_reads_nothing_after_an_origin() => Draws.ForAll(24, draws =>
        {
            bool isRealTime = draws.Between(0, 3) == 0;
            Dictionary<string, object> keys = RowKeys(draws, hasLags: !isRealTime);
            keys["first-origin"] = Label(FirstRelease);
            keys["last-origin"] = Label(Cutoff);
            keys["warm-up"] = Coin(draws);
            AssertBlind(draws, isRealTime, "Y", panel =>
                Rows(Backtest.Run(panel, new() { Targets = ["Y", "A"], Keys = keys }))
            );
        });

    [Fact]
    public void A_forecast_reads_nothing_after_its_origin() => Draws.ForAll(12, draws =>
        {
            Dictionary<string, object> keys = RowKeys(draws, hasLags: false);
            keys["origin"] = Label(Cutoff);
            AssertBlind(draws, false, "Y", panel => Rows(Forecast.Run(panel, new() { Targets = ["Y"], Keys = keys })));
        });

    [Fact]
    public void An_inference_reads_nothing_after_its_origin() => Draws.ForAll(6, draws =>
        {
            InferenceOptions options = new()
            {
                Targets = ["Y"],
                Origin = Label(Cutoff),
                Window = draws.Between(60, 120),
                AutoTransform = true,
                Seasonal = Coin(draws),
            };
            AssertBlind(draws, false, "Y", panel =>
                Armar
                    .Studies.Inference.Inference.Run(panel, options)
                    .Table("inference.csv")
                    .Select(row => Text(row, row.Columns))
            );
        });

    [Fact]
    public void A_nowcast_reads_nothing_after_its_month() => Draws.ForAll(16, draws =>
        {
            Dictionary<string, object> keys = Keys(draws, shortWindow: draws.Between(16, 22));
            keys["as-of"] = new[] { -2, 0 };
            keys["first-date"] = "2014-Q1";
            keys["last-date"] = "2015-Q4";
            keys["publication-lag"] = $"{draws.Between(0, 2)},Q=1";
            keys["warm-up"] = Coin(draws);
            AssertBlind(draws, false, "Q", panel => Rows(Nowcast.Run(panel, new() { Targets = ["Q"], Keys = keys })));
        });

    private static void AssertBlind(Draws draws, bool isRealTime, string target, Func<Panel, IEnumerable<string>> run)
    {
        double[][] monthly = [.. Names.Select((_, j) => Draw(draws, Months, startsLate: j > 1))];
        double[] quarterly = Draw(draws, Months / 3, startsLate: target == "Y" && Coin(draws));
        bool hasQuarters = target == "Q" || Coin(draws);

        string[] results = [.. run(Data(monthly, quarterly))];
        double[][] otherMonths = Array.ConvertAll(monthly, levels => Rewritten(levels, Cutoff + 1));
        string[] afterRewriting = [.. run(Data(otherMonths, Rewritten(quarterly, (Cutoff + 1) / 3)))];

        Assert.NotEmpty(results);
        Assert.Equal(results, afterRewriting);

        // A code or a bound chosen with this noise in view would be another. The first values can be outcomes in logs.
        double[] Rewritten(double[] levels, int from) =>
            [.. levels.Select((level, row) => row < from ? level : draws.Uniform(row < from + 5 ? 1 : -300, 500))];

        Panel Data(double[][] months, double[] quarters)
        {
            Panel Release(int last) =>
                Panel.Create(
                    Frequency.Monthly,
                    Start,
                    Names,
                    [
                        .. months.Select(levels =>
                            levels[..(last + 1)].Select((level, row) => row > last - 3 ? level + 0.1 : level).ToArray()
                        ),
                    ]
                );
            Panel main = isRealTime
                ? Panel.FromReleases([.. Enumerable.Range(FirstRelease, 14).Select(Release)])
                : Panel.Create(Frequency.Monthly, Start, Names, months);
            Panel other = Panel.Create(Frequency.Quarterly, Start, ["Q"], [quarters]);
            return hasQuarters ? Panel.Join([main, other], new ReadOptions { Wanted = [target] }) : main;
        }
    }

    /// <summary>A trending or a stationary series, perhaps with a season and gaps.</summary>
    private static double[] Draw(Draws draws, int length, bool startsLate)
    {
        bool trends = Coin(draws);
        double season = Coin(draws) ? 3 : 0;
        double trend = 100;
        double[] levels =
        [
            .. draws
                .Arma(length, 0.5)
                .Select((shock, t) => (trends ? trend += 0.3 + shock : trend + shock) + (season * (t % 4))),
        ];
        int cutoff = (Cutoff + 1) * length / Months;
        Array.Fill(levels, double.NaN, 0, startsLate ? draws.Between(cutoff / 2, cutoff * 4 / 5) : 0);
        for (int gap = draws.Between(0, 2); gap > 0; gap--)
            levels[draws.Between(1, startsLate ? length - 1 : cutoff - 12)] = double.NaN;
        return levels;
    }

    private static Dictionary<string, object> RowKeys(Draws draws, bool hasLags)
    {
        Dictionary<string, object> keys = Keys(draws, shortWindow: draws.Between(24, 40));
        keys["window"] = draws.Between(90, 130);
        keys["horizons"] = new[] { 1, draws.Between(2, 4) };
        keys["target-form"] = Coin(draws) ? "point" : "average";
        if (hasLags)
            keys["publication-lag"] = $"{draws.Between(0, 1)},C={draws.Between(0, 2)}";
        return keys;
    }

    private static Dictionary<string, object> Keys(Draws draws, int shortWindow) =>
        new()
        {
            ["methods"] = new[] { "auto", $"short=ridge(window={shortWindow})", "lasso-y", "weighted:auto+short" },
            ["transform"] = "auto",
            ["y-lags"] = 2,
            ["x-lags"] = 0,
            ["expanding"] = Coin(draws),
            ["seasonal"] = Coin(draws),
            ["max-gap"] = draws.Between(1, 3),
            ["error-window"] = 24,
            ["aggregate"] = new[] { "growth", "average", "umidas" }[draws.Between(0, 2)],
            ["outliers"] = Coin(draws) ? "2013-02" : "2016-01..2016-04",
        };

    private static bool Coin(Draws draws) => draws.Between(0, 1) == 1;

    private static string Label(int month) => $"{Start.AddMonths(month):yyyy-MM}";

    private static IEnumerable<string> Rows(StudyResult result) =>
        result.Table("forecasts.csv").Select(row => Text(row, Compared));

    private static string Text(ResultRow row, IEnumerable<string> columns) =>
        string.Join(',', columns.Select(row.Text));
}
