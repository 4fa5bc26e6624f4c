using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Comparisons;
using Armar.Studies.Runs;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Comparisons;

/// <summary>Forecasts as other tools write them, alone and beside a backtest.</summary>
public sealed class OutsideForecastTests : IDisposable
{
    private const int Origins = 40;

    private static readonly double[] Y = new Draws(0).Noise(Origins);
    private static readonly double[] Noise = new Draws(1).Noise(Origins);

    private readonly ScratchFolder _folder = new();

    [Fact]
    public void Models_may_be_called_Index_or_Upper_and_every_column_left_out_is_named()
    {
        ComparisonResult result = Compare("ds,cutoff,y,Index,Upper,remark,fold", t =>
            $"{Dates(t)},{Y[t]},{Noise[t]},0.5,fine,{t}"
        );

        Assert.Equal(["Index", "Upper"], result.Accuracy.Select(row => row.Method));
        result.AssertNotes("intervals: 'remark', 'fold'.");
    }

    [Theory]
    [InlineData("ds,cutoff,y,yhat,yhat_lower,yhat_upper", "0,-1,1", "yhat", 80)]
    [InlineData("ds,cutoff,y,ETS,ETS-lo-95,ETS-hi-95", "0,-1,1", "ETS", 95)]
    [InlineData("DS,Cutoff,Y,ETS,Ets Lo 95,Ets Hi 95", "0,-1,1", "ETS", 95)]
    [InlineData("date,origin,actual,.model,.mean,80%_lower,80%_upper", "ets,0,-1,1", "ets", 80)]
    [InlineData("date,origin,actual,.model,.mean,95%", "ets,0,\"[-1, 1]95\"", "ets", 95)]
    public void Intervals_are_scored_and_are_not_models(string headings, string cells, string model, double level)
    {
        ComparisonResult result = Compare(headings, t => $"{Dates(t)},{Y[t]},{cells}");
        CoverageRow row = Assert.Single(result.Coverage);

        Assert.Equal(model, Assert.Single(result.Accuracy).Method);
        Assert.Equal((level, Y.Average(y => Math.Abs(y) <= 1 ? 1 : 0)), (row.Level, row.Coverage));
        Assert.Equal(Y.Average(y => 2 + (200 / (100 - level) * Math.Max(0, Math.Abs(y) - 1))), row.Score, 12);
        Assert.Equal(level == 95, result.Warned("miscoverage").Length > 0);
    }

    [Theory]
    [InlineData("ds,cutoff,y,mean,0.1,0.5,0.9", "0.5,-4,0,4", "mean")]
    [InlineData("ds,cutoff,y,0.9,0.5,0.1", "4,0,-4", "0.5")]
    [InlineData("ds,cutoff,y,M,M-q-10,M-q-90", "0,-4,4", "M")]
    [InlineData("ds,cutoff,y,M-median,M-lo-80.0,M-hi-80.0", "0,-4,4", "M-median")]
    [InlineData("date,origin,actual,method,forecast,q0.1,q0.9", "a,0,-4,4", "a")]
    [InlineData("ds,cutoff,y,mean,q10,q50,q90", "0.5,-4,0,4", "mean")]
    [InlineData("ds,cutoff,y,p10,p50,p90", "-4,0,4", "p50")]
    [InlineData("ds,cutoff,y,mean,10%,90%", "0,-4,4", "mean")]
    [InlineData("ds,cutoff,y,M_ql0.1,M_ql0.5,M_ql0.9", "-4,0,4", "M_ql0.5")]
    public void Quantiles_are_scored_and_are_not_models(string headings, string cells, string model)
    {
        ComparisonResult result = Compare(headings, t => $"{Dates(t)},{(t % 4 == 0 ? 6 : 0)},{cells}");
        CoverageRow row = Assert.Single(result.Coverage);

        // The deciles are -4 to 4. An outcome of 0 loses 4 over the nine, and one of 6 loses 21.
        Assert.Equal(model, Assert.Single(result.Accuracy).Method);
        Assert.Equal((80, 0.75), (row.Level, row.Coverage));
        Assert.Equal(((0.75 * 4) + (0.25 * 21)) / 9, row.Pinball.Value, 12);
    }

    [Fact]
    public void Quantiles_that_cross_are_put_in_order()
    {
        ComparisonResult result = Compare("ds,cutoff,y,M,M-q-10,M-q-90", t =>
            $"{Dates(t)},0,0,{(t == 3 ? "4,-4" : "-4,4")}"
        );

        Assert.Equal(4.0 / 9, Assert.Single(result.Coverage).Pinball.Value, 12);
        result.AssertNotes("cross in 1 row");
    }

