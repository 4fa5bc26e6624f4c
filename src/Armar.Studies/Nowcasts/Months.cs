using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Nowcasts;

/// <summary>A nowcast's clock. Months are numbered from January of the year one.</summary>
internal static class Months
{
    private const int LastOfCalendar = (9999 * 12) - 1;

    public static int Of(DateTime moment) => PeriodScale.MonthNumber(moment.Ticks);

    /// <summary>The last month of a period that is over at this moment.</summary>
    public static int Before(DateTime end) => PeriodScale.MonthNumber(Math.Max(0, end.Ticks - 1));

    public static DateTime Start(int month) => DateTime.MinValue.AddMonths(Math.Clamp(month, 0, LastOfCalendar));

    public static DateTime Shifted(DateTime moment, int months) =>
        moment.AddMonths(Math.Clamp(Of(moment) + months, 0, LastOfCalendar) - Of(moment));

    public static string Label(int month) => Periods.Label(Frequency.Monthly, Start(month));

    /// <summary>The months from one row to the next; zero for rows that are less than a month apart.</summary>
    public static int PerRow(Timeline timeline) => Periods.Months(timeline.Frequency) * timeline.Step;

    /// <summary>The last month of a row, which may lie outside the timeline.</summary>
    public static int LastOf(Timeline timeline, int row) => Of(timeline.Starts[0]) + ((row + 1) * PerRow(timeline)) - 1;

    /// <summary>The row that holds a month, likewise.</summary>
    public static int RowOf(Timeline timeline, int month) =>
        (int)Math.Floor((double)(month - Of(timeline.Starts[0])) / PerRow(timeline));

    /// <summary>An as-of with its sign, as the tables for people have it.</summary>
    public static string Signed(int asOf) => asOf > 0 ? $"+{asOf}" : $"{asOf}";
}
