using System.Globalization;
using Armar.Studies.Backtests;
using Armar.Studies.Comparisons;
using Armar.Studies.Forecasts;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Comparisons;

/// <summary>Rounds of live forecasts, scored against data that came later.</summary>
public sealed class TrackRecordTests : IDisposable
{
    private const int Months = 132;
    private const int FirstRound = 118;

    private static readonly double[] Y =
    [
        .. new Draws(0).Arma(Months, 0.8).Select((noise, t) => 100 + (0.2 * t) + noise),
    ];

    private readonly ScratchFolder _folder = new();
    private int _files;

    [Theory]
    [InlineData(1, TargetForm.Average)]
    [InlineData(2, TargetForm.Average)]
    [InlineData(3, TargetForm.Point)]
    [InlineData(4, TargetForm.Average)]
    [InlineData(5, TargetForm.Point)]
    [InlineData(6, TargetForm.Average)]
    [InlineData(7, TargetForm.Average)]
    public void An_outcome_is_the_one_that_a_backtest_of_the_same_measure_scores(int code, TargetForm form)
    {
        string round = Round(FirstRound, code, options => options with { TargetForm = form });
        BacktestResult backtest = Backtest.Run(
            Panel.Read(Data(Months)),
            new BacktestOptions
            {
                Targets = ["y"],
                Horizons = [1, 3],
                Methods = ["ar"],
                Window = 60,
                TargetForm = form,
                Transforms = new Dictionary<string, int> { ["y"] = code },
                FirstOrigin = Month(FirstRound - 1),
            }
        );

        ComparisonResult record = Score([round], Data(Months));

        Assert.Equal(
            backtest.Forecasts.Where(row => row.Origin == Month(FirstRound - 1)).Select(row => (double?)row.Actual),
            record.Table("forecasts.csv").Select(row => row.Number("actual"))
        );
        Assert.Empty(record.Warned("reading"));
    }

