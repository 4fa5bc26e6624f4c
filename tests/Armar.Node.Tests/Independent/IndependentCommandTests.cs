using System.Globalization;
using System.Text.Json.Nodes;

namespace Armar.Node.Tests.Independent;

public sealed class IndependentCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private int _runs;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Each_series_has_its_own_last_origins()
    {
        string run = await RunAsync(
            "backtest",
            Sales.Csv(2, key => 30 + (10 * key)),
            "--horizons 1,3 --last-origins 2"
        );

        Assert.Equal(
            ["s0 2012-02", "s0 2012-03", "s1 2013-01", "s1 2013-02"],
            Forecasts(run).Select(row => $"{row["target"]} {row["origin"]}").Distinct()
        );
        Assert.Equal("2012-06", Forecasts(run).Last(row => row["target"] == "s0")["date"]);
    }

    [Fact]
    public async Task The_answer_says_if_the_series_end_apart()
    {
        // Each series starts a month after the one before.
        string apart = await RunAsync("forecast", Sales.Csv(3, key => key == 0 ? 30 : 40 - key), "--horizons 1");
        string together = await RunAsync("forecast", Sales.Csv(3, key => 40 - key), "--horizons 1");

        static string Report(string run) => File.ReadAllText(Path.Combine(run, "report.html"));
        Assert.Contains(
            "2013-04</span> for 2 of them, and another date for 1,",
            Report(apart),
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("another date", Report(together), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_series_has_the_same_forecasts_whatever_others_are_in_the_file()
    {
        const string Flags = "--horizons 1-3 --known price --methods auto,theta,ets,arima,croston,lasso-y";

        string few = await RunAsync("backtest", Sales.Csv(2, key => 40 + key), Flags);
        string many = await RunAsync("backtest", Sales.Csv(11, key => 40 + key), Flags);

        string[] lines = await File.ReadAllLinesAsync(Path.Combine(few, "forecasts.csv"));
        Assert.Equal(1 + (2 * 3 * 3 * 6), lines.Length);
        Assert.Equal(lines, File.ReadLines(Path.Combine(many, "forecasts.csv")).Take(lines.Length));
    }

    [Fact]
    public async Task Nothing_after_an_origin_reaches_its_forecasts()
    {
        const string Flags =
            "--horizons 1-3 --first-origin 2013-04 --last-origin 2013-04 --known promo --methods auto,ets,ridge";
        static double WithGap(int t, double sales) => t is 38 or 39 ? double.NaN : sales;

        string plain = await RunAsync("backtest", Sales.Csv(1, _ => 50, change: WithGap), Flags);
        string changed = await RunAsync(
            "backtest",
            Sales.Csv(1, _ => 50, change: (t, y) => t > 39 ? -y : WithGap(t, y)),
            Flags
        );

        static IEnumerable<string> Made(string run) =>
            Forecasts(run).Select(row => $"{row["forecast"]} {row["lower"]} {row["upper"]} {row["mase_scale"]}");
        Assert.Equal(9, Made(plain).Count());
        Assert.Equal(Made(plain), Made(changed));
    }

    [Fact]
    public async Task A_regression_gives_what_it_gives_for_that_series_alone()
    {
        const string Flags =
            "--horizons 1,2 --first-origin 2015-06 --last-origin 2015-08 --known price,promo --y-lags 3 --x-lags 1 --methods ar,lasso-y";
        string csv = Sales.Csv(1, _ => 72);
        _folder.Write(
            "wide.csv",
            csv.Replace("unique_id,", "", StringComparison.Ordinal).Replace("s0,", "", StringComparison.Ordinal)
        );

        string independent = await RunAsync("backtest", csv, Flags);
        await Tool.SucceedAsync([
            "backtest",
            _folder["wide.csv"],
            "--target",
            "y",
            "--expanding",
            .. Flags.Split(' '),
            "--out",
            _folder["panel"],
        ]);

        Assert.Equal(12, Forecasts(independent).Length);
        foreach ((var mine, var theirs) in Forecasts(independent).Zip(Forecasts(_folder["panel"])))
            Assert.Equal(Number(theirs, "forecast"), Number(mine, "forecast"), 1e-8);
    }

    /// <summary>A regression has no seasonal terms, so the season's variance of 12.5 may add to the noise's 4.</summary>
    [Theory]
    [InlineData("auto", 1.25)]
    [InlineData("arima", 1.25)]
    [InlineData("lasso-y", 2.03)]
    public async Task Regressors_that_are_known_ahead_leave_little_more_than_the_noise(string method, double most)
    {
        string run = await RunAsync(
            "backtest",
            Sales.Csv(20, _ => 100),
            $"--horizons 1-3 --known price,promo --methods {method}"
        );

        double rmsfe = Math.Sqrt(
            Forecasts(run).Average(row => Math.Pow(Number(row, "forecast") - Number(row, "actual"), 2))
        );
        Assert.InRange(rmsfe / Sales.Noise, 0.8, most);
    }

    [Fact]
    public async Task No_series_is_lost_and_the_short_ones_are_counted()
    {
        _folder.Write("sales.csv", Sales.Csv(6, key => key == 5 ? 60 : 1 + key, ahead: 2));

        Outcome outcome = await Tool.SucceedAsync(
            Arguments(
                "forecast",
                "sales.csv",
                "--horizons 1,2 --known price --methods auto,ar,mean:auto+ar --json",
                "run"
            )
        );

        Dictionary<string, string>[] rows = Forecasts(_folder["run"]);
        Assert.Equal(6 * 2 * 3, rows.Length);
        Assert.All(rows, row =>
            Assert.True(
                Number(row, "lower") < Number(row, "forecast") && Number(row, "forecast") < Number(row, "upper")
            )
        );
        Assert.Equal(
            5,
            (int)
                JsonNode.Parse(outcome.Output)["results"].AsArray().Single(row => (string)row["method"] == "ar")[
                    "too_short"
                ]
        );
        Assert.Equal(
            ["s5"],
            rows.Where(row => row["method"] == "ar" && row["note"] == "").Select(row => row["target"]).Distinct()
        );
    }

    [Fact]
    public async Task A_series_with_no_outcome_is_named()
    {
        _folder.Write("sales.csv", Sales.Csv(3, key => 1 + (key * 2)));

        Outcome outcome = await Tool.SucceedAsync(Arguments("backtest", "sales.csv", "--horizons 1-4 --full", "run"));

        Assert.Contains("Only 2 of the 3 series could be backtested", outcome.Prose, StringComparison.Ordinal);
        Assert.Contains("Left out, 1 series (s0)", outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_scores_follow_from_the_forecasts()
    {
        string run = await RunAsync(
            "backtest",
            Sales.Csv(12, key => 30 + key),
            "--horizons 1-4 --level 80 --methods auto,seasonal-naive"
        );

        Dictionary<string, double[]> mase = Forecasts(run)
            .GroupBy(row => row["method"])
            .ToDictionary(
                rows => rows.Key,
                rows =>
                    rows.GroupBy(
                            row => row["target"],
                            row => Math.Abs(Number(row, "forecast") - Number(row, "actual")) / Number(row, "mase_scale")
                        )
                        .Select(Enumerable.Average)
                        .ToArray()
            );
        double[] differences = [.. mase["auto"].Zip(mase["seasonal-naive"], (mine, theirs) => mine - theirs)];
        double variance = differences.Sum(one => Math.Pow(one - differences.Average(), 2)) / 11;
        Dictionary<string, string> summary = Tool.Rows(Path.Combine(run, "summary.csv"))[0];
        Assert.Equal(mase["auto"].Average(), Number(summary, "mase"), 1e-12);
        Assert.Equal(differences.Count(one => one < 0) / 12.0, Number(summary, "win_rate"), 1e-12);
        Assert.Equal(
            differences.Average() / Math.Sqrt(variance / 12),
            Number(Tool.Rows(Path.Combine(run, "wins.csv"))[0], "statistic"),
            1e-9
        );
        Assert.Equal(
            Forecasts(run)
                .Where(row => row["method"] == "auto")
                .Average(row =>
                    Number(row, "lower") <= Number(row, "actual") && Number(row, "actual") <= Number(row, "upper")
                        ? 1.0
                        : 0
                ),
            Number(summary, "coverage"),
            1e-12
        );
    }

    [Fact]
    public async Task The_same_forecasts_in_statsforecasts_layout_get_the_same_scores()
    {
        string run = await RunAsync(
            "backtest",
            Sales.Csv(12, key => 30 + key),
            "--horizons 1-4 --level 80,60,40,20 --methods auto,seasonal-naive"
        );
        IEnumerable<string> lines = Forecasts(run)
            .Chunk(2)
            .Select(pair =>
                $"{pair[0]["target"]},{pair[0]["date"]}-01,{pair[0]["origin"]}-01,{pair[0]["actual"]},{Cells(pair[0])},{Cells(pair[1])}"
            );
        _folder.Write(
            "cv.csv",
            string.Join('\n', lines.Prepend($"unique_id,ds,cutoff,y,{Headings("auto")},{Headings("seasonal-naive")}"))
        );

        await Tool.SucceedAsync(
            "compare",
            _folder["cv.csv"],
            "--actuals",
            $"{run}.csv",
            "--benchmark",
            "seasonal-naive",
            "--out",
            _folder["compared"]
        );

        Assert.Equal(
            await File.ReadAllTextAsync(Path.Combine(run, "accuracy.csv")),
            await File.ReadAllTextAsync(_folder["compared/accuracy.csv"])
        );
        foreach (
            (var ours, var theirs) in Tool.Rows(Path.Combine(run, "summary.csv"))
                .Zip(Tool.Rows(_folder["compared/summary.csv"]))
        )
        {
            foreach (
                string score in (string[])["mase", "rmsse", "quantile_loss", "coverage", "coverage_40", "mean_rank"]
            )
            {
                Assert.Equal(Number(ours, score), Number(theirs, score), 1e-9);
            }
        }

        static string Headings(string model) =>
            $"{model},{model}-lo-80,{model}-hi-80,{model}-lo-60,{model}-hi-60,{model}-lo-40,{model}-hi-40,{model}-lo-20,{model}-hi-20";
        static string Cells(Dictionary<string, string> row) =>
            string.Join(
                ',',
                "forecast lower upper lower_60 upper_60 lower_40 upper_40 lower_20 upper_20"
                    .Split(' ')
                    .Select(column => row[column])
            );
    }

    [Fact]
    public async Task A_table_of_very_many_series_is_scored_across_them_without_being_asked()
    {
        IEnumerable<string> lines =
            from key in Enumerable.Range(0, 1001)
            from step in Enumerable.Range(1, 3)
            select $"s{key},{10 + step},10,{2 * step},{(2 * step) + 1},{(2 * step) - 4}";
        _folder.Write("cv.csv", string.Join('\n', lines.Prepend("unique_id,ds,cutoff,y,Near,Far")));

        Outcome outcome = await Tool.SucceedAsync("compare", _folder["cv.csv"], "--out", _folder["compared"]);

        Assert.Equal(["0.5", "2"], Tool.Rows(_folder["compared/summary.csv"]).Select(row => row["mase"]));
        Assert.Contains("not the usual MASE", outcome.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1.1", "1.10")]
    [InlineData("7", "NA")]
    public async Task Keys_that_look_like_numbers_stay_apart(string first, string second)
    {
        string csv = Sales
            .Csv(2, _ => 30)
            .Replace("s0,", $"{first},", StringComparison.Ordinal)
            .Replace("s1,", $"{second},", StringComparison.Ordinal);

        string run = await RunAsync("forecast", csv, "--horizons 1");

        Assert.Equal([first, second], Forecasts(run).Select(row => row["target"]));
    }

    [Fact]
    public async Task Several_targets_are_named_after_the_key_and_the_column()
    {
        _folder.Write("sales.csv", Sales.Csv(1, _ => 30));

        await Tool.SucceedAsync(
            "forecast",
            _folder["sales.csv"],
            "--independent",
            "--target",
            "y,price",
            "--horizons",
            "1",
            "--out",
            _folder["run"]
        );

        Assert.Equal(["s0.y", "s0.price"], Forecasts(_folder["run"]).Select(row => row["target"]));
    }

    [Fact]
    public async Task A_report_is_written_again_without_the_data_and_in_either_format()
    {
        string run = await RunAsync("backtest", Sales.Csv(10, _ => 30), "--quantiles 0.1,0.5");
        SortedDictionary<string, string> first = Tool.Tables(run);

        await Tool.SucceedAsync("report", run, "--format", "parquet");
        Assert.False(File.Exists(Path.Combine(run, "forecasts.csv")));
        Assert.True(File.Exists(Path.Combine(run, "quantiles.parquet")));
        await Tool.SucceedAsync("report", run);

        Assert.Equal(first, Tool.Tables(run));
    }

    [Theory]
    [InlineData("--independent", "name the column to forecast, as in --target y")]
    [InlineData("--target y --last-origins 2", "Add --independent")]
    [InlineData("--independent --target y --warm-up", "has no effect with --independent")]
    [InlineData("--independent --target y --known y", "cannot be known ahead")]
    [InlineData("--independent --target y --methods weighted:auto+ets", "Use mean: or median:")]
    [InlineData("--independent --target y --transform auto", "as in y=5")]
    [InlineData("--independent --target y --first-origin soon", "'soon' is not a date")]
    public async Task A_setting_that_does_not_suit_is_refused_with_advice(string flags, string advice)
    {
        _folder.Write("sales.csv", Sales.Csv(2, _ => 30));

        Outcome outcome = await Tool.RunAsync([
            "backtest",
            _folder["sales.csv"],
            .. flags.Split(' '),
            "--out",
            _folder["run"],
        ]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(advice, outcome.Errors, StringComparison.Ordinal);
    }

    [PythonFact]
    public async Task A_users_function_sees_the_known_values_and_auto_stands_in_where_it_fails()
    {
        _folder.Write("m.py", "def f(X, y, x_new):\n    assert len(y) > 20\n    return x_new['price ahead']\n");
        string csv = Sales.Csv(2, key => 25 + (key * 30), ahead: 1);

        string run = await RunAsync(
            "forecast",
            csv,
            $"--horizons 1 --known price --methods auto,mine=python:{_folder["m.py"]}:f"
        );

        Dictionary<string, string>[] rows =
        [
            .. File.ReadLines(Path.Combine(run, "forecasts.csv"))
                .Skip(1)
                .Select(line => new Dictionary<string, string> { ["forecast"] = line.Split(',')[5] }),
        ];
        Assert.Equal(rows[0], rows[1]);
        Assert.Equal(
            double.Parse(csv.TrimEnd().Split(',')[^2], CultureInfo.InvariantCulture),
            Number(rows[3], "forecast")
        );
        Assert.Contains(
            "s0,1,2012-01,mine,\"the method raised AssertionError",
            await File.ReadAllTextAsync(Path.Combine(run, "failures.csv")),
            StringComparison.Ordinal
        );
    }

    [PythonFact]
    public async Task A_method_that_made_no_forecast_is_not_ranked()
    {
        _folder.Write("m.py", "def f(X, y, x_new):\n    raise ValueError\n");
        _folder.Write("sales.csv", Sales.Csv(6, _ => 40));

        Outcome outcome = await Tool.RunAsync(
            Arguments("backtest", "sales.csv", $"--horizons 1 --methods mine=python:{_folder["m.py"]}:f", "run")
        );

        Assert.Equal(1, outcome.ExitCode);
        Assert.StartsWith("seasonal-naive has a MASE of", outcome.Output, StringComparison.Ordinal);
        Dictionary<string, string> mine = Tool.Rows(_folder["run/summary.csv"])[1];
        Assert.Equal(("", "1"), (mine["mase"], mine["stand_ins"]));
    }

    [PythonFact]
    public async Task Forecasts_in_Parquet_join_the_data_on_its_dates()
    {
        string run = await RunAsync("backtest", Sales.Csv(2, _ => 30), "--horizons 1,2 --format parquet");
        const string Join = """
            import sys, pandas as pd
            data, made = pd.read_csv(sys.argv[1] + ".csv", parse_dates=["ds"]), pd.read_parquet(sys.argv[1] + "/forecasts.parquet")
            both = made.merge(data, left_on=["target", "date"], right_on=["unique_id", "ds"])
            print((both.y == both.actual).sum())
            """;

        Assert.Equal("12", Programs.Run(Programs.Python, "-c", Join, run).Trim());
    }

    [SharedTheory]
    [InlineData("m3_monthly", 18, 1.146, 0.83)]
    [InlineData("m3_quarterly", 8, 1.425, 1.07)]
    [InlineData("m3_yearly", 6, 3.172, 2.65)]
    public async Task On_M3_the_benchmark_has_its_published_score_and_auto_is_within_its_limit(
        string file,
        int horizon,
        double naive,
        double most
    )
    {
        string data = Repository.Shared($"data/benchmarks/{file}.csv.gz");

        await Tool.SucceedAsync(
            "backtest",
            data,
            "--independent",
            "--horizons",
            $"1-{horizon}",
            "--last-origins",
            "1",
            "--level",
            "80",
            "--out",
            _folder["run"]
        );

        Dictionary<string, string>[] summary = Tool.Rows(_folder["run/summary.csv"]);
        Assert.Equal(naive, Number(summary[1], "mase"), 0.0005);
        Assert.InRange(Number(summary[0], "mase"), 0, most);
        Assert.InRange(Number(summary[0], "coverage"), 0.75, 0.87);
    }

    private static Dictionary<string, string>[] Forecasts(string run) => Tool.Rows(Path.Combine(run, "forecasts.csv"));

    private static double Number(Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    private string[] Arguments(string command, string file, string flags, string run) =>
        [command, _folder[file], "--independent", "--target", "y", .. flags.Split(' '), "--out", _folder[run]];

    private async Task<string> RunAsync(string command, string csv, string flags)
    {
        string run = $"run-{++_runs}";
        _folder.Write($"{run}.csv", csv);
        await Tool.SucceedAsync(Arguments(command, $"{run}.csv", flags, run));
        return _folder[run];
    }
}
