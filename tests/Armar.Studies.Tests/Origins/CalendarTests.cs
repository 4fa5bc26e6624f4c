using System.Globalization;
using Armar.Studies.Backtests;
using Armar.Studies.Forecasts;
using Armar.Studies.Panels;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Origins;

/// <summary>Seasons follow the dates, and not the count of rows.</summary>
public class CalendarTests
{
    private static readonly DateTime Monday = new(2022, 1, 3);

    public static IEnumerable<object[]> WeekdaysAndPeaks =>
        [
            .. from weekday in Enumerable.Range(0, 7)
            from peak in new[] { "before Christmas", "from Christmas", "New Year", "ISO week 51" }
            select new object[] { weekday, peak, weekday % 2 == 0 ? 1 : 5 },
        ];

    [Theory]
    [MemberData(nameof(WeekdaysAndPeaks))]
    public void A_yearly_peak_keeps_its_week_across_years_of_53_weeks(int weekday, string peak, int code)
    {
        bool IsPeak(DateTime day) =>
            peak switch
            {
                "before Christmas" => day is { Month: 12, Day: >= 18 and <= 24 },
                "from Christmas" => day is { Month: 12, Day: >= 25 },
                "New Year" => day.AddDays(3) is { Month: 1, Day: <= 7 },
                _ => ISOWeek.GetWeekOfYear(day) == 51,
            };
        double Level(DateTime day) => IsPeak(day) ? 180 : 100;

        // In one of these years each weekday's peak comes 53 weeks after the last.
        Panel panel = Noisy(Days(new DateTime(2005, 1, 3).AddDays(weekday), 1060, step: 7), Level);
        for (int year = 2018; year <= 2024; year++)
        {
            string origin = panel.DateLabels[panel.Dates.Count(day => day < new DateTime(year, 12, 3))];
            BacktestOptions options = new()
            {
                Targets = ["y"],
                Horizons = [1, 2, 3, 4, 5],
                Methods = ["window-mean(seasonal=true)"],
                Transforms = new Dictionary<string, int> { ["y"] = code },
                FirstOrigin = origin,
                LastOrigin = origin,
            };
            ForecastRow[] rows = [.. Backtest.Run(panel, options).Forecasts.Where(row => row.Method != "ar")];

            // Under code 5 an error is a year's percentage, averaged over the horizon.
            Assert.Equal(5, rows.Length);
            Assert.All(rows, row => Assert.Equal(row.Actual, row.Forecast, code == 1 ? 10 : 5200 * 0.12 / row.Horizon));
        }
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("seasonal-naive")]
    public void Christmas_does_not_come_a_week_early(string method)
    {
        static double Level(DateTime day) => day is { Month: 12, Day: >= 18 and <= 24 } ? 178 : 96;

        AssertFollows(Level, Run(Noisy(Days(new DateTime(2008, 1, 5), 830, step: 7), Level), method, 6), 8);
    }

    [Theory]
    [InlineData(420)]
    [InlineData(180)]
    public void A_peak_every_52_weeks_is_not_clipped(double peak)
    {
        double Level(DateTime day) => (day - Monday).Days / 7 % 52 == 29 ? peak : 300;

        AssertFollows(Level, Run(Noisy(Days(Monday, 754, step: 7), Level), "auto", 6), 5);
    }

    [Theory]
    [InlineData(false, 1, "auto")]
    [InlineData(false, 2, "auto")]
    [InlineData(false, 5, "auto")]
    [InlineData(false, 1, "seasonal-naive")]
    [InlineData(true, 1, "auto")]
    [InlineData(true, 5, "auto")]
    public void Holidays_do_not_shift_the_week(bool areBlank, int code, string method)
    {
        static double Level(DateTime day) => day.DayOfWeek == DayOfWeek.Friday ? 200 : 100;
        static bool IsHoliday(DateTime day) => (day - Monday).Days % 29 == 26;
        DateTime[] days =
        [
            .. Days(Monday, 698).Where(day => day.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday)),
        ];
        Panel panel = areBlank
            ? Noisy(days, day => IsHoliday(day) ? double.NaN : Level(day))
            : Noisy(days.Where(day => !IsHoliday(day)), Level);

