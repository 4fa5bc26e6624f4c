using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Reads dates that are bare numbers, whose meaning only the whole column can tell.</summary>
internal static class NumericDates
{
    public const string SerialForm = "Excel serial number";
    public const string UnixForm = "Unix time";

    // From 1901 to 2099. Smaller numbers are more likely to count rows.
    private const int FirstSerial = 367;
    private const int LastSerial = 73050;

    public static bool IsBare(ReadOnlySpan<char> cell)
    {
        for (int at = 0, marks = 0; at < cell.Length; at++)
        {
            if (!char.IsAsciiDigit(cell[at]) && (at == 0 || cell[at] is not ('.' or ',') || ++marks > 1))
                return false;
        }

        return !cell.IsEmpty;
    }

    /// <summary>The cells in the form that fits most of them; null for a cell that it does not fit.</summary>
    public static WrittenDate?[] Read(IReadOnlyList<string> cells)
    {
        double[] numbers = [.. cells.Select(Value)];
        return [.. numbers.Select(FormOf(numbers))];
    }

    /// <summary>The form that fits most of the bare numbers among some cells.</summary>
    public static Func<double, WrittenDate?> FormAmong(IEnumerable<string> cells) =>
        FormOf([.. cells.Where(cell => IsBare(cell)).Select(Value)]);

    private static Func<double, WrittenDate?> FormOf(double[] numbers)
    {
        Func<double, WrittenDate?>[] forms =
        [
            Packed,
            YearAndQuarter,
            YearPointQuarter,
            YearPointMonth,
            YearAndFraction,
            MonthPointYear,
            UnixTime,
            Serial,
        ];
        (Func<double, WrittenDate?> best, int most) = (forms[0], 0);
        foreach (Func<double, WrittenDate?> form in forms)
        {
            int fitting = numbers.Count(number => form(number) is not null);
            bool isSerial = ReferenceEquals(form, forms[^1]);

            // Years are valid serials too, so one mistyped year must not turn them all into days of 1905.
            if (fitting > most && !(isSerial && 2 * most > numbers.Length))
                (best, most) = (form, fitting);
        }

        return best;
    }

    /// <summary>Whether bare numbers follow each other as dates do, which a series' values would not.</summary>
    public static bool RunLikeDates(List<string> numbers)
    {
        WrittenDate?[] dates = Read(numbers);
        if (dates.Contains(null))
            return false;
        long[] sorted = Spacing.SortedDistinct([.. dates.Select(date => date!.In(date.Year).Ticks)]);
        if (sorted.Length < 3 || 10L * Spacing.Faults(sorted) > sorted.Length)
            return false;
        DateTime[] moments = Array.ConvertAll(sorted, ticks => new DateTime(ticks));
        if (dates[0]!.Form is SerialForm or UnixForm)
            return FollowCalendar(moments, Spacing.Of(sorted));

        // Tables give every fifth or tenth year, and 1300, 1400, 1500 are amounts.
        return Spacing.UsualStep(sorted).TotalDays < 11 * 365;
    }

    // Any steadily growing series passes for a count of days or seconds, unless it has to follow the calendar exactly.
    private static bool FollowCalendar(DateTime[] moments, Frequency frequency) =>
        moments.Length >= 8
        && moments.All(moment => moment == moment.Date)
        && frequency switch
        {
            Frequency.Daily or Frequency.HalfMonthly => false,
            Frequency.BusinessDaily => !moments.Any(Periods.IsWeekend)
                || moments.DistinctBy(moment => moment.DayOfWeek).Count() >= WorkingWeek.MondayToFriday.Count,
            Frequency.Weekly => moments.All(moment => moment.DayOfWeek == moments[0].DayOfWeek)
                && (moments[1] - moments[0]).Days <= 14,
            _ => moments.All(moment => moment.Day == moments[0].Day) || moments.All(Periods.IsMonthEnd),
        };

    public static double Value(string cell) => Numeral.Exact(cell.Replace(',', '.'));

    /// <summary>2008, 200801, 20080131 or 2008013123.</summary>
    public static WrittenDate? Packed(double number) =>
        number switch
        {
            _ when !double.IsInteger(number) => null,
            _ when WrittenDate.IsYear(number) => new WrittenDate((int)number, 1, 1, Frequency.Annual, "year"),
            _ when WrittenDate.IsYear(number / 100) && number % 100 == Publishers.WholeYearMonth => new WrittenDate(
                (int)number / 100,
                1,
                1,
                Frequency.Annual,
                "yyyymm"
            ),
            _ when WrittenDate.IsYear(number / 100) => WrittenDate.Period(
                (int)number / 100,
                Frequency.Monthly,
                (int)number % 100,
                "yyyymm"
            ),
            _ when WrittenDate.IsYear(number / 1e4) => WrittenDate.OnDay(
                (int)number / 10000,
                (int)number / 100 % 100,
                (int)number % 100,
                "yyyymmdd"
            ),
            _ when WrittenDate.IsYear(number / 1e6)
                    && number % 100 <= 24
                    && Packed(Math.Floor(number / 100)) is { } day => day with
            {
                Time = TimeSpan.FromHours(number % 100),
                Form = "yyyymmddhh",
            },
            _ => null,
        };

    private static WrittenDate? YearAndQuarter(double number) =>
        Counted(Math.Floor(number / 10), number % 10, Frequency.Quarterly, "yyyyq");

    private static WrittenDate? YearPointQuarter(double number) =>
        Counted(Math.Floor(number), number % 1 * 10, Frequency.Quarterly, "year.quarter");

    // As a number, October's 2008.10 loses its zero.
    private static WrittenDate? YearPointMonth(double number) =>
        Counted(Math.Floor(number), number % 1 * 100, Frequency.Monthly, "year.month");

    private static WrittenDate? MonthPointYear(double number) =>
        Counted(Math.Round(number % 1 * 1e4, 4), Math.Floor(number), Frequency.Monthly, "month.year");

    // R's time() writes February as 2008.083, or as 2008.08 when rounded.
    private static WrittenDate? YearAndFraction(double number) =>
        Counted(
            Math.Floor(number + 1e-6),
            ((number - Math.Floor(number + 1e-6)) * 12) + 1,
            Frequency.Monthly,
            "year and fraction",
            tolerance: 0.05
        );

    private static WrittenDate? Counted(
        double year,
        double period,
        Frequency frequency,
        string form,
        double tolerance = 1e-6
    ) =>
        WrittenDate.IsYear(year) && double.IsInteger(year) && Math.Abs(period - Math.Round(period)) <= tolerance
            ? WrittenDate.Period((int)year, frequency, (int)Math.Round(period), form)
            : null;

    // Seconds or milliseconds, from 1973 to 2099.
    private static WrittenDate? UnixTime(double number) =>
        (number >= 1e11 ? number / 1000 : number) is >= 1e8 and <= 4.1e9 and var seconds
            ? WrittenDate.Of(DateTime.UnixEpoch.AddSeconds(seconds), null, UnixForm)
            : null;

    private static WrittenDate? Serial(double number) =>
        number is >= FirstSerial and <= LastSerial
            ? WrittenDate.Of(new DateTime(1899, 12, 30).AddMinutes(Math.Round(number * 24 * 60)), null, SerialForm)
            : null;
}
