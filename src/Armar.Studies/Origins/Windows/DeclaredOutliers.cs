using Armar.Studies.Core;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Windows;

/// <summary>The dates that the user says nothing should be learnt from.</summary>
internal sealed class DeclaredOutliers
{
    private readonly bool[] _rows;

    /// <exception cref="InputException">An item is neither a date nor a range of dates.</exception>
    public DeclaredOutliers(SettingTable table, Timeline timeline)
    {
        Ranges = [.. (table.Read(DesignKeys.Outliers) ?? []).Select(typed => Parse(table, typed, timeline))];
        int[] rows = [.. Enumerable.Range(0, Ranges.Length > 0 ? timeline.Length : 0)];
        _rows = Array.ConvertAll(rows, row => Array.Exists(Ranges, range => range.Covers(timeline, row)));
        Unused = Array.FindAll(Ranges, range => !Array.Exists(rows, row => range.Covers(timeline, row)));
    }

    public DateRange[] Ranges { get; }

    /// <summary>Those that hold no date of the data.</summary>
    public DateRange[] Unused { get; }

    /// <summary>Whether some row from the first to the last is declared. Either may lie outside the data.</summary>
    public bool Touches(int first, int last)
    {
        int start = Math.Clamp(first, 0, _rows.Length);
        int end = Math.Clamp(last + 1, start, _rows.Length);
        return _rows.AsSpan(start..end).Contains(true);
    }

    /// <summary>Refuses so many that some window would be mostly stand-ins.</summary>
    public void Check(SettingTable table, Timeline timeline, int window, int firstOrigin, int lastOrigin)
    {
        int affected = 0;
        for (int origin = 0; origin <= lastOrigin && Ranges.Length > 0; origin++)
        {
            affected += Touches(origin - 1, origin) ? 1 : 0;
            affected -= Touches(origin - window - 1, origin - window) ? 1 : 0;
            if (origin >= firstOrigin && 2 * affected > window)
            {
                throw table.Error(
                    DesignKeys.Outliers,
                    $"they take more than half of the window of {window} periods that ends in "
                        + $"{timeline.Label(origin)}. Declare fewer dates, or use a longer window."
                );
            }
        }
    }

    private static DateRange Parse(SettingTable table, string typed, Timeline timeline) =>
        DateRange.Parse(typed, timeline.Frequency == Frequency.Undated) switch
        {
            null => throw table.Error(
                DesignKeys.Outliers,
                $"'{typed}' is neither a date nor a range of dates, such as {timeline.Label(0)}..{timeline.Label(2)}."
            ),
            var range when range.From >= range.Until => throw table.Error(
                DesignKeys.Outliers,
                $"'{typed}' ends before it begins. Put the earlier date first."
            ),
            var range => range,
        };
}
