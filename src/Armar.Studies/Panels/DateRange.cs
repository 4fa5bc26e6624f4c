using System.Globalization;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels;

/// <summary>A stretch of time that a user named, such as 2020 or 2008-Q3..2009-06.</summary>
/// <param name="Name">As typed.</param>
/// <param name="From">Its first moment, in ticks; for undated rows, the first row's number.</param>
/// <param name="Until">The first moment after it.</param>
internal sealed record DateRange(string Name, long From, long Until)
{
    private static readonly string[] Separators = ["..", " to ", "–", ":", "/", "-"];

    /// <summary>Its name in a sentence or a heading.</summary>
    public string Label =>
        Name.Split("..", StringSplitOptions.TrimEntries) switch
        {
            ["", ""] => "all dates",
            ["", var last] => $"up to {last}",
            [var first, ""] => $"{first} onwards",
            var ends => string.Join(" to ", ends),
        };

    /// <summary>
    /// Null if the text is neither a date nor two with a separator. After or before two points, a date may be left out.
    /// </summary>
    public static DateRange? Parse(string typed, bool undated)
    {
        foreach (string separator in Separators)
        {
            for (
                int at = typed.IndexOf(separator, StringComparison.Ordinal);
                at >= 0;
                at = typed.IndexOf(separator, at + 1, StringComparison.Ordinal)
            )
            {
                if (
                    End(typed[..at], separator) is { } first
                    && End(typed[(at + separator.Length)..], separator) is { } last
                )
                {
                    return new DateRange(typed, first.From, last.Until);
                }
            }
        }

        return One(typed, undated);

        DateRange? End(string text, string separator) =>
            separator == ".." && text.Trim().Length == 0
                ? new DateRange(text, long.MinValue, long.MaxValue)
                : One(text.Trim(), undated);
    }

    /// <summary>
    /// A month or longer period counts if any of it lies in the range, and a shorter one if its date does.
    /// </summary>
    public bool Covers(Timeline timeline, int row)
    {
        long start = timeline.Frequency == Frequency.Undated ? row + 1L : timeline.Start(row).Ticks;
        return start < Until
            && (Periods.Months(timeline.Frequency) > 0 ? timeline.Start(row + 1).Ticks > From : start >= From);
    }

    private static DateRange? One(string text, bool undated)
    {
        if (undated)
        {
            return int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
                ? new DateRange(text, number, number + 1L)
                : null;
        }
        if (
            Timeline
                .Readings(text)
                .OfType<WrittenDate>()
                .Where(date => date.Year >= 100)
                .DistinctBy(date => date.In(date.Year))
                .ToArray()
            is not [var only]
        )
        {
            return null;
        }
        DateTime start = only.In(only.Year);
        return new DateRange(
            text,
            start.Ticks,
            Timeline.Next(only.Stated ?? (only.Time == TimeSpan.Zero ? Frequency.Daily : Frequency.Hourly), start).Ticks
        );
    }
}