    [Fact]
    public void A_short_record_lists_its_forecasts_and_ranks_nothing()
    {
        ComparisonResult record = Score([Round(FirstRound), Round(FirstRound + 1)], Data(FirstRound + 3));

        Assert.Equal([2, 1], record.Accuracy.Select(row => row.Forecasts));
        Assert.Equal([2, 1], record.Coverage.Select(row => row.Intervals));
        Assert.Empty(record.Table("tests.csv"));
        Assert.Equal([Month(FirstRound + 3)], record.Table("open.csv").Select(row => row.Text("date")));
        Assert.Empty(record.Table("dropped.csv"));
        Assert.Contains("too short to rank", record.Conclusion[0], StringComparison.Ordinal);
        Assert.Contains("3 forecasts are scored, and 1 is still open", record.Conclusion[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void A_record_with_no_outcome_yet_is_all_open()
    {
        ComparisonResult record = Score([Round(FirstRound)], Data(FirstRound));

        Assert.Empty(record.Accuracy);
        Assert.Equal(2, record.Table("open.csv").Count());
        Assert.True(File.Exists(record.WriteReport(_folder["report"])));
    }

    [Fact]
    public void Only_the_horizons_with_enough_outcomes_are_tested()
    {
        string[] rounds =
        [
            .. Enumerable
                .Range(FirstRound, 9)
                .Select(months => Round(months, change: options => options with { Methods = ["ar", "rw"] })),
        ];

        ComparisonResult record = Score(rounds, Data(FirstRound + 9));

        Assert.Equal([9, 9, 7, 7], record.Accuracy.Select(row => row.Forecasts));
        Assert.Equal([1], record.Table("tests.csv").Select(row => row.Number("horizon")).Distinct());
        double naive = Math.Sqrt(Enumerable.Range(FirstRound, 9).Average(t => Math.Pow(Y[t] - Y[t - 1], 2)));
        Assert.Equal(naive, record.Benchmarks.First(row => row.Benchmark == "last-outcome").Rmsfe.Value, 1e-9);
    }

    [Theory]
    [InlineData(1, 0.8, true)]
    [InlineData(2, 0.8, true)]
    [InlineData(4, 1.0, true)]
    [InlineData(5, 1.0, false)]
    public void A_new_base_changes_the_errors_only_by_its_units(int code, double factor, bool isConverted)
    {
        string round = Round(FirstRound, code);

        ComparisonResult before = Score([round], Data(Months));
        ComparisonResult rebased = Score([round], Data(Months, (_, level) => 0.8 * level));

        Assert.Equal(factor * before.Accuracy[1].Rmsfe.Value, rebased.Accuracy[1].Rmsfe.Value, 1e-9);
        Assert.Equal(factor * before.Coverage[1].MeanWidth, rebased.Coverage[1].MeanWidth, 1e-9);
        Assert.Equal(isConverted, rebased.Warned("units-changed").Length > 0);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(6)]
    public void A_revision_of_the_change_that_a_round_subtracted_is_no_error_of_that_round(int code)
    {
        string round = Round(FirstRound, code);

        ComparisonResult before = Score([round], Data(Months));
        ComparisonResult revised = Score([round], Data(Months, (t, level) => t == FirstRound - 2 ? level + 1 : level));

        Assert.Equal(before.Accuracy[0].Rmsfe.Value, revised.Accuracy[0].Rmsfe.Value, 1e-9);
        Assert.Equal(before.Accuracy[1].Rmsfe.Value, revised.Accuracy[1].Rmsfe.Value, 1e-9);
    }

    [Theory]
    [InlineData(2, "level", 1.0)]
    [InlineData(2, "level", 0.5)]
    [InlineData(6, "year_on_year", 0.5)]
    public void The_report_lists_a_forecast_and_its_outcome_as_they_are_quoted(int code, string measure, double unit)
    {
        string round = Round(FirstRound, code);
        string[][] table = [.. File.ReadLines(Path.Combine(round, "forecasts.csv")).Select(line => line.Split(','))];
        double published = double.Parse(table[1][Array.IndexOf(table[0], measure)], CultureInfo.InvariantCulture);
        (double forecast, double outcome) =
            measure == "level"
                ? (unit * published, unit * Y[FirstRound])
                : (published, 100 * ((Y[FirstRound] / Y[FirstRound - 12]) - 1));

        Score([round], Data(FirstRound + 1, (_, level) => unit * level)).WriteReport(_folder["record"]);

        string[] cells = File.ReadLines(_folder["record/tables/forecasts-and-their-outcomes.md"])
            .Single(line => line.Contains(Month(FirstRound), StringComparison.Ordinal))
            .Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        double rounding = Math.Abs(outcome) >= 100 ? 0.05 : 0.005;
        Assert.Equal(forecast, double.Parse(cells[5], CultureInfo.InvariantCulture), rounding);
        Assert.Equal(outcome, double.Parse(cells[8], CultureInfo.InvariantCulture), rounding);
    }

    [Fact]
    public void Data_that_is_of_something_else_is_warned_of() =>
        Score([Round(FirstRound)], Data(Months, (_, level) => level - 120)).AssertWarns("units-changed", "y");

    [Theory]
    [InlineData("first", 0)]
    [InlineData("latest", 0.5)]
    public void With_releases_the_outcome_is_the_first_or_the_latest(string outcomes, double revision)
    {
        Directory.CreateDirectory(_folder["releases"]);
        File.Move(Data(FirstRound + 1), _folder["releases/first.csv"]);
        File.Move(
            Data(FirstRound + 2, (t, level) => t == FirstRound ? level + 0.5 : level),
            _folder["releases/second.csv"]
        );

        ComparisonResult record = Comparison.Run(
            [Round(FirstRound)],
            new()
            {
                Actuals = _folder["releases"],
                Keys = new Dictionary<string, object> { ["outcomes"] = outcomes },
            }
        );

        Assert.Equal(Y[FirstRound] + revision, Assert.Single(record.Table("forecasts.csv")).Number("actual"));
    }

    [Fact]
    public void Of_two_rounds_with_one_origin_the_later_named_counts()
    {
        string again = Round(FirstRound, change: options => options with { Window = 80 });

        ComparisonResult record = Score([Round(FirstRound), again], Data(Months));

        Assert.Equal(Score([again], Data(Months)).Accuracy, record.Accuracy);
        record.AssertNotes("from the same origin");
    }

    [Fact]
    public void Only_the_baseline_of_a_round_with_scenarios_is_scored()
    {
        string plain = Round(FirstRound, change: options => options with { Methods = ["bvar"] });
        string assumed = Round(FirstRound, change: options => options with { Methods = ["bvar"], Assume = ["x=3"] });

        ComparisonResult record = Score([assumed], Data(Months));

        Assert.Equal(Score([plain], Data(Months)).Accuracy, record.Accuracy);
        record.AssertNotes("Only the baseline");
    }

    [Fact]
    public void A_note_that_holds_for_every_round_is_given_once()
    {
        string Assumed(int months) =>
            Round(months, change: options => options with { Methods = ["bvar"], Assume = ["x=3"] });

        ComparisonResult record = Score([Assumed(FirstRound), Assumed(FirstRound + 1)], Data(Months));

        Assert.Single(record.Warnings, text => text.Contains("Only the baseline", StringComparison.Ordinal));
    }

    [Fact]
    public void Rounds_that_forecast_different_measures_are_refused()
    {
        string[] rounds = [Round(FirstRound, code: 1), Round(FirstRound + 1, code: 5)];

        string refusal = Assert.Throws<InputException>(() => Score(rounds, Data(Months))).Message;

        Assert.Contains("forecast different things of y", refusal, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("date,y\n2019-Q3,1\n2019-Q4,2\n2020-Q1,3\n", "y is quarterly")]
    [InlineData("date,y\n2019-11-01,1\n2019-11-02,2\n2019-11-03,3\n", "y is daily")]
    [InlineData("date,z\n2019-11,1\n2019-12,2\n2020-01,3\n", "has no series y")]
    public void Actuals_of_another_frequency_or_series_are_refused(string text, string cause)
    {
        string round = Round(FirstRound);

        string refusal = Assert.Throws<InputException>(() => Score([round], _folder.Write("other.csv", text))).Message;

        Assert.Contains(cause, refusal, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rounds_table_without_its_folder_is_refused_as_its_measure_is_unknown()
    {
        File.Copy(Path.Combine(Round(FirstRound, code: 5), "forecasts.csv"), _folder["loose.csv"]);

        string refusal = Assert.Throws<InputException>(() => Score([_folder["loose.csv"]], Data(Months))).Message;

        Assert.Contains("Name its folder", refusal, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private static string Month(int t) => $"{new DateTime(2010, 1, 1).AddMonths(t):yyyy-MM}";

    private static ComparisonResult Score(string[] rounds, string actuals) =>
        Comparison.Run(rounds, new() { Actuals = actuals });

    private string Data(int months, Func<int, double, double> change = null)
    {
        double[] x = new Draws(1).Noise(months);
        IEnumerable<string> rows = Enumerable
            .Range(0, months)
            .Select(t =>
                string.Create(CultureInfo.InvariantCulture, $"{Month(t)},{change?.Invoke(t, Y[t]) ?? Y[t]},{x[t]}")
            );
        return _folder.Write($"data{++_files}.csv", string.Join('\n', rows.Prepend("date,y,x")));
    }

    private string Round(int months, int code = 1, Func<ForecastOptions, ForecastOptions> change = null)
    {
        var options = new ForecastOptions
        {
            Targets = ["y"],
            Horizons = [1, 3],
            Methods = ["ar"],
            Window = 60,
            Transforms = new Dictionary<string, int> { ["y"] = code },
            Execution = new ExecutionOptions { Folder = _folder[$"round{++_files}"] },
        };
        Forecast.Run(Panel.Read(Data(months)), change?.Invoke(options) ?? options);
        return options.Execution.Folder;
    }
}
