using System.Globalization;

namespace Armar.Node.Tests;

[Trait("Category", "Slow")]
public sealed class ForecastCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("")]
    [InlineData("--transform auto --expanding")]
    public async Task A_forecast_equals_the_backtests_at_that_origin_interval_and_all(string flags)
    {
        string[] lines = [.. File.ReadLines(Tool.ExampleData).Select(line => string.Join(',', line.Split(',')[..12]))];
        string whole = _folder.Write("whole.csv", string.Join('\n', lines[..150])),
            cut = _folder.Write("cut.csv", string.Join('\n', lines[..144]));
        string[] study =
        [
            "--target",
            lines[0].Split(',')[1],
            "--horizons",
            "1,6",
            "--window",
            "60",
            "--methods",
            "ar,auto,weighted",
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ];

        await Tool.SucceedAsync(["backtest", whole, .. study, "--out", _folder["backtest"]]);
        await Tool.SucceedAsync(["forecast", cut, .. study, "--out", _folder["forecast"]]);

        string[] shared = ["horizon", "origin", "date", "method", "forecast", "selected", "lower", "upper"];
        Dictionary<string, string>[] forecasts = Tool.Rows(_folder["forecast/forecasts.csv"]);
        Assert.Equal(6, forecasts.Count(row => row["lower"] != "" && row["actual"] == ""));
        Assert.Equal(
            Tool.Rows(_folder["backtest/forecasts.csv"])
                .Where(row => row["origin"] == forecasts[0]["origin"])
                .Select(row => shared.Select(column => row[column])),
            forecasts.Select(row => shared.Select(column => row[column]))
        );
    }

    [Fact]
    public async Task A_report_reads_further_figures_off_a_stored_forecast()
    {
        string run = _folder["run"];
        await Tool.SucceedAsync("forecast", Tool.ExampleData, "--target=UNRATE", "--methods=ar", "--out", run);

        await Tool.SucceedAsync("report", run, "--quantiles=0.95", "--probability=UNRATE>4");

        Assert.Equal(
            Tool.Rows(_folder["run/forecasts.csv"])[0]["upper"],
            Tool.Rows(_folder["run/quantiles.csv"])[0]["value"]
        );
        Assert.Equal(12, Tool.Rows(_folder["run/probabilities.csv"]).Length);
        Assert.Equal(2, (await Tool.RunAsync("report", run, "--loss=absolute")).ExitCode);
    }

    [Theory]
    [InlineData(1, "average", 3)]
    [InlineData(2, "average", 3)]
    [InlineData(3, "average", 3)]
    [InlineData(4, "average", 3)]
    [InlineData(5, "average", 3)]
    [InlineData(6, "average", 3)]
    [InlineData(7, "average", 1)]
    [InlineData(5, "point", 1)]
    [InlineData(6, "point", 1)]
    public async Task A_noise_free_series_is_forecast_exactly_in_its_own_units(int code, string form, int horizon)
    {
        double Wave(int t) => 0.1 * Math.Sin(0.4 * t);
        double Level(int t) =>
            code == 7 ? Enumerable.Range(0, t + 1).Aggregate(100.0, (level, s) => level * (1 + Wave(s)))
            : code >= 4 ? 100 * Math.Exp(Wave(t))
            : 100 + Wave(t);
        string data = Monthly("Y", t => $"{Level(t):R}", 80);

        await Tool.SucceedAsync(
            "forecast",
            data,
            "--target",
            "Y",
            "--transform",
            $"Y={code}",
            "--target-form",
            form,
            "--horizons",
            $"{horizon}",
            "--methods",
            "ar",
            "--out",
            _folder["run"]
        );

        Dictionary<string, string> row = Assert.Single(Tool.Rows(_folder["run/forecasts.csv"]));
        Assert.Equal($"2006-{8 + horizon:00}", row["date"]);
        Assert.Equal(Level(79 + horizon), Number(row["level"]), 1e-6);
        if (code is 5 or 6)
        {
            Assert.Equal(1200.0 / horizon * Math.Log(Level(79 + horizon) / Level(79)), Number(row["growth"]), 1e-6);
            Assert.Equal(100 * ((Level(79 + horizon) / Level(67 + horizon)) - 1), Number(row["year_on_year"]), 1e-6);
        }
    }

    [Fact]
    public async Task A_leading_predictors_contribution_is_the_forecasts_departure_from_the_mean()
    {
        double[] x = new Draws(1).Noise(81),
            noise = new Draws(2).Noise(80);
        string data = Monthly("Y,X,Z", t => $"{2 * x[t]:R},{x[t + 1]:R},{noise[t]:R}", 80);

        await Tool.SucceedAsync(
            "forecast",
            data,
            "--target",
            "Y",
            "--horizons",
            "1",
            "--window",
            "50",
            "--y-lags",
            "3",
            "--methods",
            "lasso",
            "--out",
            _folder["run"]
        );

        Dictionary<string, string> term = Assert.Single(Tool.Rows(_folder["run/contributions.csv"]));
        Assert.Equal("X", term["predictor"]);
        Assert.Equal(2, Number(term["coefficient"]), 0.1);
        Assert.Equal(
            Number(Tool.Rows(_folder["run/forecasts.csv"])[0]["forecast"]) - (2 * x[33..80].Average()),
            Number(term["contribution"]),
            1e-9
        );
    }

    [Fact]
    public async Task Each_target_is_forecast_from_its_own_latest_value()
    {
        double[][] series = [new Draws(1).Noise(80), new Draws(2).Noise(80)];
        string data = Monthly(
            "A,B,Old",
            t => $"{series[0][t]:R},{(t < 78 ? $"{series[1][t]:R}" : "")},{(t < 9 ? "1" : "")}",
            80
        );

        Outcome outcome = await Tool.SucceedAsync(
            "forecast",
            data,
            "--target",
            "all",
            "--horizons",
            "1",
            "--out",
            _folder["run"]
        );

        Assert.Equal(
            [("A", "2006-09"), ("B", "2006-07")],
            Tool.Rows(_folder["run/forecasts.csv"]).Select(row => (row["target"], row["date"]))
        );
        Assert.Contains("B in 2006-06", outcome.Errors, StringComparison.Ordinal);
        Assert.Contains("window of 53 periods: Old", outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_backtests_study_file_serves_the_other_commands()
    {
        string study = Repository.File("examples/us-inflation.toml");

        Assert.Contains(
            "CPIAUCSL, from",
            (await Tool.SucceedAsync("forecast", study, "--methods", "ar", "--out", _folder["forecast"])).Output,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Pre-whitening matters",
            (await Tool.SucceedAsync("inspect", study)).Output,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("late", "inspect", 0, "matters little")]
    [InlineData("negative", "forecast", 2, "Y is -1 in 2009-12, but its transform code 5 takes its log")]
    [InlineData("stale", "forecast", 0, "ends before the data do: Y in 2008-04")]
    [InlineData("short", "forecast", 0, "rolling, 12 periods")]
    public async Task An_awkward_price_index_is_handled_or_explained(
        string kind,
        string command,
        int exitCode,
        string message
    )
    {
        var draws = new Draws(1);
        string Price(int t) => $"{100 * Math.Exp((0.01 * t) + (0.002 * draws.Normal())):R}";
        string data = Monthly(
            "Y,X",
            t =>
                (kind, t) switch
                {
                    ("late", < 30) => ",",
                    ("stale", >= 100) => $",{Price(t)}",
                    ("negative", 119) => $"-1,{Price(t)}",
                    _ => $"{Price(t)},{Price(t)}",
                },
            kind == "short" ? 15 : 120
        );

        Outcome outcome = await Tool.RunAsync(
            command,
            data,
            "--target",
            "Y",
            "--transform",
            "auto",
            "--full",
            "--out",
            _folder["run"]
        );

        Assert.Contains(message, outcome.Prose + outcome.Errors, StringComparison.Ordinal);
        Assert.Equal(exitCode, outcome.ExitCode);
    }

    [Fact]
    public async Task Undated_data_gets_a_level_and_no_annual_rate()
    {
        var draws = new Draws(1);
        string data = _folder.Write(
            "data.csv",
            $"Y\n{string.Join('\n', Enumerable.Range(0, 40).Select(t => $"{100 + t + draws.Normal():R}"))}"
        );

        await Tool.SucceedAsync("forecast", data, "--transform", "Y=5", "--out", _folder["run"]);

        Dictionary<string, string> row = Assert.Single(Tool.Rows(_folder["run/forecasts.csv"]));
        Assert.Equal(("", ""), (row["growth"], row["year_on_year"]));
        Assert.InRange(Number(row["level"]), 136, 144);
    }

    [Theory]
    [InlineData("ridge", "--criterion bic", "Write ridge(criterion=bic)")]
    [InlineData("forest(trees=2)", "--factors 3", "Write forest(factors=3)")]
    [InlineData("ridge(criterion=bic)", "--criterion bic", "")]
    [InlineData("ridge", "--criterion aic", "")]
    [InlineData("lasso", "--criterion bic", "")]
    public async Task A_flag_that_a_kinds_own_default_outranks_draws_a_warning(
        string method,
        string flag,
        string advice
    )
    {
        string data = Monthly("Y,A,B,C,D", t => string.Join(',', new Draws(t).Noise(5)), 60);
        string[] arguments = $"--target Y --horizons 1 --methods {method} {flag}".Split(' ');

        Outcome outcome = await Tool.SucceedAsync(["forecast", data, .. arguments, "--out", _folder["run"]]);

        string errors = string.Join(
            ' ',
            outcome.Errors.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
        );
        Assert.Equal(advice != "", errors.Contains("keeps its own", StringComparison.Ordinal));
        Assert.Contains(advice, errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_study_file_is_read_as_an_old_editor_saved_it_and_its_lags_draw_a_warning()
    {
        Monthly("Größe", t => $"{Math.Sin(t * t):R}", 60);
        File.WriteAllBytes(
            _folder["study.toml"],
            System.Text.Encoding.Latin1.GetBytes(
                "# Größe\rdata =\u00A0\"data.csv\"\rtarget = \"Größe\"\rpublication-lag = 1\r"
            )
        );

        Outcome outcome = await Tool.SucceedAsync("forecast", _folder["study.toml"], "--out", _folder["run"]);

        Assert.Contains("Größe", outcome.Output, StringComparison.Ordinal);
        Assert.Contains("holds values back", outcome.Errors, StringComparison.Ordinal);
    }

    [SharedTheory]
    [InlineData("fredmd_2026-03.csv", "CPIAUCSL", "2026-03", 327.5)]
    [InlineData("fredqd_2026-02.csv", "GDPC1", "2026-Q1", 24112)]
    [InlineData("ea-md-qd_EAdata_2025.xlsx", "HICPOV_EA", "2025-06", 128.1)]
    public async Task Published_files_need_no_option_but_the_target(
        string file,
        string target,
        string date,
        double latest
    )
    {
        await Tool.SucceedAsync(
            "forecast",
            Repository.Shared($"data/{file}"),
            "--target",
            target,
            "--horizons",
            "1",
            "--error-window",
            "24",
            "--out",
            _folder["run"]
        );

        Dictionary<string, string> row = Assert.Single(Tool.Rows(_folder["run/forecasts.csv"]));
        Assert.Equal((date, "auto"), (row["date"], row["method"]));
        Assert.InRange(Number(row["level"]) / latest, 0.99, 1.02);
    }

    [Fact]
    public async Task Inference_finds_the_predictor_that_matters_and_no_other()
    {
        var draws = new Draws(1);
        double[][] x = [.. Enumerable.Range(0, 20).Select(_ => draws.Arma(201, 0.8))];
        string data = Monthly(
            $"Y,{string.Join(',', x.Select((_, j) => $"X{j}"))}",
            t => $"{(2 * x[3][t]) + draws.Normal():R},{string.Join(',', x.Select(series => $"{series[t + 1]:R}"))}",
            200
        );

        await Tool.SucceedAsync("infer", data, "--target", "Y", "--out", _folder["run"]);

        Dictionary<string, string>[] rows = Tool.Rows(_folder["run/inference.csv"]);
        Assert.Equal(
            (20, "X3"),
            (rows.Length, Assert.Single(rows, row => Number(row["p_adjusted"]) < 0.05)["predictor"])
        );
        Assert.InRange(2, Number(rows[0]["lower"]), Number(rows[0]["upper"]));
    }

    [Fact]
    public async Task Inspection_tells_a_chance_correlation_from_a_real_one()
    {
        var draws = new Draws(4);
        double[][] x = [.. Enumerable.Range(0, 8).Select(_ => draws.Arma(132, 0.9))];
        string data = Monthly(
            $"Twin,Flat,{string.Join(',', x.Select((_, j) => $"X{j}"))}",
            t =>
                $"{(t == 50 ? "" : $"{x[0][t] + (0.2 * draws.Normal()):R}")},1,"
                + string.Join(',', x.Select(series => $"{series[t]:R}")),
            132
        );

        Outcome outcome = await Tool.SucceedAsync("inspect", data, "--out", _folder["out"]);

        Dictionary<string, string>[] series = Tool.Rows(_folder["out/series.csv"]),
            pairs = Tool.Rows(_folder["out/pairs.csv"]);
        Assert.Equal(("1", "constant", "2010-12"), (series[0]["gaps"], series[1]["remark"], series[2]["last"]));
        Assert.All(series[2..], row =>
            Assert.True(Number(row["autocorrelation"]) > 0.7 && Math.Abs(Number(row["filtered_autocorrelation"])) < 0.2)
        );
        Assert.Equal(("Twin", "X0", true), (pairs[0]["first"], pairs[0]["second"], Number(pairs[0]["chance"]) < 1e-6));
        Assert.True(
            Math.Abs(Number(pairs[1]["correlation"])) > 0.3
                && Number(pairs[1]["chance"]) > 0.005
                && Math.Abs(Number(pairs[1]["filtered_correlation"])) < 0.25
        );
        Assert.Contains("Pre-whitening matters here: 9 of 9", outcome.Output, StringComparison.Ordinal);
        Assert.Contains(
            "matters little",
            (
                await Tool.SucceedAsync("inspect", Monthly("A,B", _ => $"{draws.Normal():R},{draws.Normal():R}", 100))
            ).Output,
            StringComparison.Ordinal
        );
    }

    public void Dispose() => _folder.Dispose();

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private string Monthly(string names, Func<int, string> row, int months) =>
        _folder.Write(
            "data.csv",
            $"date,{names}\n"
                + string.Join(
                    '\n',
                    Enumerable.Range(0, months).Select(t => $"{2000 + (t / 12)}-{1 + (t % 12):00},{row(t)}")
                )
        );
}