        AssertFollows(Level, Run(panel, method, 5, code), 8);
    }

    [Fact]
    public void A_change_over_a_holiday_holds_the_holidays_change()
    {
        static double Level(DateTime day) => day.DayOfWeek == DayOfWeek.Friday ? 200 : 100;
        IEnumerable<DateTime> days = Days(Monday, 500)
            .Where(day => (day - Monday).Days is var t && t % 7 < 5 && t % 29 != 3);
        BacktestOptions options = new()
        {
            Targets = ["y"],
            Horizons = [1],
            Methods = ["auto"],
            Transforms = new Dictionary<string, int> { ["y"] = 2 },
        };

        IEnumerable<ForecastRow> rows = Backtest.Run(Noisy(days, Level), options).Forecasts;

        Assert.All(rows.Where(row => row.Method == "auto"), row => Assert.Equal(row.Actual, row.Forecast, 15.0));
    }

    [Theory]
    [InlineData(false, DayOfWeek.Sunday)]
    [InlineData(true, DayOfWeek.Sunday)]
    [InlineData(false, DayOfWeek.Monday)]
    [InlineData(false, DayOfWeek.Friday, DayOfWeek.Saturday)]
    [InlineData(true, DayOfWeek.Friday, DayOfWeek.Saturday)]
    [InlineData(false, DayOfWeek.Friday, DayOfWeek.Saturday, DayOfWeek.Sunday)]
    public void Any_working_week_is_kept(bool closedDaysAreBlank, params DayOfWeek[] closed)
    {
        double Level(DateTime day) => closed.Contains(day.DayOfWeek) ? double.NaN : 100 + (20 * (int)day.DayOfWeek);
        IEnumerable<DateTime> days = Days(Monday, 697)
            .Where(day => day is not { Day: 1, Month: 5 or 11 })
            .Where(day => closedDaysAreBlank || !closed.Contains(day.DayOfWeek));

        Panel panel = Noisy(days, Level, closedDaysAreBlank ? "--missing-periods skip" : "");
        IReadOnlyList<FutureRow> rows = Run(panel, "auto", 8);

        Assert.Equal(Frequency.BusinessDaily, panel.Frequency);
        panel.HasNote("taken for closed days");
        Assert.Equal(
            Days(panel.Dates[^1].AddDays(1), 20).Where(day => !closed.Contains(day.DayOfWeek)).Take(8),
            rows.Select(DateOf)
        );
        AssertFollows(Level, rows, 3);
    }

    [Fact]
    public void A_few_saturdays_make_no_working_week()
    {
        IEnumerable<DateTime> days = Days(Monday, 200).Where((_, t) => t % 7 < 5 || t == 40);

        Assert.Contains("has no row for", Refusal(Csv(days, _ => "1")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_target_keeps_its_own_week_beside_a_series_with_a_longer_one()
    {
        IEnumerable<DateTime> days = Days(Monday, 70).Where(day => day.DayOfWeek != DayOfWeek.Sunday);
        string text = Csv(days, day => day.DayOfWeek == DayOfWeek.Saturday ? ",2" : "1,2", "y,x");

        Assert.Equal(50, Read(text, Wanting("y")).Length);
        Assert.Equal(60, Read(text, Wanting("x")).Length);
    }

    private static IEnumerable<DateTime> Days(DateTime first, int count, int step = 1) =>
        Enumerable.Range(0, count).Select(t => first.AddDays(t * step));

    private static string Csv(IEnumerable<DateTime> days, Func<DateTime, string> cells, string names = "y") =>
        $"date,{names}\n"
        + string.Concat(days.Select(day => FormattableString.Invariant($"{day:yyyy-MM-dd},{cells(day)}\n")));

    private static Panel Noisy(IEnumerable<DateTime> days, Func<DateTime, double> level, string flags = null)
    {
        var draws = new Draws(1);
        string Cell(DateTime day) =>
            double.IsNaN(level(day))
                ? ""
                : (level(day) + (1.5 * draws.Normal())).ToString("F2", CultureInfo.InvariantCulture);
        return Read(Csv(days, Cell), string.IsNullOrEmpty(flags) ? null : Flags(flags));
    }

    private static IReadOnlyList<FutureRow> Run(Panel panel, string method, int horizons, int code = 1)
    {
        ForecastOptions options = new()
        {
            Targets = ["y"],
            Methods = [method],
            Horizons = [.. Enumerable.Range(1, horizons)],
            Transforms = new Dictionary<string, int> { ["y"] = code },
            ErrorWindow = 1,
        };
        return Forecast.Run(panel, options).Forecasts;
    }

    private static DateTime DateOf(FutureRow row) => DateTime.Parse(row.Date, CultureInfo.InvariantCulture);

    private static void AssertFollows(Func<DateTime, double> level, IReadOnlyList<FutureRow> rows, double tolerance)
    {
        Assert.True(rows.DistinctBy(row => level(DateOf(row))).Count() > 1);
        Assert.All(rows, row => Assert.Equal(level(DateOf(row)), row.Level.Value, tolerance));
    }
}
