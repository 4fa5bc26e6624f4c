using System.Globalization;
using Armar.Studies.Backtests;
using Armar.Studies.Comparisons;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Evaluation;

/// <summary>The same forecasts get the same results, however they were made and whoever evaluates them.</summary>
public sealed class OneRoadTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void A_backtest_and_a_comparison_of_its_folder_agree() => Draws.ForAll(8, draws =>
        {
            int gap = draws.Between(70, 140);
            Panel panel = Samples
                .Monthly(Samples.Persistent(2, 170, gap))
                .Changed((_, row, level) => row == gap ? double.NaN : level);
            using var folder = new ScratchFolder();
            BacktestResult backtest = Backtest.Run(
                panel,
                new BacktestOptions
                {
                    Targets = ["Y"],
                    Horizons = [draws.Between(1, 2), draws.Between(3, 7)],
                    Methods = ["ar", "ar-full", "rw", "lasso-y"],
                    Window = 48,
                    YLags = 3,
                    OriginStep = draws.Between(1, 3),
                    PublicationLags = new Dictionary<string, int> { ["Y"] = draws.Between(0, 2) },
                    Transforms = new Dictionary<string, int> { ["Y"] = draws.Between(1, 3) },
                }
            );
            backtest.WriteReport(folder.Root);

            ComparisonResult comparison = Comparison.Run([folder.Root]);

            Assert.Contains(backtest.Tests, row => row.Test == "cw");
            Assert.Equal(backtest.Tests, comparison.Tests);
            Assert.Equal(backtest.Accuracy, comparison.Accuracy);
            Assert.Equal(backtest.Benchmarks, comparison.Benchmarks);
            Assert.Equal(backtest.Conclusion, comparison.Conclusion.SkipLast(1));
            Assert.StartsWith(
                "The quantity scored is, for Y, its ",
                comparison.Conclusion[^1],
                StringComparison.Ordinal
            );
            Assert.Equal(
                backtest.Coverage.Select(row => (row.Coverage, row.PValue)),
                comparison.Coverage.Select(row => (row.Coverage, row.PValue))
            );
        });

    [SharedFact]
    [Trait("Category", "Slow")]
    public void A_publication_lag_overlaps_as_a_longer_horizon_does()
    {
        Panel panel = Panel.Read(Repository.Shared("data/fredmd_2019-10.csv"));
        var ahead = new BacktestOptions
        {
            Targets = ["BAAFFM"],
            Methods = ["ar", "ar-full"],
            Horizons = [3],
            FirstOrigin = "2000-01",
            LastOrigin = "2015-01",
        };
        BacktestOptions late = ahead with
        {
            Horizons = [1],
            FirstOrigin = "2000-03",
            LastOrigin = "2015-03",
            PublicationLags = new Dictionary<string, int> { ["BAAFFM"] = 2 },
        };

        BacktestResult first = Backtest.Run(panel, ahead);
        BacktestResult second = Backtest.Run(panel, late);

        Assert.Equal(first.Tests, second.Tests.Select(row => row with { Horizon = 3 }));
        Assert.Equal(first.Coverage, second.Coverage.Select(row => row with { Horizon = 3 }));
        Assert.Equal(0.246, second.Tests.Single(row => row is { Test: "dm", Method: "ar-full" }).PValue.Value, 3);
        Assert.Equal(("2000-03", "2000-01"), (second.Forecasts[0].Origin, second.Forecasts[0].KnownThrough));
    }

    [SharedFact]
    [Trait("Category", "Slow")]
    public void The_answer_says_when_a_naive_benchmark_beats_the_best_method()
    {
        BacktestResult result = Backtest.Run(
            Panel.Read(Repository.Shared("data/fredmd_2026-03.csv")),
            new BacktestOptions
            {
                Targets = ["CPIAUCSL"],
                Horizons = [12],
                Methods = ["ar"],
                FirstOrigin = "2000-01",
            }
        );
        Dictionary<string, double> scores = result.Benchmarks.ToDictionary(
            row => row.Benchmark,
            row => row.Rmsfe.Value
        );

        Assert.Equal(2.07, scores["year-mean"], 2);
        Assert.Equal(1.79, scores["window-mean"], 2);
        Assert.Contains(
            "But the naive benchmark window-mean did better (1.79 against 2.28)",
            result.Conclusion[0],
            StringComparison.Ordinal
        );
        Assert.Equal("ar", Assert.Single(result.Accuracy).Method);
    }

    [Fact]
    public void What_best_picked_is_a_table_of_the_members_whose_forecasts_it_gave()
    {
        BacktestResult result = Backtest.Run(
            Samples.Monthly(Samples.Persistent(1, 120)),
            new BacktestOptions
            {
                Targets = ["Y"],
                Horizons = [2],
                Window = 48,
                Methods = ["best:rw+ses+ar"],
            }
        );
        Dictionary<(string, string), double> forecasts = result.Forecasts.ToDictionary(
            row => (row.Origin, row.Method),
            row => row.Forecast
        );

        Assert.Equal(result.Accuracy[0].Forecasts, result.Table("picks.csv").Count());
        Assert.Equal("rw", result.Picks[0].Picked);
        Assert.Contains(result.Picks, pick => pick.Picked != "rw");
        Assert.All(result.Picks, pick =>
            Assert.Equal(forecasts[(pick.Origin, pick.Picked)], forecasts[(pick.Origin, pick.Method)])
        );
    }

    [Fact]
    public void Nesting_is_declared_and_a_name_does_not_decide_it()
    {
        BacktestResult result = Backtest.Run(
            Samples.Monthly(Samples.Persistent(2, 100)),
            new BacktestOptions
            {
                Targets = ["Y"],
                Horizons = [1],
                Window = 48,
                Methods = ["mine=lasso-y", "rw"],
                CustomMethods = [new("armar-lasso", data => data.Outcomes.Average())],
            }
        );

        Assert.Equal("mine", Assert.Single(result.Tests, row => row.Test == "cw").Method);
    }

    [PythonFact]
    [Trait("Category", "Slow")]
    public void Python_finds_every_statistic_of_a_backtest_with_a_publication_lag_and_a_gap()
    {
        int gap = Samples.Example.Timeline.Find("2009-06").Value;
        Panel panel = Samples.Example.Changed(
            (name, row, level) => name == "INDPRO" && row - gap is 0 or 1 ? double.NaN : level
        );
        Backtest
            .Run(
                panel,
                new BacktestOptions
                {
                    Targets = ["INDPRO"],
                    Horizons = [1, 4],
                    Methods = ["ar", "ar-full", "rw", "diffusion-index"],
                    FirstOrigin = "2004-01",
                    PublicationLags = new Dictionary<string, int> { ["INDPRO"] = 1 },
                    Evaluation = new() { McsDraws = 40_000 },
                }
            )
            .Save(_folder.Root);
        double[] levels = panel.Series.Single(series => series.Name == "INDPRO").Dense();
        File.WriteAllLines(
            _folder["levels.csv"],
            levels.Select(
                (level, row) => string.Create(CultureInfo.InvariantCulture, $"{panel.Timeline.Label(row)},{level}")
            )
        );

        string output = Programs.Run(Programs.Python, Repository.File("tests/fixtures/recompute.py"), _folder.Root);

        Assert.Matches(@"^\d{4,} figures agree", output);
    }

    public void Dispose() => _folder.Dispose();
}
