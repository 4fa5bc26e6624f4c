using System.Text.Json.Nodes;
using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Evaluation;

public class EvaluationTests
{
    private const int Months = 120;

    private static readonly Timeline Monthly = Timeline.Regular(Frequency.Monthly, new DateTime(2015, 1, 1), Months);

    [Theory]
    [InlineData("2020", "2020-01", "2020-12")]
    [InlineData("2020-03", "2020-03", "2020-03")]
    [InlineData("2020Q2", "2020-04", "2020-06")]
    [InlineData("2020-03..2021-Q2", "2020-03", "2021-06")]
    [InlineData("2020-03:2021-06", "2020-03", "2021-06")]
    [InlineData("2020-03-15 to 2020-05-01", "2020-03", "2020-05")]
    [InlineData("2018-2019", "2018-01", "2019-12")]
    [InlineData("2020:03", "2020-03", "2020-03")]
    [InlineData("..2016", "2015-01", "2016-12")]
    [InlineData("2023-07..", "2023-07", "2024-12")]
    public void A_range_covers_whole_periods(string typed, string first, string last)
    {
        int[] rows =
        [
            .. Enumerable.Range(0, Months).Where(row => DateRange.Parse(typed, undated: false).Covers(Monthly, row)),
        ];
        Assert.Equal((first, last), (Monthly.Label(rows[0]), Monthly.Label(rows[^1])));
    }

