using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Weighs the ways in which a table can be read, and stops if two are close.</summary>
internal static class LayoutChoice
{
    /// <summary>A column that is headed as the dates wins if it gives series at least this long.</summary>
    private const int Convincing = 5;

    /// <summary>Otherwise a reading wins by series that are this many times as long.</summary>
    private const int Margin = 2;

    /// <summary>Every kind of layout. Each proposes the readings of its kind, the likeliest first.</summary>
    private static readonly Func<DateSearch, ReadOptions, IEnumerable<Layout>>[] Kinds =
    [
        PeriodsAcross.Propose,
        PeriodsDown.Propose,
        DatesDown.Propose,
        DatesAcross.Propose,
    ];

    public static SourceTable Frame(Grid grid, ReadOptions options, ReadingNotes readingNotes)
    {
        double cells = (double)grid.Height * grid.Width;
        Limits.CheckCells(grid.Source, cells, "with every row as long as the longest, the table has");
        if (SeriesInRows.Find(grid, options) is { } inRows)
            return inRows.Frame(grid, readingNotes);
        var search = new DateSearch(grid, options);
        (Layout? best, Layout? close) = Weigh(search, options);
        if (close is not null)
        {
            throw new InputException(
                $"{grid.Source}: the dates could run {Describe(best!)}, or {Describe(close)}. "
                    + $"Give {best!.Option} or {close.Option}."
            );
        }

        if (best is null && options.DatesRun == DatesRun.Across)
            throw new InputException($"{grid.Source}: no row of dates stands above numbers. Leave out --dates-run.");
        return best?.Frame(readingNotes) ?? UndatedTable.Frame(search, options, readingNotes);

        static string Describe(Layout layout) =>
            $"{layout.Description}, for series of about {ReadingNotes.Count(layout.SeriesLength, "period")}";
    }

    /// <summary>The best reading, however narrowly; null if no dates are found.</summary>
    public static Layout? Likeliest(DateSearch search, ReadOptions options) => Weigh(search, options).Best;

    private static (Layout? Best, Layout? Close) Weigh(DateSearch search, ReadOptions options)
    {
        var layouts = new List<Layout>();
        foreach (Func<DateSearch, ReadOptions, IEnumerable<Layout>> propose in Kinds)
            layouts.AddRange(propose(search, options));
        if (layouts.Count <= 1)
            return (layouts.FirstOrDefault(), null);

        Layout first = layouts[0];
        Layout? rival = layouts.Skip(1).Where(other => !first.Includes(other)).MaxBy(other => other.SeriesLength);
        if (rival is null || Beats(first, rival))
            return (first, null);
        return Beats(rival, first) ? (rival, null) : (first, rival);
    }

    private static bool Beats(Layout one, Layout other)
    {
        if (one.Standing > other.Standing)
            return one.SeriesLength >= Convincing || Margin * one.SeriesLength > other.SeriesLength;
        return one.SeriesLength >= Margin * other.SeriesLength;
    }
}
