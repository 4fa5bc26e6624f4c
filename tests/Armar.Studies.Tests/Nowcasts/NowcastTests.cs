using Armar.Studies.Backtests;
using Armar.Studies.Nowcasts;
using Armar.Studies.Origins;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Nowcasts;

public class NowcastTests
{
    private static readonly double[] A = new Draws(1).Walk(240);
    private static readonly double[] B = new Draws(2).Walk(240);
    private static readonly double[] Gdp = Economy.Quarters([.. A.Zip(B, (first, second) => first + second)]);

    [Theory]
    [InlineData(228, 75, "2019-01", "2018-Q4:1 2019-Q1:-2 2019-Q2:-5")]
    [InlineData(228, 76, "2019-01", "2019-Q1:-2 2019-Q2:-5")]
    [InlineData(230, 76, "2019-03", "2019-Q1:0 2019-Q2:-3")]
    [InlineData(230, 80, "2019-03", "2019-Q1:0 2019-Q2:-3")]
    public void The_ragged_edge_gives_the_dates(int months, int quarters, string origin, string dates)
    {
        NowcastRow[] rows = Nowcast.Run(Release(months, quarters), Economy.Options).By("auto");

        Assert.Equal(dates, string.Join(' ', rows.Select(row => $"{row.Date}:{row.AsOf}")));
        Assert.All(rows, row =>
            Assert.True(row.Origin == origin && row.Lower < row.Forecast && row.Forecast < row.Upper)
        );
    }

    [Fact]
    public void Lags_are_counted_for_all_files_from_the_month_after_the_latest_monthly_value()
    {
        NowcastResult result = Nowcast.Run(Release(230, 76), Economy.Options);

        Assert.Equal(
            ["GDP 3", "A 1", "B 2"],
            result.Table("codes.csv").Select(row => $"{row.Text("series")} {row.Text("publication_lag")}")
        );
    }

    [Fact]
    public void A_survey_with_no_lag_dates_the_nowcast_in_its_own_month()
    {
        NowcastOptions options = Economy.Options with { PublicationLags = new Dictionary<string, int> { ["A"] = 0 } };

        NowcastResult result = Nowcast.Run(Release(231, 76), options);

        Assert.Equal(
            ["2019-03 2019-Q1 0", "2019-03 2019-Q2 -3"],
            result.By("auto").Select(row => $"{row.Origin} {row.Date} {row.AsOf}")
        );
        Assert.Equal(["3", "0", "1"], result.Table("codes.csv").Select(row => row.Text("publication_lag")));
        NowcastRow before = Nowcast.Run(Release(230, 75), options).By("auto").Single(row => row.Date == "2019-Q1");
        Assert.Equal(before.Forecast, result.News[0].Impact);
    }

    [Fact]
    public void A_year_stands_for_its_first_quarter_or_its_last()
    {
        NowcastRow[] rows = Nowcast.Run(Release(240, 80), Scoring("2015", 0) with { LastDate = "2016" }).By("auto");

        Assert.Equal(("2015-Q1", "2016-Q4"), (rows[0].Date, rows[^1].Date));
    }

    [Fact]
    public void A_rows_weight_halves_with_age_and_falls_to_nothing_far_from_the_median()
    {
        // The median is 0, and the quartiles are -1 and 1.
        double[] outcomes = [21, -12, -1, -1, 0, 0, 0, 1, 6];

        double[] weights = BridgeRidge.RowWeights(outcomes, halfLife: 1);

        double[] shares = [.. weights.Select((weight, t) => Math.Round(weight / weights[^1] * (1 << (8 - t)), 9))];
        Assert.Equal([0, 0.25, 1, 1, 1, 1, 1, 1, 1], shares);
    }

    [Fact]
    public void Todays_nowcast_and_interval_are_those_that_scoring_gives_later()
    {
        NowcastRow today = Nowcast.Run(Release(230, 76), Economy.Options).By("auto")[0];

        NowcastResult scored = Nowcast.Run(
            Release(240, 80),
            Scoring("2019-Q1", 0) with
            {
                PublicationLags = new Dictionary<string, int>
                {
                    ["GDP"] = 3,
                    ["A"] = 1,
                    ["B"] = 2,
                },
                Keys = new Dictionary<string, object> { ["warm-up"] = true },
            }
        );

        Assert.Equal(today, scored.By("auto")[0] with { Actual = null });
        Assert.Equal(400 * Math.Log(Gdp[76] / Gdp[75]), scored.By("auto")[0].Actual.Value, 9);
    }