    [Theory]
    [InlineData("periods", "covid", "neither a date nor a range")]
    [InlineData("periods", "01/02/2020", "neither a date nor a range")]
    [InlineData("periods", "2021..2019", "ends before it begins")]
    [InlineData("leave-out", "2002", "none of the dates forecast, which are 2015-01..2024-12")]
    [InlineData("leave-out", "..2019,2020..", "every date")]
    [InlineData("loss", "absolut", "Did you mean 'absolute'?")]
    [InlineData("fluctuation-window", "30", "a share from 0.05 to 0.95")]
    [InlineData("chart-targets", "Z", "not known")]
    [InlineData("chart-horizons", "1", "no forecasts at horizon 1")]
    public void A_bad_setting_is_named(string key, string value, string message)
    {
        string error = Assert.Throws<InputException>(() => Rules(new() { [key] = value })).Message;
        Assert.StartsWith($"{key}: ", error, StringComparison.Ordinal);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_row_of_tests_csv_is_the_numerical_test_of_those_errors()
    {
        ForecastSet forecastSet = ForecastSet(("ar", 1), ("lasso", 1.3), ("armar-lasso", 0.7));
        double[][] errors =
        [
            .. Enumerable.Range(0, 3).Select(method => forecastSet.Errors(method, forecastSet.Shared(method))),
        ];
        TestRow[] rows =
        [
            .. new EvaluationResults(
                [forecastSet],
                Rules(
                    new()
                    {
                        ["loss"] = "absolute",
                        ["mcs-seed"] = 5,
                        ["mcs"] = "bootstrap",
                    }
                )
            ).Tests,
        ];
        (double?, double?) Row(string test, string method, string against) =>
            rows.Where(row => (row.Test, row.Method, row.Against) == (test, method, against))
                .Select(row => (row.Statistic, row.PValue))
                .Single();
        static (double?, double?) Of(AccuracyTest test) => (test.Statistic, test.PValue);

        Assert.Equal(
            Of(DieboldMariano.Test(errors[1], errors[2], 2, Loss.Absolute)),
            Row("dm", "lasso", "armar-lasso")
        );
        Assert.Equal(
            Of(DieboldMariano.Test(errors[2], errors[1], 2, Loss.Absolute)),
            Row("dm", "armar-lasso", "lasso")
        );
        Assert.Equal(Of(ClarkWest.Test(errors[2], errors[0], 2)), Row("cw", "armar-lasso", "ar"));
        Assert.Equal(Of(GiacominiWhite.Test(errors[1], errors[0], 2, Loss.Absolute)), Row("gw", "lasso", "ar"));
        Assert.Equal(
            Of(new FluctuationTest().Test(errors[1], errors[0], 2, Loss.Absolute).Test),
            Row("gr", "lasso", "ar")
        );
        Assert.Equal(
            Of(ModelConfidenceSet.Test(errors, 2, Loss.Absolute, new BootstrapOptions { Seed = 5 })[0]),
            Row("mcs", "ar", "")
        );
        Assert.DoesNotContain(rows, row => (row.Test, row.Method) == ("cw", "lasso"));
    }

    [Fact]
    public void Dates_left_out_touch_no_score_and_no_test()
    {
        (ForecastSet calm, ForecastSet wild) = (
            ForecastSet(("ar", 1), ("mine", 0.8)),
            ForecastSet(("ar", 1), ("mine", 0.8))
        );
        Array.Fill(wild.Actuals, 1e6, 60, 12);
        EvaluationRules rules = Rules(new() { ["leave-out"] = "2020", ["periods"] = "2019..2021" });
        (EvaluationResults first, EvaluationResults second) = (new([calm], rules), new([wild], rules));

        Assert.Equal(first.Accuracy, second.Accuracy);
        Assert.Equal(first.Tests, second.Tests);
        Assert.Equal((108, 24), (second.Accuracy[0].Forecasts, second.ByPeriod[0][0].Accuracy[0].Forecasts));
    }

    [Fact]
    public void A_sub_period_is_judged_as_if_all_else_were_left_out() =>
        Assert.Equal(
            new EvaluationResults(
                [ForecastSet(("ar", 1), ("mine", 0.8))],
                Rules(new() { ["leave-out"] = "..2018" })
            ).Tests,
            new EvaluationResults([ForecastSet(("ar", 1), ("mine", 0.8))], Rules(new() { ["periods"] = "2019.." }))
                .ByPeriod[0][0]
                .Tests()
        );

    [Fact]
    public void A_method_that_always_fails_does_not_spoil_the_set_and_one_that_sometimes_does_is_noted()
    {
        ForecastSet forecastSet = ForecastSet(("ar", 1), ("broken", 1), ("patchy", 0.5));
        Array.Fill(forecastSet.Forecasts[1], double.NaN);
        Array.Fill(forecastSet.Forecasts[2], double.NaN, 0, 20);

        ForecastEvaluation evaluation = new EvaluationResults([forecastSet], Rules([])).Evaluations[0];

        Assert.Equal([2, 0], evaluation.Ranking);
        Assert.Null(evaluation.SetPValue(1));
        Assert.Equal(
            new AccuracyTest(0, 1, "on the 100 dates that all methods share"),
            evaluation.Result("mcs", 2).Test
        );
    }

    [Theory]
    [InlineData(
        0.5,
        @"mine was the most accurate, with an RMSFE \d\d% below that of ar\. That lead is significant.* "
            + @"over 120 forecasts for 2015-01 to 2024-12\..* keeps only mine\."
    )]
    [InlineData(
        2,
        @"no method beat the benchmark, ar,.* below that of the runner-up, mine\. "
            + @"That lead is significant.* keeps only ar\."
    )]
    public void The_answer_says_who_won_by_how_much_and_how_surely(double scale, string pattern) =>
        Assert.Matches(
            $"^Y, 2 months ahead: {pattern}$",
            string.Join(
                ' ',
                Conclusion.For(new EvaluationResults([ForecastSet(("ar", 1), ("mine", scale))], Rules([])))
            )
        );

    /// <summary>Losses that alternate have a first autocovariance that all but cancels their variance.</summary>
    [Fact]
    public void A_variance_that_nearly_cancels_is_noted_and_the_answer_does_not_rest_on_it()
    {
        ForecastSet set = ForecastSet(("ar", 0), ("mine", 0));
        Array.Fill(set.Forecasts[0], 2);
        for (int t = 0; t < Months; t++)
        {
            set.Forecasts[1][t] = Math.Sqrt(
                4.01 + (0.58 * Math.Cos(Math.PI * t)) + (0.5 * Math.Cos(Math.PI * (t + 0.5) / 60))
            );
        }

        var results = new EvaluationResults([set], Rules([]));

        Assert.Contains("nearly cancel", results.Evaluations[0].Result("dm", 1).Test.Note, StringComparison.Ordinal);
        Assert.Contains("could be luck", Conclusion.For(results).First(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_steady_lead_is_named_where_the_winners_could_be_luck()
    {
        ForecastSet set = ForecastSet(("ar", 0), ("erratic", 0), ("steady", 0.01));
        for (int t = 0; t < Months; t++)
        {
            set.Forecasts[0][t] = 2;
            set.Forecasts[1][t] = t is 40 or 41 ? 13 : 0;
            set.Forecasts[2][t] += 1.9;
        }

        Assert.Matches(
            @"erratic was the most accurate.* could be luck \(p = [\d.]+\), but the smaller lead of steady is signif",
            Conclusion.For(new EvaluationResults([set], Rules([]))).First()
        );
    }

    /// <summary>Apart from two dates, ar's errors are 1 and the method's are 0.95.</summary>
    [Theory]
    [InlineData("squared", 1, "RMSFE")]
    [InlineData("absolute", 1, "MAE")]
    [InlineData("squared", 6, "RMSFE")]
    public void Dates_that_make_most_of_a_lead_are_named_with_the_result_without_them(
        string loss,
        int targets,
        string score
    )
    {
        ForecastSet set = ForecastSet(("ar", 0), ("mine", 0));
        Array.Fill(set.Forecasts[0], 1);
        Array.Fill(set.Forecasts[1], 0.95);
        set.Forecasts[0][63] = set.Forecasts[0][64] = 20;
        IEnumerable<ForecastSet> sets = Enumerable.Range(0, targets).Select(k => set with { Target = $"Y{k}" });

        Assert.Contains(
            "Most of the lead of mine comes from 2020-04 and 2020-05. "
                + $"Without them, its {score} is 5.0% below that of ar.",
            Conclusion.For(new EvaluationResults(sets, Rules(new() { ["loss"] = loss }))).First(),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void No_dates_are_named_among_normal_errors_or_where_the_lead_stands_without_them()
    {
        Draws.ForAll(200, draws =>
        {
            ForecastSet set = ForecastSet(("ar", 0), ("mine", 0));
            set.Forecasts[0] = draws.Noise(Months);
            set.Forecasts[1] = [.. set.Forecasts[0].Select(error => (0.85 * error) + (0.4 * draws.Normal()))];
            Assert.Null(DecisiveDates.Of(Lead.OverBenchmark(set, "mine"), Loss.Squared));
        });

        ForecastSet clear = ForecastSet(("ar", 1), ("mine", 0.5));
        clear.Forecasts[0][63] = 8;
        Assert.Null(DecisiveDates.Of(Lead.OverBenchmark(clear, "mine"), Loss.Squared));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void A_set_that_rules_out_a_benchmark_that_no_method_clearly_beats_is_explained(int targets)
    {
        ForecastSet set = ForecastSet(("ar", 1), ("mine", 1));
        EvaluationRules rules = Rules(new() { ["mcs-level"] = 70 });
        while (!new EvaluationResults([set], rules).Evaluations[0].RulesOutBenchmark)
            set.Forecasts[1] = Array.ConvertAll(set.Forecasts[1], forecast => 0.99 * forecast);
        var results = new EvaluationResults(
            Enumerable.Range(0, targets).Select(k => set with { Target = $"Y{k}" }),
            rules
        );

        Assert.Matches(
            @"(could be luck|in 0 by more than luck).* "
                + "Yet the 70% model confidence set rules out ar.* at 30% and not 5%",
            Conclusion.For(results).First()
        );
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(12, true)]
    public void Where_dm_is_oversized_its_row_says_so_and_the_stars_rest_on_the_cosine_variance(int h, bool isOversized)
    {
        ForecastSet set = ForecastSet(("ar", 1), ("mine", 0.8)) with
        {
            KnownThrough = [.. Enumerable.Range(-h, Months)],
        };
        (double[] ar, double[] mine) = (set.Errors(set.Forecasts[0]), set.Errors(set.Forecasts[1]));
        var results = new EvaluationResults([set], Rules([]));

        TestRow row = results.Tests.Single(one => one is { Test: "dm", Method: "mine" });

        AccuracyTest plain = DieboldMariano.Test(mine, ar, h);
        Assert.Equal((plain.Statistic, plain.PValue), (row.Statistic, row.PValue));
        Assert.Equal(isOversized, row.Note.Contains("oversized", StringComparison.Ordinal));
        Assert.Equal(isOversized ? CosineDraws.PValue(mine, ar, h, Loss.Squared) : plain.PValue, row.StarsPValue);
        Assert.Equal(row.StarsPValue, results.Evaluations[0].Beats(1));
    }

    [Fact]
    public void Perfect_forecasts_by_all_are_a_tie() =>
        Assert.Contains(
            "ar was as accurate as any method",
            string.Join(' ', Conclusion.For(new EvaluationResults([ForecastSet(("ar", 0), ("mine", 0))], Rules([])))),
            StringComparison.Ordinal
        );

    private static EvaluationRules Rules(JsonObject given) =>
        new(new SettingTable(given), Monthly, (0, Months - 1), ["Y"], [2], ["ar", "mine"]);

    private static ForecastSet ForecastSet(params (string Name, double Scale)[] methods)
    {
        var forecastSet = new ForecastSet("Y", 2, [.. methods.Select(method => method.Name)], new double[Months])
        {
            Dates = [.. Enumerable.Range(0, Months)],
            KnownThrough = [.. Enumerable.Range(-2, Months)],
            NestingBenchmark = ["armar-lasso"],
        };
        for (int method = 0; method < methods.Length; method++)
        {
            forecastSet.Forecasts[method] =
            [
                .. new Draws(method).Noise(Months).Select(error => error * methods[method].Scale),
            ];
        }
        return forecastSet;
    }
}
