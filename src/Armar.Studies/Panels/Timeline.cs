using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels;

/// <summary>The dates of a panel's rows, and of the periods that follow them.</summary>
/// <param name="Frequency">The kind of period that dates a row.</param>
/// <param name="Starts">When each row's period begins, oldest first. Undated rows count days from zero.</param>
internal sealed record Timeline(Frequency Frequency, DateTime[] Starts)
{
    /// <summary>What was worked out from the dates is left behind, as a copy may have other dates.</summary>
    private Timeline(Timeline original) =>
        (Frequency, Starts, Step, FirstNumber) = (
            original.Frequency,
            original.Starts,
            original.Step,
            original.FirstNumber
        );

    public int Length => Starts.Length;

    /// <summary>The periods from one row to the next: 2 for fortnightly or two-monthly data.</summary>
    public int Step { get; init; } = 1;

    /// <summary>The number by which the tables call the first of undated rows.</summary>
    public int FirstNumber { get; init; } = 1;

    /// <summary>The rows in a year, which is less than one for a census every five years.</summary>
    public double RowsPerYear =>
        (Week.HasWeekend ? Periods.PerYear(Frequency) * Week.Count / 5 : Periods.PerYear(Frequency)) / (double)Step;

    /// <summary>The weekdays of business days. For other periods it is Monday to Friday, and means nothing.</summary>
    public WorkingWeek Week => Scale.Week;

    /// <summary>The rows in a season: a year, a week or a day. One if no whole number of them fills it.</summary>
    public int Season
    {
        get
        {
            int periods = Frequency switch
            {
                Frequency.BusinessDaily => Week.Count,
                Frequency.Daily => 7,
                Frequency.Hourly => 24,
                Frequency.Minutely => 24 * 60,
                _ => Periods.PerYear(Frequency),
            };
            return periods % Step == 0 ? periods / Step : 1;
        }
    }

    /// <summary>The ways in which its rows may be placed in the season.</summary>
    public SeasonCalendar[] Calendars => field ??= SeasonCalendar.For(this);

    /// <summary>The rows in a year, as a whole number of at least one.</summary>
    public int PeriodsPerYear => Math.Max(1, (int)Math.Round(RowsPerYear));

    /// <summary>How far apart the rows are, in words: "monthly", or "every 2 weeks".</summary>
    public string Cadence => Step == 1 ? Periods.Adjective(Frequency) : $"every {Step} {Periods.Noun(Frequency)}s";

    /// <summary>A working week shows only in all the dates. The first two show the rest.</summary>
    private PeriodScale Scale =>
        field ??= PeriodScale.For(
            Frequency,
            [.. Starts.Take(Frequency == Frequency.BusinessDaily ? Length : 2).Select(start => start.Ticks)]
        );

    private int[] PeriodNumbers => field ??= Array.ConvertAll(Starts, start => Scale.Number(start.Ticks));

    public bool Equals(Timeline? other) =>
        other is not null
        && (Frequency, Starts, Step, FirstNumber) == (other.Frequency, other.Starts, other.Step, other.FirstNumber);

    public override int GetHashCode() => HashCode.Combine(Frequency, Starts, Step);

    /// <summary>Whether two timelines have the same rows up to one, which may lie past the end of either.</summary>
    public bool AgreesWith(Timeline other, int lastRow)
    {
        int listed = Math.Clamp(lastRow + 1, 0, Math.Min(Length, other.Length));
        return (Frequency, Step, FirstNumber, Week) == (other.Frequency, other.Step, other.FirstNumber, other.Week)
            && Starts.AsSpan(0, listed).SequenceEqual(other.Starts.AsSpan(0, listed))
            && Enumerable.Range(listed, Math.Max(0, lastRow + 1 - listed)).All(row => Start(row) == other.Start(row));
    }

    /// <summary>A row's period, counting those with no row too. The row may lie outside the panel.</summary>
    public int Period(int row)
    {
        int nearest = Math.Clamp(row, 0, Length - 1);
        return PeriodNumbers[nearest] + ((row - nearest) * Step);
    }

    /// <summary>The steps with no row, such as holidays, between a row and the one before it.</summary>
    public int PeriodsSkippedBefore(int row) => Math.Max(0, ((Period(row) - Period(row - 1)) / Step) - 1);

    /// <summary>The time that some rows span, in words: three fortnightly rows are "6 weeks".</summary>
    public string Duration(int rows) => Figures.Count((long)rows * Step, Periods.Noun(Frequency));

    public static Timeline Regular(Frequency frequency, DateTime first, int length)
    {
        var starts = new DateTime[length];
        for (int row = 0; row < length; row++)
            starts[row] = row == 0 ? first : Next(frequency, starts[row - 1]);
        return new Timeline(frequency, starts);
    }

    /// <summary>
    /// The rows on which some sorted moments lie, from the first. Business days that none falls on count as holidays,
    /// so those are all listed; other rows follow from the first.
    /// </summary>
    public static Timeline Through(long[] moments, Frequency frequency, int step)
    {
        var scale = PeriodScale.For(frequency, moments);
        int first = frequency == Frequency.Undated ? 1 : scale.Number(moments[0]);
        IEnumerable<int> listed = frequency switch
        {
            Frequency.BusinessDaily => moments.Select(scale.Number).Distinct(),

            // It takes both halves of a month to show where the second begins.
            Frequency.HalfMonthly => [first, first + step],
            _ => [first],
        };
        return new Timeline(frequency, [.. listed.Select(scale.Start)]) { Step = step };
    }