    [Fact]
    public void A_quarter_that_is_the_mean_of_its_months_is_nowcast_exactly_once_they_are_out()
    {
        Panel panel = Economy.Join(
            Economy.Of(Frequency.Quarterly, "GDP", Economy.Quarters(A), 2),
            Economy.Of(Frequency.Monthly, "A", A, 2)
        );

        NowcastResult result = Nowcast.Run(
            panel,
            Scoring("2015-Q1", -1, 0, 1) with
            {
                PublicationLags = new Dictionary<string, int> { ["GDP"] = 2 },
                Methods = ["copy", "auto"],
                OwnMethods = [new CustomMethod("copy", data => data.Predictors[0][^1])],
            }
        );

        double Error(int asOf) => result.AccuracyAt(asOf).Single(row => row.Method == "copy").Rmsfe.Value;
        Assert.InRange(Error(1), 0, 1e-10);
        Assert.InRange(Error(0), 0.01, Error(-1));
        Assert.InRange(result.AccuracyAt(1).Single(row => row.Method == "auto").RelativeRmsfe.Value, 0, 0.01);
    }

    [Fact]
    public void Each_past_nowcast_from_releases_is_the_one_that_its_release_gave()
    {
        using var folder = new ScratchFolder();
        foreach (int months in Enumerable.Range(228, 6))
            folder.Write($"{months}.csv", MixedFile(months));
        var wanted = new ReadOptions { Wanted = ["GDP"] };

        NowcastRow[] scored = Nowcast
            .Run(Panel.ReadAll([folder.Root], wanted), Economy.Options with { AsOf = [-2, -1, 0, 1] })
            .By("auto");

        Assert.Equal(["2019-01", "2019-01", "2019-02", "2019-03", "2019-04"], scored.Select(row => row.Origin).Order());
        foreach (NowcastRow row in scored)
        {
            int months = 227 + int.Parse(row.Origin[^2..], System.Globalization.CultureInfo.InvariantCulture);
            NowcastResult live = Nowcast.Run(Panel.ReadAll([folder[$"{months}.csv"]], wanted), Economy.Options);
            Assert.Equal(live.By("auto").Single(one => one.Date == row.Date).Forecast, row.Forecast);
        }

        double firstPrint = 400 * Math.Log(Revised(Gdp[76], 76, 232) / Revised(Gdp[75], 75, 232));
        Assert.Equal(firstPrint, scored.First(row => row.Date == "2019-Q1").Actual.Value, 9);
    }

    [Theory]
    [InlineData("auto", Aggregation.Growth)]
    [InlineData("auto", Aggregation.Average)]
    [InlineData("armar-lasso(max-p=1,max-q=1)", Aggregation.Umidas)]
    [InlineData("mean:auto+ridge", Aggregation.Growth)]
    public void The_parts_of_a_change_add_up_and_fall_to_the_series_that_changed(string method, Aggregation rule)
    {
        NowcastOptions options = Economy.Options with { Methods = [method], Aggregate = rule, Window = 40 };
        Panel earlier = Release(229, 76, a => [.. a[..^1], a[^1] * 1.02], bMonths: 229);

        NowcastResult result = Nowcast.Run(Release(230, 76), options with { Since = earlier });

        NewsRow[] parts = [.. result.News.Where(row => row.Date == "2019-Q1")];
        Assert.Equal(
            ["earlier-nowcast ", "new-values A", "revisions A", "refitting "],
            parts.Select(row => $"{row.Part} {row.Series}")
        );
        Assert.Equal(Nowcast.Run(earlier, options).By(method)[0].Forecast, parts[0].Impact);
        Assert.Equal(result.By(method)[0].Forecast, parts.Sum(row => row.Impact), 9);
    }

