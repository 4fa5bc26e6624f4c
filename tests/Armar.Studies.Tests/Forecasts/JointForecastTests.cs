using System.Globalization;
using Armar.Studies.Backtests;
using Armar.Studies.Forecasts;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Nowcasts;

namespace Armar.Studies.Tests.Forecasts;

public class JointForecastTests
{
    private const int Months = 180;

    private static readonly ForecastOptions Options = new()
    {
        Targets = ["Y", "X"],
        Horizons = [1, 2, 3, 4],
        ErrorWindow = 10,
    };

    [Theory]
    [InlineData("auto", 1)]
    [InlineData("auto", 5)]
    [InlineData("bvar", 2)]
    [InlineData("bvar", 3)]
    [InlineData("bvar", 4)]
    [InlineData("bvar", 6)]
    [InlineData("bvar", 7)]
    public void An_assumption_is_met_exactly_and_the_other_series_moves_with_it(string method, int code)
    {
        (double[] y, double[] x) = Pair();
        double held = Math.Round(x[^1] + 5);

        ForecastResult result = Forecast.Run(
            Monthly(y, x, code),
            Options with
            {
                Methods = [method],
                Assume = [$"X={held}"],
            }
        );

        Assert.All(Rows(result, "X", "assumed"), row =>
        {
            Assert.Equal(held, row.Level.Value, 1e-8);
            Assert.Equal(0, Width(row), 1e-8);
        });
        foreach ((FutureRow before, FutureRow after) in Rows(result, "Y").Zip(Rows(result, "Y", "assumed")))
        {
            Assert.True(after.Level > before.Level + 2);
            Assert.True(Width(after) < Width(before));
        }
    }

    [Fact]
    public void A_departure_is_measured_from_the_baseline_which_no_scenario_changes()
    {
        (double[] y, double[] x) = Pair();

        ForecastResult alone = Forecast.Run(Monthly(y, x), Options);
        ForecastResult result = Forecast.Run(Monthly(y, x), Options with { Assume = ["X=+10%"] });

        Assert.Equal(Rows(alone, "Y"), Rows(result, "Y"));
        Assert.All(Rows(result, "X").Zip(Rows(result, "X", "assumed")), pair =>
            Assert.Equal(1.1 * pair.First.Level.Value, pair.Second.Level.Value, 1e-8)
        );
    }

    [Theory]
    [InlineData("date,X\n2015-01,120\n2015-02,\n2015-03,90\n")]
    [InlineData("date,Y,X\n2015-01-31,,120\n2015-02-28,,\n2015-03-31,,90\n")]
    public void A_file_gives_a_scenario_in_which_a_blank_is_free(string text)
    {
        using var folder = new ScratchFolder();
        (double[] y, double[] x) = Pair();
        string file = folder.Write("boom.csv", text);

        FutureRow[] rows = Rows(Forecast.Run(Monthly(y, x), Options with { Scenarios = [file] }), "X", "boom");

        Assert.Equal(120, rows[0].Level.Value, 1e-8);
        Assert.Equal(90, rows[2].Level.Value, 1e-8);
        Assert.True(Width(rows[1]) > 1);
    }

