using Armar.Studies.Backtests;
using Armar.Studies.Catalog;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Backtests;

public class RealTimeTests
{
    private const int FirstEnd = 59,
        Count = 30;

    private static readonly BacktestOptions Options = new()
    {
        Targets = ["Y"],
        Horizons = [1],
        Window = 48,
        YLags = 3,
        Methods = ["ar", "lasso-y", "auto", "weighted"],
    };
    private static readonly double[][] Truth =
    [
        .. Samples
            .Persistent(4, FirstEnd + Count)
            .Select(series => series.Select((value, t) => Math.Exp((0.01 * t) + (0.01 * value))).ToArray()),
    ];

    [Fact]
    public void Each_origin_forecasts_as_its_own_release_would()
    {
        BacktestResult result = Backtest.Run(Panel.FromReleases([.. Releases().Reverse()]), Options);

        foreach (int k in new[] { 0, 7, 15, 28 })
        {
            Panel release = Release(k);
            string origin = release.Timeline.Label(release.Length - 1);
            Panel padded = Monthly(
                release.Names,
                [.. release.Series.Select(series => series.Dense().Append(1).ToArray())]
            );
            Assert.Equal(
                Backtest
                    .Run(padded, Options with { FirstOrigin = origin })
                    .Forecasts.Where(row => row.Method != "weighted")
                    .Select(row => row.Forecast),
                result
                    .Forecasts.Where(row => row.Origin == origin && row.Method != "weighted")
                    .Select(row => row.Forecast)
            );
        }
    }

    [Theory]
    [InlineData(OutcomeRelease.First)]
    [InlineData(OutcomeRelease.Latest)]
    public void Outcomes_are_growth_within_one_release_whatever_its_base(OutcomeRelease outcomes)
    {
        BacktestResult result = Backtest.Run(Panel.FromReleases(Releases()), Options with { Outcomes = outcomes });

        Assert.All(result.Forecasts.Where(row => row.Method == "ar").Select((row, k) => (row.Actual, k)), pair =>
        {
            double[] levels = Release(outcomes == OutcomeRelease.First ? pair.k + 1 : Count - 1).Series[0].Dense();
            Assert.Equal(1200 * Math.Log(levels[FirstEnd + pair.k + 1] / levels[FirstEnd + pair.k]), pair.Actual, 1e-9);
        });
        Assert.Equal(Count - 1, result.Accuracy[0].Forecasts);
    }

    [Theory]
    [InlineData(OutcomeRelease.First)]
    [InlineData(OutcomeRelease.Latest)]
    public void A_change_in_growth_is_counted_from_the_growth_that_the_origin_knew(OutcomeRelease outcomes)
    {
        BacktestOptions options = Options with
        {
            Methods = ["ar"],
            Horizons = [3],
            Outcomes = outcomes,
            Transforms = new Dictionary<string, int> { ["Y"] = 6 },
        };

        BacktestResult result = Backtest.Run(Panel.FromReleases(Releases()), options);

        Assert.Equal(Count - 3, result.Accuracy[0].Forecasts);
        Assert.All(result.Forecasts.Select((row, k) => (row.Actual, k)), pair =>
        {
            int origin = FirstEnd + pair.k;
            double[] known = Release(pair.k).Series[0].Dense();
            double[] later = Release(outcomes == OutcomeRelease.First ? pair.k + 3 : Count - 1).Series[0].Dense();
            double growth = 400 * Math.Log(later[origin + 3] / later[origin]);
            Assert.Equal(growth - (1200 * Math.Log(known[origin] / known[origin - 1])), pair.Actual, 1e-9);
        });
    }

    [Fact]
    public void Later_releases_change_no_forecast_weight_or_interval()
    {
        BacktestOptions options = Options with
        {
            Outcomes = OutcomeRelease.Latest,
            LastOrigin = Release(25).Timeline.Label(FirstEnd + 25),
        };
        var draws = new Draws(2);
        ForecastRow[] Run(IEnumerable<Panel> releases) =>
            [
                .. Backtest
                    .Run(Panel.FromReleases([.. releases]), options)
                    .Forecasts.Select(row => row with { Actual = 0 }),
            ];

        ForecastRow[] real = Run(Releases());

        Assert.NotNull(real[^1].Upper);
        Assert.Equal(
            real,
            Run(Releases().Select((release, k) => k > 25 ? release.Changed((_, _, _) => draws.Uniform(1, 9)) : release))
        );
    }

