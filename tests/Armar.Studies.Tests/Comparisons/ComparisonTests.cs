using System.Text.Json.Nodes;
using Armar.Numerics.Evaluation;
using Armar.Studies.Comparisons;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Comparisons;

public sealed class ComparisonTests : IDisposable
{
    private const int Origins = 40;
    private const string Heading = "target,horizon,origin,date,method,forecast,actual\n";

    private static readonly double[] Y = Rounded(0),
        A = Rounded(1),
        B = Rounded(2);

    private readonly ScratchFolder _folder = new();

    private static string Long =>
        Heading
        + Lines(t =>
            $"S&P 500,2,{Month(t)},{Month(t + 2)},ar,{A[t]},{Y[t]}\nS&P "
            + $"500,2,{Month(t)},{Month(t + 2)},mine,{B[t]},{Y[t]}"
        );

    public static TheoryData<string> OtherForms =>
        new()
        {
            "unique_id,ds,cutoff,y,ar,mine\n"
                + Lines(t => $"S&P 500,{Month(t + 2)}-01,{Month(t)}-01,{Y[t]},{A[t]},{B[t]}"),
            ",unique_id,ds,cutoff,y,ar,ar-lo-99.5,ar-hi-80,mine\n"
                + Lines(t =>
                    $"{t},S&P 500,{Day(t + 3).AddDays(-1):yyyy-MM-dd} "
                    + $"00:00:00,{Day(t + 1).AddDays(-1):yyyy-MM-dd},{Y[t]},{A[t]},-9,9,{B[t]}"
                ),
            "\uFEFFMy forecasts\r\n\r\n"
                + Long.Replace(',', ';').Replace('.', ',').Replace("\n", "\r\n", StringComparison.Ordinal)
                + "Source: me\r\n",
            "Method,Date,Horizon,Actual,Forecast,Target\n"
                + Lines(t => $"ar,{Day(t + 2):dd/MM/yyyy},2,{Y[t]},{A[t]},S&P 500")
                + Lines(t => $"mine,{Day(41 - t):dd/MM/yyyy},2,{Y[39 - t]},{B[39 - t]},S&P 500"),
            Long + Long,
            Long.Replace("S&P 500,2,2011-01", "s&p 500.,2,2011-01", StringComparison.Ordinal),
        };

    [Fact]
    public void The_scores_and_tests_are_those_of_the_files_errors()
    {
        Dictionary<string, string> tables = Compare([], Long);
        AccuracyTest test = DieboldMariano.Test([.. Y.Zip(B, (y, b) => y - b)], [.. Y.Zip(A, (y, a) => y - a)], 2);

        Assert.Contains(
            $"S&P 500,2,mine,40,{Math.Sqrt(Y.Zip(B, (y, b) => (y - b) * (y - b)).Average())},",
            tables["accuracy.csv"],
            StringComparison.Ordinal
        );
        Assert.Contains(
            $"S&P 500,2,mine,ar,dm,{test.Statistic},{test.PValue},",
            tables["tests.csv"],
            StringComparison.Ordinal
        );
        Assert.DoesNotContain(",cw,", tables["tests.csv"], StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(OtherForms))]
    public void The_same_forecasts_in_another_form_give_the_same_tables(string text) =>
        Assert.Equal(Compare([], Long), Compare([], text));