    [Theory]
    [InlineData("date,X\n2015-03-01,90\n", "")]
    [InlineData("date,X\n2015-Q1,90\n2015-Q2,91\n", "is quarterly, but the target is monthly")]
    public void A_scenario_may_have_one_row_but_no_coarser_dates(string text, string refusal)
    {
        using var folder = new ScratchFolder();
        (double[] y, double[] x) = Pair();
        ForecastResult Run() =>
            Forecast.Run(Monthly(y, x), Options with { Scenarios = [folder.Write("one.csv", text)] });

        if (refusal.Length == 0)
            Assert.Equal(90, Rows(Run(), "X", "one")[2].Level.Value, 1e-8);
        else
            Assert.Contains(refusal, Assert.Throws<InputException>(Run).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_assumption_starts_after_what_has_been_published()
    {
        (double[] y, double[] x) = Pair();
        Panel ragged = Monthly([.. y, double.NaN], [.. x, x[^1]]);

        ForecastResult result = Forecast.Run(ragged, Options with { Targets = ["Y"], Assume = ["X=+5"] });

        double[] moves =
        [
            .. Rows(result, "Y", "assumed")
                .Zip(Rows(result, "Y"), (after, before) => after.Level.Value - before.Level.Value),
        ];
        Assert.InRange(moves[0], -0.5, 0.5);
        Assert.InRange(moves[1], 4, 6);
    }

    [Fact]
    public void A_trend_with_no_code_goes_on_despite_a_collapse_and_a_rebound()
    {
        var draws = new Draws(4);
        double[] levels =
        [
            .. Enumerable.Range(0, Months).Select(t => 100 + (0.1 * t) + (0.05 * draws.Normal()) - (t == 120 ? 15 : 0)),
        ];

        ForecastResult result = Forecast.Run(
            Economy.Of(Frequency.Monthly, "Y", levels),
            Options with
            {
                Targets = ["Y"],
                Horizons = [24],
            }
        );

        Assert.Equal(levels[^1] + 2.4, result.Forecasts[0].Level.Value, 0.4);
    }

    [Theory]
    [InlineData("ar", 3, "Add auto or bvar to --methods.")]
    [InlineData("auto", 2, "Add bvar to --methods, or leave out --auto-version.")]
    public void A_scenario_is_refused_if_no_method_can_take_it(string method, int version, string advice)
    {
        (double[] y, double[] x) = Pair();
        var keys = new Dictionary<string, object> { ["auto-version"] = version };

        InputException error = Assert.Throws<InputException>(() =>
            Forecast.Run(Monthly(y, x), Options with { Methods = [method], Assume = ["X=1"], Keys = keys })
        );

        Assert.EndsWith(advice, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_assumption_in_place_of_a_scenarios_file_is_sent_to_its_own_option()
    {
        (double[] y, double[] x) = Pair();

        InputException error = Assert.Throws<InputException>(() =>
            Forecast.Run(Monthly(y, x), Options with { Scenarios = ["X=1"] })
        );

        Assert.Contains("--assume", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_scenarios_table_says_why_a_date_has_no_growth()
    {
        using var folder = new ScratchFolder();
        (double[] y, double[] x) = Pair();
        y[^11] = double.NaN;
        Panel panel = Monthly(y, x);
        var codes = new Dictionary<string, int> { ["Y"] = 5 };

        Forecast.Run(panel, Options with { Transforms = codes, Assume = ["X=+1"] }).WriteReport(folder.Root);

        Assert.Contains(
            $"Y has no value for {panel.Timeline.Label(Months - 11)}",
            File.ReadAllText(folder["tables/scenarios-y-by-auto.md"]),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("lasso")]
    public void A_series_that_is_published_ahead_is_used_only_if_it_is_named(string method)
    {
        (double[] y, double[] x) = Pair();
        Panel panel = Monthly([.. y, .. Enumerable.Repeat(double.NaN, 4)], [.. x, .. Enumerable.Repeat(x[^1] + 5, 4)]);
        ForecastOptions options = Options with { Targets = ["Y"], Methods = [method] };

        ForecastResult ignored = Forecast.Run(panel, options);
        ForecastResult known = Forecast.Run(panel, options with { Known = ["X"] });

        Assert.Equal(Rows(Forecast.Run(Monthly(y, x), options), "Y"), Rows(ignored, "Y"));
        Assert.Equal(["X"], Assert.Single(ignored.Warned("future-ignored")).Subjects);
        Assert.Empty(known.Warned("future-ignored"));
        Assert.All(Rows(known, "Y"), row => Assert.InRange(row.Level.Value - y[^1], 3.5, 6.5));
    }

    [Fact]
    public void The_ragged_edge_counts_today_and_not_from_an_earlier_origin()
    {
        (double[] y, double[] x) = Pair();
        ForecastOptions options = Options with { Targets = ["Y"] };

        ForecastResult today = Forecast.Run(Monthly([.. y, double.NaN], [.. x, x[^1] + 5]), options);
        ForecastResult past = Forecast.Run(Monthly([.. y, 1], [.. x, x[^1] + 5]), options with { Origin = "2014-12" });

        Assert.InRange(today.Forecasts[0].Level.Value - y[^1], 3.5, 6.5);
        Assert.Equal(Forecast.Run(Monthly(y, x), options).Forecasts[0].Level, past.Forecasts[0].Level);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_quarter_starts_from_its_months_so_far(bool hasQuarterlyTwin)
    {
        (double[] y, double[] x) = Pair();
        Panel[] files =
        [
            Economy.Of(Frequency.Quarterly, "Y", Economy.Quarters(y), 2),
            Economy.Of(Frequency.Monthly, "X", [.. x, x[^1] + 8, x[^1] + 8], 2),
            .. hasQuarterlyTwin ? [Economy.Of(Frequency.Quarterly, "X", Economy.Quarters(x), 2)] : Array.Empty<Panel>(),
        ];

        ForecastResult result = Forecast.Run(Panel.Join(files, new ReadOptions { Wanted = ["Y", "X"] }), Options);

        Assert.Equal("2015-Q1", Rows(result, "X")[0].Date);
        Assert.Equal(x[^1] + 8, Rows(result, "X")[0].Level.Value, 0.6);
    }

    [Fact]
    public void A_short_file_gets_the_direct_forecasts_and_a_note()
    {
        (double[] y, double[] x) = Pair();

        ForecastResult result = Forecast.Run(Monthly(y[..50], x[..50]), Options);

        Assert.Equal(8, result.Forecasts.Count);
        Assert.Equal(["Y", "X"], Assert.Single(result.Warned("fell-back")).Subjects);
        Assert.Empty(Forecast.Run(Monthly(y, x), Options).Warned("fell-back"));
    }

    [Fact]
    public void A_forecast_and_its_interval_depend_on_no_other_target_or_horizon_and_are_the_backtests()
    {
        (double[] y, double[] x) = Pair();
        ForecastOptions options = Options with { Origin = "2014-06", Window = 100 };

        FutureRow all = Rows(Forecast.Run(Monthly(y, x), options), "Y")[2];
        FutureRow one = Forecast.Run(Monthly(y, x), options with { Targets = ["Y"], Horizons = [3] }).Forecasts[0];
        BacktestResult backtest = Backtest.Run(
            Monthly(y, x),
            new()
            {
                Targets = ["Y"],
                Horizons = [3],
                Methods = ["auto"],
                Window = 100,
                FirstOrigin = "2014-05",
            }
        );

        var scored = backtest.Forecasts.Single(row => row is { Origin: "2014-06", Method: "auto" });
        Assert.Equal((all.Forecast, all.Lower, all.Upper), (one.Forecast, one.Lower, one.Upper));
        Assert.Equal((all.Forecast, all.Lower, all.Upper), (scored.Forecast, scored.Lower, scored.Upper));
    }

    [SharedAndPythonFact]
    public void The_central_path_is_that_of_the_trials_script()
    {
        using var folder = new ScratchFolder();
        var draws = new Draws(2);
        // The script does not pad the volatility of a panel that has fewer than six series.
        string[] names = ["A", "B", "C", "D", "E", "F"];
        double[][] series = [.. names.Select((_, j) => draws.Arma(400, 0.9, 0.1 * j))];
        series[1][380] += 20;
        Panel panel = Panel.Create(Frequency.Monthly, Economy.Start, names, series, [1, 2, 2, 2, 2, 1]);
        string data = folder.Write(
            "levels.txt",
            string.Join(
                '\n',
                series.Select(levels =>
                    string.Join(' ', levels.Select(level => level.ToString("R", CultureInfo.InvariantCulture)))
                )
            )
        );
        const string Script = """
            import sys, numpy
            sys.dont_write_bytecode = True
            sys.path.insert(0, sys.argv[1])
            import joint
            print(*joint.paths(numpy.loadtxt(sys.argv[2]).T, numpy.array([1, 2, 2, 2, 2, 1]), 12, 399, 24)[1].T.ravel())
            """;

        string printed = Programs.Run(Programs.Python, "-c", Script, Repository.Shared("trials"), data);
        ForecastResult result = Forecast.Run(
            panel,
            Options with
            {
                Targets = names,
                Horizons = [.. Enumerable.Range(1, 24)],
                Methods = ["bvar"],
            }
        );

        double[] expected = Array.ConvertAll(printed.Split(' '), text =>
            double.Parse(text, CultureInfo.InvariantCulture)
        );
        Assert.Equal(expected.Length, result.Forecasts.Count);
        Assert.All(result.Forecasts, (row, k) => Assert.Equal(expected[k], row.Level.Value, 1e-8));
    }

    private static FutureRow[] Rows(ForecastResult result, string target, string scenario = "baseline") =>
        [.. result.Forecasts.Where(row => row.Target == target && row.Scenario == scenario)];

    private static double Width(FutureRow row) => row.LevelInterval.Value.Upper - row.LevelInterval.Value.Lower;

    private static Panel Monthly(double[] y, double[] x, int code = 2) =>
        Panel.Create(Frequency.Monthly, Economy.Start, ["Y", "X"], [y, x], [2, code]);

    /// <summary>A random walk X, and a Y that moves one for one with it and a little by itself.</summary>
    private static (double[] Y, double[] X) Pair()
    {
        var draws = new Draws(1);
        (double[] y, double[] x) = (new double[Months], new double[Months]);
        (y[0], x[0]) = (100, 100);
        for (int t = 1; t < Months; t++)
        {
            double common = draws.Normal();
            (y[t], x[t]) = (y[t - 1] + common + (0.3 * draws.Normal()), x[t - 1] + common);
        }
        return (y, x);
    }
}
