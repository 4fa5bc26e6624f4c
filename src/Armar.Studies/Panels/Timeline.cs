using System.Globalization;

namespace Armar.Studies.Panels;

/// <summary>The dates of a panel's rows, and of the periods that follow them.</summary>
/// <param name="Frequency">How far apart the rows are.</param>
/// <param name="Starts">When each row's period begins, oldest first. Undated rows count days from zero.</param>
internal sealed record Timeline(Frequency Frequency, DateTime[] Starts)
{
    public int Length => Starts.Length;

    public int PeriodsPerYear => Frequency switch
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

    public static DateTime Next(Frequency frequency, DateTime start) => frequency switch
    {
        Frequency.Annual => start.AddYears(1),
        Frequency.HalfYearly => start.AddMonths(6),
        Frequency.Quarterly => start.AddMonths(3),
        Frequency.Monthly => start.AddMonths(1),
        Frequency.Weekly => start.AddDays(7),
        Frequency.BusinessDaily => start.AddDays(start.DayOfWeek == DayOfWeek.Friday ? 3 : 1),
        Frequency.Hourly => start.AddHours(1),
        _ => start.AddDays(1),
    };

    /// <summary>When a row's period begins. The row may lie past the last one.</summary>
    public DateTime Start(int row)
    {
        DateTime start = Starts[Math.Min(row, Length - 1)];
        for (int beyond = Length; beyond <= row; beyond++)
            start = Next(Frequency, start);
        return start;
    }

    /// <summary>A row's date as the tables write it. The row may lie past the last one.</summary>
    public string Label(int row)
    {
        DateTime start = Start(row);
        return Frequency switch
        {
            Frequency.Undated => (row + 1).ToString(CultureInfo.InvariantCulture),
            Frequency.Annual => Format("yyyy"),
            Frequency.HalfYearly => $"{Format("yyyy")}-H{(start.Month + 5) / 6}",
            Frequency.Quarterly => $"{Format("yyyy")}-Q{(start.Month + 2) / 3}",
            Frequency.Monthly => Format("yyyy-MM"),
            Frequency.Hourly => Format("yyyy-MM-dd'T'HH:mm"),
            _ => Format("yyyy-MM-dd"),
        };

        string Format(string pattern) => start.ToString(pattern, CultureInfo.InvariantCulture);
    }

    /// <summary>The row whose date a user typed, or null if there is none.</summary>
    public int? Find(string typed)
    {
        for (int row = 0; row < Length; row++)
        {
            if (string.Equals(Label(row), typed.Trim(), StringComparison.OrdinalIgnoreCase))
                return row;
        }

        return null;
    }
}