    [Fact]
    public void A_second_file_borrows_the_outcomes_and_the_dates_that_it_lacks_are_listed()
    {
        Dictionary<string, string> tables = Compare(
            [],
            Long,
            "origin,horizon,method,forecast\n"
                + Lines(t => t is 0 or 7 ? "" : $"{Month(t)},2,zero,0")
                + $"{Month(Origins)},2,zero,0\n"
        );

        Assert.Equal(
            3,
            tables["accuracy.csv"].Split('\n').Count(line => line.Contains(",38,", StringComparison.Ordinal))
        );
        Assert.Equal(
            "target,horizon,date,reason\nS&P 500,2,2010-03,no forecast by zero\nS&P 500,2,2010-10,no forecast by "
                + "zero\nS&P 500,2,2013-07,\"no forecast by ar, mine\"\n",
            tables["dropped.csv"]
        );
        Assert.Contains(
            "2 from 2010-03 to 2010-10 (no forecast by zero)",
            tables["warnings"],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Two_runs_share_a_method_that_agrees_and_keep_apart_one_that_does_not()
    {
        string other =
            Heading
            + Lines(t =>
                $"S&P 500,2,{Month(t)},{Month(t + 2)},ar,{A[t]},{Y[t]:F2}\nS&P "
                + $"500,2,{Month(t)},{Month(t + 2)},mine,{B[t] / 2},{Y[t]:F2}"
            );
        Assert.Equal(
            ["ar", "mine", "mine (file1)"],
            Compare([], Long, other)["accuracy.csv"].Split('\n')[1..^1].Select(line => line.Split(',')[2])
        );
    }

    [Fact]
    public void Windows_that_do_not_overlap_are_tested_as_independent_and_periods_may_be_numbered()
    {
        string text =
            "unique_id,ds,cutoff,y,first,second\n" + Lines(t => $"'=1,{(3 * t) + 3},{3 * t},{Y[t]},{A[t]},{B[t]}");
        AccuracyTest test = DieboldMariano.Test([.. Y.Zip(A, (y, a) => y - a)], [.. Y.Zip(B, (y, b) => y - b)], 1);

        Assert.Contains(
            $"\n'=1,3,first,second,dm,{test.Statistic},",
            Compare(new() { ["benchmark"] = "SECOND" }, text)["tests.csv"],
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Weekends_and_holidays_do_not_lengthen_a_horizon()
    {
        DateTime[] days =
        [
            .. Enumerable
                .Range(0, 70)
                .Select(day => new DateTime(2023, 12, 1).AddDays(day))
                .Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) && day.Day != 25),
        ];
        string text =
            "unique_id,ds,cutoff,y,a,b\n"
            + Lines(t => $"X,{days[t + 1]:yyyy-MM-dd},{days[t]:yyyy-MM-dd},{Y[t]},{A[t]},{B[t]}");
        Assert.Contains("\nX,1,a,40,", Compare([], text)["accuracy.csv"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("date,GDP\n2010-01,1\n", "file1.csv, row 1: the headings 'date', 'GDP' are not those of forecasts")]
    [InlineData(Heading, "file1.csv: there is no forecast")]
    [InlineData(
        Heading + "S&P 500,2,2010-01,2010-03,new,oops,\n",
        "file1.csv, row 2, column 'forecast': 'oops' is not a number"
    )]
    [InlineData(
        Heading + "S&P 500,1.5,2010-01,2010-03,new,1,\n",
        "row 2, column 'horizon': '1.5' is not a whole number"
    )]
    [InlineData(Heading + "S&P 500,2,2010-01,soon,new,1,\n", "row 2, column 'date': 'soon' is not a date")]
    [InlineData(Heading + "S&P 500,2,2010-01,2010-03,,1,\n", "row 2, column 'method': the name is missing")]
    [InlineData(
        Heading + "S&P 500,2,2010-03,2010-01,new,1,\n",
        "row 2: the date forecast, 2010-01, is not in a later period"
    )]
    [InlineData(
        Heading + "S&P 500,2,2010-01,2010-03,new,1,99\n",
        "file1.csv, row 2: the outcome of 'S&P 500' for 2010-03 is 99"
    )]
    [InlineData(
        Heading + "S&P 500,2,2010-01,2010-03,new,1,\nS&P 500,2,2010-01,2010-03,new,2,\n",
        "row 3: 'new' has another forecast"
    )]
    [InlineData(Heading + "S&P 500,2,2010-Q1,2010-Q3,new,1,\n", "its dates are quarterly, but those of")]
    [InlineData(
        Heading + "S&P 500,2,2030-01,2030-03,new,1,\n",
        "no date has an outcome and a forecast by every method ('new' has 1, for 2030-03 to 2030-03;"
    )]
    [InlineData("unique_id,ds,cutoff,y,a,a\nX,2,1,1,1,1\n", "two columns are headed 'a'")]
    public void A_bad_file_gets_a_message_with_the_place(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Compare([], Long, text)).Message,
            StringComparison.Ordinal
        );

    public void Dispose() => _folder.Dispose();

    private static double[] Rounded(int seed) =>
        [.. new Draws(seed).Noise(Origins).Select(value => Math.Round(value, 4))];

    private static DateTime Day(int month) => new DateTime(2010, 1, 1).AddMonths(month);

    private static string Month(int month) => $"{Day(month):yyyy-MM}";

    private static string Lines(Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, Origins).Select(t => $"{line(t)}\n"));

    private Dictionary<string, string> Compare(JsonObject settings, params string[] texts)
    {
        RunOutcome outcome = new ComparisonStudy(
            new ComparisonInput(
                [.. texts.Select((text, k) => _folder.Write($"file{k}.csv", text))],
                new SettingTable(settings)
            )
        )
            .Run()
            .Outcome;
        Dictionary<string, string> tables = new() { ["warnings"] = string.Join('\n', outcome.Output.Warnings) };
        foreach (Table table in outcome.Output.Tables)
        {
            using var text = new StringWriter();
            table.WriteCsv(text);
            tables[table.File] = text.ToString();
        }

        return tables;
    }
}