    [Fact]
    public void Methods_that_are_named_by_numbers_stay_methods_and_have_no_pinball_loss()
    {
        static string Row(int t) => $"{Dates(t)},{Y[t]},{Noise[t]},0";

        Assert.Equal(["0.1", "0.9"], Compare("ds,cutoff,y,0.1,0.9", Row).Accuracy.Select(row => row.Method));
        InputException error = Assert.Throws<InputException>(() =>
            Compare("ds,cutoff,y,0.1,0.9", Row, new() { Loss = Loss.Pinball })
        );
        Assert.Contains("no forecast has quantiles", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Bounds_of_no_stated_level_do_not_displace_those_that_state_it()
    {
        const string Headings = "date,origin,actual,method,forecast,lower,upper,lower_90,upper_90";
        static string Row(int t) => $"{Dates(t)},{Y[t]},a,0,-1,1,-2,2";

        ComparisonResult unstated = Compare(Headings, Row);
        ComparisonResult stated = Compare(Headings, Row, new ComparisonOptions { Level = 68 });

        Assert.Equal([(90.0, 4.0)], unstated.Coverage.Select(row => (row.Level, row.MeanWidth)));
        unstated.AssertNotes("coverage as --level.");
        Assert.Equal([(68.0, 2.0), (90.0, 4.0)], stated.Coverage.Select(row => (row.Level, row.MeanWidth)).Order());
    }

    [Fact]
    public void Bias_and_the_naive_benchmarks_follow_from_the_outcomes()
    {
        ComparisonResult result = Compare("ds,cutoff,y,high", t => $"{Dates(t)},{Y[t]},{Y[t] + 2}");
        double[] changes = [.. Y.Skip(1).Zip(Y, (now, before) => now - before)];
        IEnumerable<double> fromMean = Y.Skip(1).Select((y, t) => y - Y[..(t + 1)].Average());

        Assert.Equal(2, result.Accuracy[0].Bias.Value, 12);
        Assert.Equal(2 / changes.Average(Math.Abs), result.Accuracy[0].Mase.Value, 12);
        Assert.Equal(Math.Sqrt(changes.Average(error => error * error)), result.Benchmarks[0].Rmsfe.Value, 12);
        Assert.Equal(Math.Sqrt(fromMean.Average(error => error * error)), result.Benchmarks[1].Rmsfe.Value, 12);
        Assert.Matches("the naive benchmark mean-outcome did better .* on 39 dates", result.Conclusion[0]);
    }

    [Fact]
    public void A_method_that_a_naive_benchmark_beat_is_not_called_the_most_accurate() =>
        Assert.Matches(
            @"near was the best method tried, .*\. But the naive benchmark \S+ did better",
            Compare("ds,cutoff,y,far,near", t => $"{Dates(t)},{Y[t]},{Y[t] + 90},{Y[t] + 50}").Conclusion[0]
        );

    [Fact]
    public void A_sample_too_short_for_a_test_is_called_so()
    {
        ComparisonResult result = Compare("ds,cutoff,y,a,b", t =>
            $"{Month(t + 12)},{Month(t)},{Y[t]},{Noise[t]},{Noise[^(t + 1)]}"
        );

        Assert.Contains(
            "The sample is too short to tell that from luck",
            result.Conclusion[0],
            StringComparison.Ordinal
        );
        Assert.Contains("too short", result.Tests.First(row => row.Test == "mcs").Note, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(2, 3)]
    [InlineData(6, 1)]
    public void A_horizon_that_contradicts_its_dates_is_named_as_the_cause(int apart, int horizon)
    {
        var error = Assert.Throws<InputException>(() =>
            Compare("date,origin,horizon,method,forecast,actual", t => $"{Month(t + apart)},{Month(t)},{horizon},a,0,1")
        );

        Assert.Matches($"the horizon is {horizon}, but .* is {apart} months after the origin", error.Message);
    }

    [Fact]
    public void A_span_of_time_and_a_second_column_of_outcomes_are_left_out_by_name()
    {
        ComparisonResult result = Compare("ds,cutoff,actual,y,yhat,horizon", t =>
            $"{Dates(t)},{Y[t]},{Y[t]},0,31 days"
        );

        Assert.Equal("yhat", Assert.Single(result.Accuracy).Method);
        result.AssertNotes(": 'y', 'horizon'.");
    }

    [Theory]
    [InlineData("b")]
    [InlineData("horizon")]
    public void The_advice_to_skip_a_column_can_be_followed(string heading)
    {
        string headings = $"ds,cutoff,y,a,{heading}";
        string Row(int t) => $"{Dates(t)},{Y[t]},0,{(t == 5 ? "soon" : 1)}";

        string refusal = Assert.Throws<InputException>(() => Compare(headings, Row)).Message;
        ComparisonResult result = Compare(headings, Row, new() { Reading = new() { SkipColumns = ["5"] } });

        Assert.EndsWith("--skip-columns 5.", refusal, StringComparison.Ordinal);
        Assert.Equal("a", Assert.Single(result.Accuracy).Method);
    }

    [Fact]
    public void A_method_with_rows_and_no_forecast_is_named()
    {
        ComparisonResult result = Compare("date,origin,actual,method,forecast", t =>
            $"{Dates(t)},{Y[t]},a,0\n{Dates(t)},{Y[t]},broken,"
        );

        result.AssertNotes("any of them: 'broken'.");
    }

    [Fact]
    public void Outside_forecasts_can_be_combined()
    {
        ComparisonResult result = Compare(
            "ds,cutoff,y,over,under",
            t => $"{Dates(t)},{Y[t]},{Y[t] + 3},{Y[t] - 1}",
            new ComparisonOptions { Methods = ["mean:over+under", "best:over+under"] }
        );

        Assert.Equal([3, -1, 1, (3.0 - 39) / 40], result.Accuracy.Select(row => Math.Round(row.Bias.Value, 9)));
    }

    [Fact]
    public void Levels_beside_a_backtest_of_growth_are_refused_until_they_are_converted()
    {
        BacktestResult backtest = RunBacktest("run", window: 60);
        double[] levels = Samples.Example.Series.Single(series => series.Name == "INDPRO").Dense();
        IEnumerable<string> unchanged = backtest.Forecasts.Select(row =>
            $"{row.Origin},3,flat,{levels[Samples.Example.Timeline.Find(row.Origin).Value]}\n"
        );
        string[] files =
        [
            _folder["run"],
            _folder.Write("levels.csv", $"origin,horizon,method,forecast\n{string.Concat(unchanged)}"),
        ];

        string refusal = Assert.Throws<InputException>(() => Comparison.Run(files)).Message;
        ComparisonResult converted = Comparison.Run(files, new ComparisonOptions { FromLevels = true });

        Assert.Matches("in other units.* --from-levels converts them", refusal);
        Assert.Equal(
            backtest.Benchmarks.Single(row => row.Benchmark == "no-change").Rmsfe,
            converted.Accuracy[1].Rmsfe
        );
    }

    [Fact]
    public void Methods_of_one_name_are_labelled_by_their_folders()
    {
        RunBacktest("short", window: 60);
        RunBacktest("long", window: 120);

        Assert.Equal(
            ["ar (short)", "ar (long)"],
            Comparison.Run([_folder["short"], _folder["long"]]).Accuracy.Select(row => row.Method)
        );
    }

    [Fact]
    public void The_library_reports_progress_writes_the_report_and_can_be_cancelled()
    {
        var progress = new Recorder();
        var options = new ComparisonOptions { Execution = new() { Progress = progress } };

        string report = Compare("ds,cutoff,y,a,b", t => $"{Dates(t)},{Y[t]},{Noise[t]},0", options)
            .WriteReport(_folder["out"]);

        Assert.Equal([new(0, 2), new(1, 2), new(2, 2)], progress);
        Assert.Contains("b was the most accurate", File.ReadAllText(report), StringComparison.Ordinal);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Comparison.Run([_folder["forecasts-made.csv"]], null, new CancellationToken(canceled: true))
        );
    }

    public void Dispose() => _folder.Dispose();

    private static string Month(int month) => $"{new DateTime(2010, 1, 1).AddMonths(month):yyyy-MM-dd}";

    private static string Dates(int origin) => $"{Month(origin + 1)},{Month(origin)}";

    private ComparisonResult Compare(string headings, Func<int, string> row, ComparisonOptions options = null)
    {
        string text = string.Join('\n', Enumerable.Range(0, Origins).Select(row).Prepend(headings));
        return Comparison.Run([_folder.Write("forecasts-made.csv", text)], options);
    }

    private BacktestResult RunBacktest(string name, int window) =>
        Backtest.Run(
            Samples.Example,
            new BacktestOptions
            {
                Targets = ["INDPRO"],
                Horizons = [3],
                Methods = ["ar"],
                Window = window,
                FirstOrigin = "2017-01",
                Execution = new() { Folder = _folder[name] },
            }
        );

    private sealed class Recorder : List<StudyProgress>, IProgress<StudyProgress>
    {
        public void Report(StudyProgress value) => Add(value);
    }
}
