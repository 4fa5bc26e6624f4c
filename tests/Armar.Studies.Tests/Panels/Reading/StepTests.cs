using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Panels;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class StepTests
{
    private const int Rows = 30;

    [Theory]
    [InlineData("2 months", Frequency.Monthly, 2, "2025-01")]
    [InlineData("4 months", Frequency.Monthly, 4, "2030-01")]
    [InlineData("9 months", Frequency.Quarterly, 3, "2042-Q3")]
    [InlineData("60 months", Frequency.Annual, 5, "2170")]
    [InlineData("14 days", Frequency.Weekly, 2, "2021-02-24")]
    [InlineData("28 days", Frequency.Weekly, 4, "2022-04-20")]
    [InlineData("42 days", Frequency.Weekly, 6, "2023-06-14")]
    [InlineData("2 days", Frequency.Daily, 2, "2020-03-01")]
    [InlineData("10 days", Frequency.Daily, 10, "2020-10-27")]
    [InlineData("2160 minutes", Frequency.Hourly, 36, "2020-02-15T00:00")]
    [InlineData("360 minutes", Frequency.Hourly, 6, "2020-01-08T12:00")]
    [InlineData("90 minutes", Frequency.Minutely, 90, "2020-01-02T21:00")]
    [InlineData("15 minutes", Frequency.Minutely, 15, "2020-01-01T07:30")]
    public void Any_regular_step_is_read_and_continued(string apart, Frequency frequency, int step, string next)
    {
        Panel panel = Read(Dated(Dates(apart)));

        Assert.Equal((frequency, step, Rows), (panel.Frequency, panel.Step, panel.Length));
        Assert.Equal(next, panel.Timeline.Label(Rows));
        Assert.Equal(7, panel.Timeline.Find(panel.DateLabels[7]));
        Assert.Empty(panel.Notes);
    }

    [Theory]
    [InlineData("01-01|01-15|02-01|02-15|03-01", "2020-03-15", "2020-04-01")]
    [InlineData("01-16|02-01|02-16|03-01|03-16", "2020-04-01", "2020-04-16")]
    [InlineData("01-15|01-31|02-15|02-29|03-15", "2020-03-16", "2020-04-01")]
    public void Halves_of_months_follow_the_calendar(string days, string next, string afterNext)
    {
        Timeline timeline = Read(Dated(days.Split('|').Select(day => $"2020-{day}"))).Timeline;

        Assert.Equal(
            (Frequency.HalfMonthly, next, afterNext),
            (timeline.Frequency, timeline.Label(5), timeline.Label(6))
        );
    }

    [Fact]
    public void A_holiday_does_not_turn_every_four_weeks_into_months()
    {
        Panel panel = Read(
            Dated(Dates("28 days").Select(date => date.Replace("05-20", "05-21", StringComparison.Ordinal)))
        );

        Assert.Equal((4, "2022-04-20"), (panel.Step, panel.Timeline.Label(Rows)));
    }

    [Fact]
    public void Thirds_of_months_are_not_taken_for_weeks_with_gaps()
    {
        string[] dates = ["2020-01-01", "2020-01-11", "2020-01-21", "2020-02-01", "2020-02-11", "2020-02-21"];

        Assert.Contains("usually 10 days apart", Refusal(Dated(dates)));
        Assert.Equal(dates, Read(Dated(dates), Flags("--missing-periods skip")).DateLabels);
    }

    [Fact]
    public void A_gap_is_counted_in_steps()
    {
        string text = Dated(Dates("2 months").Where((_, row) => row != 3));
        Panel filled = Read(text, new ReadOptions { MissingPeriods = MissingPeriods.Blank });

        Assert.Contains("has no row for 2020-07.", Refusal(text));
        Assert.Equal((Rows, double.NaN), (filled.Length, filled.At("y", "2020-07")));
    }

    [Fact]
    public void The_step_and_the_descriptions_survive_the_stored_form()
    {
        Panel panel = Read("date,y\ndescription,Output\n2020-01,1\n2020-03,2\n2020-05,3\n");
        var definition = new StudyDefinition("backtest", "{}", PanelFormat.Store(panel, [""]));
        var described = new StudyDefinition("backtest", "{}", definition.Data)
        {
            Descriptions = panel.SeriesDescriptions,
        };

        Panel loaded = PanelFormat.Load(StudyDefinition.FromBytes(described.ToBytes())).Panel;

        Assert.Equal(
            ("2020-07", 6, "Output"),
            (loaded.Timeline.Label(3), loaded.Timeline.PeriodsPerYear, loaded.DescriptionOf("y"))
        );
        Assert.Equal(definition.Fingerprint, described.Fingerprint);
    }

    [Theory]
    [InlineData("2021-09-01|2021-10-01|2021-11-01|2021-12-01|2021-12-10", "Monthly 2021-09..2021-12", 3.5)]
    [InlineData("2021-12-10|2021-12-01|2021-11-01|2021-10-01|2021-09-01", "Monthly 2021-09..2021-12", 1.5)]
    [InlineData("2021-01-01|2021-04-01|2021-07-01|2021-10-01|2021-11-12", "Quarterly 2021-Q1..2021-Q4", 3.5)]
    [InlineData("2021-11-01|2021-11-08|2021-11-15|2021-11-22|2021-11-26", "Weekly 2021-11-01..2021-11-22", 3.5)]
    [InlineData("2021-08-31|2021-09-30|2021-10-29|2021-11-30|2021-12-10", "Monthly 2021-08..2021-12", 4.5)]
    [InlineData("2021-05-01|2021-07-01|2021-09-01|2021-11-01|2021-12-10", "Monthly 2021-05..2021-11", 3.5)]
    public void A_last_row_that_covers_part_of_a_period_is_named(string dates, string span, double last)
    {
        Panel panel = Read(Dated(dates.Split('|')));

        Assert.Equal((span, last), (panel.Span(), panel.ValuesOf("y")[^1]));
        panel.HasNote("is a part period");
    }

    [Fact]
    public void Each_frequency_of_a_file_can_be_read()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 100)
            .Select(day => new DateTime(2021, 1, 1).AddDays(day))
            .Select(date =>
                $"{date:yyyy-MM-dd},1,{(date.DayOfWeek == DayOfWeek.Friday ? 2 : null)},{(date.Day == 1 ? 3 : null)}\n"
            );
        byte[] file = System.Text.Encoding.UTF8.GetBytes("date,d,w,m\n" + string.Concat(rows));

        List<Panel> panels = new PanelReader(file, "data", Wanting("m")).ReadEachFrequency();

        Assert.Equal(
            ["m Monthly 2021-01..2021-04", "d Daily 2021-01-01..2021-04-10", "w Weekly 2021-01-01..2021-04-09"],
            panels.Select(panel => $"{Assert.Single(panel.Names)} {panel.Span()}")
        );
    }

    private static IEnumerable<string> Dates(string apart)
    {
        var first = new DateTime(2020, 1, 1);
        int count = int.Parse(apart.Split(' ')[0], CultureInfo.InvariantCulture);
        return Enumerable
            .Range(0, Rows)
            .Select(row =>
                apart.Split(' ')[1] switch
                {
                    "months" => first.AddMonths(count * row),
                    "days" => first.AddDays(count * row),
                    _ => first.AddMinutes(count * row),
                }
            )
            .Select(date => date.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture));
    }
}