    /// <summary>The row of each moment. It may lie outside the panel, unless the rows are business days.</summary>
    public int[] RowsOf(long[] moments)
    {
        int first = Scale.Number(Starts[0].Ticks);
        return Array.ConvertAll(moments, moment =>
            Frequency == Frequency.BusinessDaily
                ? Array.BinarySearch(Starts, new DateTime(moment).Date)
                : (Scale.Number(moment) - first) / Step
        );
    }

    public static DateTime Next(Frequency frequency, DateTime start) =>
        After(PeriodScale.For(frequency, [start.Ticks]), start, 1);

    /// <summary>When a row's period begins. The row may lie outside the panel, as far as the calendar goes.</summary>
    public DateTime Start(int row)
    {
        if (Length == 0)
            return default;
        int nearest = Math.Clamp(row, 0, Length - 1);
        return row == nearest ? Starts[row] : After(Scale, Starts[nearest], ((long)row - nearest) * Step);
    }

    /// <summary>The first moment after a row's period. A week ends with its date, unless that is a Monday.</summary>
    public DateTime End(int row)
    {
        bool endsWithItsDate = Frequency switch
        {
            Frequency.Weekly => Start(row).DayOfWeek != DayOfWeek.Monday,
            Frequency.Daily or Frequency.BusinessDaily => Step == 1,
            _ => false,
        };
        return endsWithItsDate
            ? new DateTime(Math.Min(Start(row).Ticks + TimeSpan.TicksPerDay, DateTime.MaxValue.Ticks))
            : Start(row + 1);
    }

    /// <summary>The last row whose period is over by a moment, or -1. It may lie a little past the panel.</summary>
    public int LastEndedBy(DateTime moment)
    {
        const int MostRowsPast = 128;
        int found = Array.BinarySearch(Starts, moment);
        int row = (found < 0 ? ~found : found) - 1;
        if (row >= 0 && End(row) > moment)
            return row - 1;
        while (row >= Length - 1 && row < Length + MostRowsPast && End(row + 1) <= moment)
            row++;
        return row;
    }

    /// <summary>A row's date as the tables write it. The row may lie outside the panel.</summary>
    public string Label(int row) =>
        Frequency == Frequency.Undated
            ? ((long)row + FirstNumber).ToString(CultureInfo.InvariantCulture)
            : Periods.Label(Frequency, Start(row));

    /// <summary>The row whose period holds the date that a user typed, or null if there is none or several.</summary>
    public int? Find(string typed)
    {
        typed = typed.Trim();
        if (Frequency == Frequency.Undated)
        {
            bool isNumber = int.TryParse(typed, CultureInfo.InvariantCulture, out int number);
            return isNumber && number >= FirstNumber && number - FirstNumber < Length ? number - FirstNumber : null;
        }

        int? found = null;
        foreach (WrittenDate? date in Readings(typed))
        {
            // A year names no single month, and a year of two digits no single century.
            if (date is null || date.Year < 100 || Periods.Hours(date.Stated ?? Frequency) > Periods.Hours(Frequency))
                continue;
            int? row = RowOf(date.In(date.Year));
            if (row is not null && found is not null && row != found)
                return null;
            found ??= row;
        }

        return found;
    }

    /// <summary>What a date that a user typed may mean: day first, and month first.</summary>
    public static WrittenDate?[] Readings(string typed) =>
        NumericDates.IsBare(typed)
            ? [NumericDates.Packed(NumericDates.Value(typed))]
            : [DateText.Split(typed)?.Read(DateOrder.DayFirst), DateText.Split(typed)?.Read(DateOrder.MonthFirst)];

    private int? RowOf(DateTime moment)
    {
        if (Length == 0 || (Frequency == Frequency.BusinessDaily && !Week.Holds(moment.Ticks)))
            return null;
        return Array.IndexOf(PeriodNumbers, Scale.Number(moment.Ticks)) is >= 0 and int row ? row : null;
    }

    private static DateTime After(PeriodScale scale, DateTime start, long periods)
    {
        const long MonthsInCalendar = 9999 * 12;
        int months = Periods.Months(scale.Frequency);
        if (months > 0 || scale.Frequency == Frequency.HalfMonthly)
        {
            long number = scale.Number(start.Ticks) + periods;
            long month = months > 0 ? number * months : number / 2;
            return number < 0 ? DateTime.MinValue
                : month >= MonthsInCalendar ? DateTime.MaxValue
                : scale.Start((int)number);
        }

        Int128 elapsed = scale.Frequency switch
        {
            Frequency.Minutely => (Int128)periods * TimeSpan.TicksPerMinute,
            Frequency.Hourly => (Int128)periods * TimeSpan.TicksPerHour,
            Frequency.Weekly => (Int128)periods * 7 * TimeSpan.TicksPerDay,
            Frequency.BusinessDaily => (
                (Int128)scale.Week.Day(scale.Number(start.Ticks) + periods) * TimeSpan.TicksPerDay
            ) - start.Date.Ticks,
            _ => (Int128)periods * TimeSpan.TicksPerDay,
        };
        return new DateTime((long)Int128.Clamp(start.Ticks + elapsed, 0, DateTime.MaxValue.Ticks));
    }
}
