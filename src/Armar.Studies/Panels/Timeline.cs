using System.Globalization;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels;

/// <summary>The dates of a panel's rows, and of the periods that follow them.</summary>
/// <param name="Frequency">How far apart the rows are.</param>
/// <param name="Starts">When each row's period begins, oldest first. Undated rows count days from zero.</param>
internal sealed record Timeline(Frequency Frequency, DateTime[] Starts)
{
    public int Length => Starts.Length;

    public int PeriodsPerYear =>
        Frequency switch
        {
            Frequency.HalfYearly => 2,
            Frequency.Quarterly => 4,
            Frequency.Monthly => 12,
            Frequency.Weekly => 52,
            Frequency.BusinessDaily => 252,
            Frequency.Daily => 365,
            Frequency.Hourly => 365 * 24,
            _ => 1,
        };

    public static Timeline Regular(Frequency frequency, DateTime first, int length)
    {
        var starts = new DateTime[length];
        for (int row = 0; row < length; row++)
            starts[row] = row == 0 ? first : Next(frequency, starts[row - 1]);
        return new Timeline(frequency, starts);
    }

    public static DateTime Next(Frequency frequency, DateTime start) => After(frequency, start, 1);

    /// <summary>When a row's period begins. The row may lie outside the panel; time stops at the calendar's ends.</summary>
    public DateTime Start(int row)
    {
        if (Length == 0)
            return default;
        int nearest = Math.Clamp(row, 0, Length - 1);
        return row == nearest ? Starts[row] : After(Frequency, Starts[nearest], (long)row - nearest);
    }

    /// <summary>A row's date as the tables write it. The row may lie outside the panel.</summary>
    public string Label(int row)
    {
        DateTime start = Start(row);
        return Frequency switch
        {
            Frequency.Undated => (row + 1L).ToString(CultureInfo.InvariantCulture),
            Frequency.Annual => Format("yyyy"),
            Frequency.HalfYearly => $"{Format("yyyy")}-H{(start.Month + 5) / 6}",
            Frequency.Quarterly => $"{Format("yyyy")}-Q{(start.Month + 2) / 3}",
            Frequency.Monthly => Format("yyyy-MM"),
            Frequency.Hourly => Format("yyyy-MM-dd'T'HH:mm"),
            _ => Format("yyyy-MM-dd"),
        };

        string Format(string pattern) => start.ToString(pattern, CultureInfo.InvariantCulture);
    }

    /// <summary>The row whose period holds the date that a user typed, or null if there is none or several.</summary>
    public int? Find(string typed)
    {
        typed = typed.Trim();
        if (Frequency == Frequency.Undated)
        {
            return int.TryParse(typed, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= Length
                ? number - 1
                : null;
        }

        int? found = null;
        foreach (WrittenDate? date in Readings(typed))
        {
            // A year names no single month, and a year of two digits no single century.
            if (
                date is null
                || date.Year < 100
                || (date.Stated is { } stated && Periods.Hours(stated) > Periods.Hours(Frequency))
            )
            {
                continue;
            }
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
        if (Length == 0 || (Frequency == Frequency.BusinessDaily && Periods.IsWeekend(moment)))
            return null;
        var scale = PeriodScale.For(Frequency, [Starts[0].Ticks]);
        int period = scale.Number(moment.Ticks);
        return Array.FindIndex(Starts, start => scale.Number(start.Ticks) == period) is >= 0 and int row ? row : null;
    }

    private static DateTime After(Frequency frequency, DateTime start, long periods)
    {
        if (Periods.Months(frequency) is > 0 and int months)
        {
            long month = PeriodScale.MonthNumber(start.Ticks) + (periods * months);
            return month < 0 ? DateTime.MinValue
                : month >= 9999 * 12 ? DateTime.MaxValue
                : start.AddMonths((int)(periods * months));
        }

        long hours = frequency switch
        {
            Frequency.Hourly => periods,
            Frequency.Weekly => 7 * 24 * periods,
            Frequency.BusinessDaily => 24 * DaysSpanned(start, periods),
            _ => 24 * periods,
        };
        Int128 ticks = start.Ticks + ((Int128)hours * TimeSpan.TicksPerHour);
        return new DateTime((long)Int128.Clamp(ticks, 0, DateTime.MaxValue.Ticks));
    }

    private static long DaysSpanned(DateTime start, long businessDays)
    {
        int weekday = ((int)start.DayOfWeek + 6) % 7;
        long sinceMonday = Math.Min(weekday, 4) + businessDays;
        return sinceMonday + (2 * (long)Math.Floor(sinceMonday / 5.0)) - weekday;
    }
}
