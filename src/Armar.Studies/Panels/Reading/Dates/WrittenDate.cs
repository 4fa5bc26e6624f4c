namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>One cell's date, before the rest of the column has settled its century.</summary>
/// <param name="Year">The year, below 100 if it was written with two digits.</param>
/// <param name="Month">The month; the first one of a longer period.</param>
/// <param name="Day">The day of the month.</param>
/// <param name="Stated">The kind of period that the cell names, as 2008Q1 does; null for a day or a time.</param>
/// <param name="Form">How it was written, in words for the user.</param>
internal sealed record WrittenDate(int Year, int Month, int Day, Frequency? Stated, string Form)
{
    public const int FirstYear = 1200;
    public const int LastYear = 2300;
    public const string FiscalForm = "fiscal year, named by its start";

    public TimeSpan Time { get; init; }

    public TimeSpan? Offset { get; init; }

    /// <summary>Whether another <see cref="DateOrder"/> may read the cell differently.</summary>
    public bool OrderMatters { get; init; }

    public bool HasMonthName { get; init; }

    /// <summary>Whether the "month" may be a quarter, as in 2008:4.</summary>
    public bool MayBeQuarter { get; init; }

    /// <summary>Whether the "month" may be the next year, as in 2008/09.</summary>
    public bool MayBeFiscalYear { get; init; }

    public static bool IsYear(double number) => number is >= FirstYear and <= LastYear;

    public static WrittenDate Of(DateTime moment, Frequency? stated, string form) =>
        new(moment.Year, moment.Month, moment.Day, stated, form) { Time = moment.TimeOfDay };

    /// <summary>The given period of a year, counted from one; null if the year has none such.</summary>
    public static WrittenDate? Period(int year, Frequency frequency, int number, string form)
    {
        int months = Periods.Months(frequency);
        return number >= 1 && number <= 12 / months
            ? new WrittenDate(year, ((number - 1) * months) + 1, 1, frequency, form)
            : null;
    }

    /// <summary>A day, or null if the calendar has none such.</summary>
    public static WrittenDate? OnDay(int year, int month, int day, string form) =>
        month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year < 100 ? 2000 + year : year, month)
            ? new WrittenDate(year, month, day, null, form)
            : null;

    /// <summary>Whether its month and day come earlier (-1) or later (1) than those of another date.</summary>
    public int CompareInYear(WrittenDate other) => Math.Sign((Month, Day).CompareTo((other.Month, other.Day)));

    public DateTime In(int year) => new DateTime(year, Month, Math.Min(Day, DateTime.DaysInMonth(year, Month))) + Time;
}