    [Fact]
    public void A_stored_study_gives_the_same_results_and_is_smaller_than_its_releases()
    {
        Panel panel = Panel.FromReleases(Releases());
        var study = new BacktestStudy(Options.ToSettings(), panel, [.. panel.Names.Select(_ => "")]);
        IStudy reopened = StudyKinds.Open(study.Definition.ToBytes());

        Assert.Equal(study.Definition.ToBytes(), reopened.Definition.ToBytes());
        Assert.All(study.Plan(), unit => Assert.Equal(study.Compute(unit), reopened.Compute(unit)));
        Assert.InRange(
            study.Definition.Data.Length,
            0,
            Releases().Sum(release => release.Length * release.Names.Count * sizeof(double)) / 3
        );
    }

    [Fact]
    public void A_missing_release_is_skipped_and_a_target_published_late_is_still_forecast()
    {
        IEnumerable<Panel> late = Releases()
            .Where((_, k) => k != 4)
            .Select(release =>
                release.Changed((name, row, level) => name == "Y" && row == release.Length - 1 ? double.NaN : level)
            );

        string[] origins =
        [
            .. Backtest.Run(Panel.FromReleases([.. late]), Options).Forecasts.Select(row => row.Origin).Distinct(),
        ];

        Assert.Equal(
            Enumerable.Range(0, Count - 2).Where(k => k != 4).Select(k => Release(k).Timeline.Label(FirstEnd + k)),
            origins
        );
    }

    [Fact]
    public void A_rebased_target_that_is_not_in_growth_draws_a_warning() =>
        Backtest
            .Run(
                Panel.FromReleases(Releases()),
                Options with
                {
                    Transforms = new Dictionary<string, int> { ["Y"] = 2 },
                }
            )
            .AssertWarns("units-changed", "Y");

    [Fact]
    public void An_excluded_series_lag_costs_no_origin()
    {
        BacktestOptions options = Options with { Exclude = ["X1"] };

        Assert.Equal(
            Backtest.Run(Release(29), options).Forecasts,
            Backtest
                .Run(Release(29), options with { PublicationLags = new Dictionary<string, int> { ["X1"] = 20 } })
                .Forecasts
        );
    }

    [Fact]
    public void What_is_not_one_data_sets_history_is_refused()
    {
        Panel quarterly = Panel.Create(Frequency.Quarterly, new DateTime(2000, 1, 1), ["Y"], [Truth[0]]);
        using var empty = new ScratchFolder();

        Assert.Contains(
            "differ in frequency",
            Assert.Throws<InputException>(() => Panel.FromReleases([Release(0), quarterly])).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "fewer than two data files",
            Assert.Throws<InputException>(() => Panel.Read(empty.Root)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "folder",
            Assert
                .Throws<InputException>(() =>
                    Backtest.Run(Release(29), Options with { Outcomes = OutcomeRelease.Latest })
                )
                .Message,
            StringComparison.Ordinal
        );
    }

    [SharedFact]
    [Trait("Category", "Slow")]
    public void The_published_vintages_serve_the_month_before_their_names()
    {
        BacktestResult result = Backtest.Run(
            Panel.Read(Repository.Shared("data/vintages")),
            new BacktestOptions { Targets = ["INDPRO"], Methods = ["ar"] }
        );

        Assert.Equal(
            ["2017-12", "2018-01", "2018-02", "2018-03", "2018-04"],
            result.Forecasts.Select(row => row.Origin)
        );
    }

    private static Panel[] Releases() => [.. Enumerable.Range(0, Count).Select(Release)];

    /// <summary>Its last two values are provisional. X2 vanishes, X3 appears, and Y is rebased.</summary>
    private static Panel Release(int k)
    {
        var draws = new Draws(100 + k);
        int[] present = [0, 1, .. k < 12 ? new[] { 2 } : [], .. k >= 5 ? new[] { 3 } : []];
        return Monthly(
            [.. present.Select(j => j == 0 ? "Y" : $"X{j}")],
            [
                .. present.Select(j =>
                    Truth[j]
                        [..(FirstEnd + k + 1)]
                        .Select(
                            (level, t) =>
                                level
                                * (j == 0 && k >= 10 ? 100 : 1)
                                * (t > FirstEnd + k - 2 ? 1 + (0.002 * draws.Normal()) : 1)
                        )
                        .ToArray()
                ),
            ]
        );
    }

    private static Panel Monthly(IReadOnlyList<string> names, double[][] levels) =>
        Panel.Create(Frequency.Monthly, new DateTime(2000, 1, 1), names, levels, [.. names.Select(_ => (int?)5)]);
}
