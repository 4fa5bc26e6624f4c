using Armar.Studies.Core;

namespace Armar.Studies.Panels.Keyed;

/// <summary>
/// Sales are often recorded only when there are some. A period without a row is then a zero of the targets, from a
/// key's first row to the table's latest value. A price is not zero there, but unknown.
/// </summary>
internal sealed class UnrecordedZeros
{
    private readonly int[] _targets;

    public UnrecordedZeros(LongTable table, ReadOptions options)
    {
        _targets = [.. Enumerable.Range(0, table.Columns.Length).Where(column => IsTarget(table.Columns[column]))];
        if (options.MissingPeriods == MissingPeriods.Zero)
            Until = table.Keys().Max(LatestValue);

        bool IsTarget(string name) =>
            options.Wanted.Count > 0 ? options.Wants(name) : !options.NotTargets.Contains(name, NameComparer.AnyCase);
    }

    /// <summary>The date of the table's latest value of a target. Null unless zeros were asked for.</summary>
    public long? Until { get; }

    /// <summary>How many of a column's first rows are zero where the file has none.</summary>
    public int RowsOf(int column, KeyCalendar calendar) => _targets.Contains(column) ? calendar.ZeroRows : 0;

    /// <summary>Whether a key has many gaps, and only counts above zero.</summary>
    public bool AreLikely(KeyRows key, KeyCalendar calendar)
    {
        const int PeriodsPerGap = 10;
        return PeriodsPerGap * (long)calendar.Gaps >= calendar.Dates.Length
            && Array.Exists(_targets, column => Array.TrueForAll(key.Values[column], IsCountOrMissing));

        static bool IsCountOrMissing(double value) => double.IsNaN(value) || (value > 0 && double.IsInteger(value));
    }

    private long? LatestValue(KeyRows key)
    {
        int row = _targets.Select(column => key.Values[column].LastIndexOfAnyExcept(double.NaN)).Append(-1).Max();
        return row < 0 ? null : key.Dates[0][row];
    }
}