    [Fact]
    public void A_revision_that_no_training_row_holds_is_the_whole_change()
    {
        Panel earlier = Release(230, 76, a => [.. a[..^1], a[^1] * 0.99]);

        // The filled edge is fitted on every month, so only the first of auto's two regressions has such values.
        NowcastOptions options = Economy.Options with { Methods = ["auto(auto-version=2)"], Since = earlier };

        NewsRow[] parts = [.. Nowcast.Run(Release(230, 76), options).News.Where(row => row.Date == "2019-Q1")];

        Assert.Equal(["earlier-nowcast", "revisions", "refitting"], parts.Select(row => row.Part));
        Assert.InRange(parts[1].Impact, 0.1, 4);
        Assert.Equal(0, parts[2].Impact, 9);
    }

    [Fact]
    public void The_change_in_a_method_that_is_not_linear_is_not_split()
    {
        NowcastResult result = Nowcast.Run(
            Release(230, 76),
            Economy.Options with
            {
                Methods = ["kernel-ridge(shrinkage=1)"],
                Window = 40,
            }
        );

        Assert.Empty(result.News);
        Assert.Single(result.Warned("no-news")).Saying("not linear");
    }

    [Theory]
    [InlineData("as-of", "3", "already published as of +3")]
    [InlineData("as-of", "2019-03", "is a date, and an as-of counts months")]
    [InlineData("first-date", "2010-Q1", "Add --as-of")]
    [InlineData("aggregate", "mean", "Choose from growth")]
    [InlineData("window", "10", "Use a window of at least")]
    public void Bad_settings_are_refused_with_the_cure(string key, string value, string cure)
    {
        NowcastOptions options = Economy.Options with { Keys = new Dictionary<string, object> { [key] = value } };

        Assert.Contains(cure, Assert.Throws<InputException>(() => Nowcast.Run(Release(230, 76), options)).Message);
    }

    [SharedFact]
    [Trait("Category", "Slow")]
    public void On_FRED_the_error_falls_through_the_quarter_to_three_quarters_of_the_benchmarks()
    {
        Panel panel = Panel.ReadAll([
            Repository.Shared("data/fredmd_2026-03.csv"),
            Repository.Shared("data/fredqd_2026-02.csv"),
        ]);

        NowcastResult result = Nowcast.Run(
            panel,
            Scoring("2000-Q1", -2, -1, 0) with
            {
                Targets = ["GDPC1"],
                LastDate = "2019-Q4",
            }
        );

        AccuracyRow[] auto =
        [
            .. Enumerable.Range(-2, 3).Select(asOf => result.AccuracyAt(asOf).Single(row => row.Method == "auto")),
        ];
        Assert.Equal(auto.OrderByDescending(row => row.Rmsfe), auto);
        Assert.InRange(auto[^1].RelativeRmsfe.Value, 0, 0.75);
    }

    private static NowcastOptions Scoring(string first, params int[] asOfs) =>
        Economy.Options with
        {
            AsOf = asOfs,
            FirstDate = first,
        };

    /// <summary>So many months of A, one fewer of B, and so many quarters of GDP.</summary>
    private static Panel Release(
        int months,
        int quarters,
        Func<double[], double[]> revise = null,
        int? bMonths = null
    ) =>
        Economy.Join(
            Economy.Of(Frequency.Quarterly, "GDP", Gdp[..quarters], 5),
            Economy.Of(Frequency.Monthly, "A", revise?.Invoke(A[..months]) ?? A[..months], 5),
            Economy.Of(Frequency.Monthly, "B", B[..(bMonths ?? (months - 1))], 5)
        );

    private static double Revised(double level, int row, int release) => level * (1 + (Math.Sin(row * release) / 1000));

    /// <summary>A release that revises every value, and has a quarter's GDP in the second month after it.</summary>
    private static string MixedFile(int months)
    {
        double? Quarter(int row) => row % 3 == 2 && row < months - 1 ? Revised(Gdp[row / 3], row / 3, months) : null;
        string Line(int row) =>
            FormattableString.Invariant(
                $"{Economy.Start.AddMonths(row):yyyy-MM},{Revised(A[row], row, months)},{Quarter(row)}"
            );
        return string.Join('\n', ["date,A,GDP", "Transform:,5,5", .. Enumerable.Range(0, months).Select(Line)]);
    }
}
