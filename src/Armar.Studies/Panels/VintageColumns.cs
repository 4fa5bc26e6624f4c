using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Panels;

/// <summary>Makes series with releases of a table that has a column for each vintage.</summary>
internal static class VintageColumns
{
    /// <summary>
    /// The table itself, unless every column is a vintage, some series has several, and none is asked for.
    /// </summary>
    public static Panel Join(Panel table, string source, ReadOptions options)
    {
        bool mayBeVintages =
            options is { ReleaseDates: ReleaseDates.Names, AreIndependent: false }
            && table.Frequency != Frequency.Undated
            && table.Names.All(name => ReleaseNames.OfColumn(name) is not null && !options.Wants(name));
        if (!mayBeVintages)
            return table;
        Column[] columns =
        [
            .. table.Series.Select(Column.Of).Where(column => column.IsVintage).OrderBy(one => one.Date),
        ];
        IGrouping<string, Column>[] bySeries = [.. columns.GroupBy(column => column.Name, NameComparer.AnyCase)];
        if (columns.Length < table.Series.Count(series => !series.Levels.IsEmpty) || bySeries.Length == columns.Length)
            return table;

        DateTime[] dates = [.. columns.Select(column => column.Date).Distinct()];
        ReleaseHistory.CheckSize((double)dates.Length * bySeries.Length * table.Length);
        List<string> notes = [.. table.Notes];
        string[] ahead = [.. columns.Where(column => column.RunsAhead).Select(column => column.Name).Distinct()];
        if (ahead.Length > 0)
        {
            notes.Add(
                $"Left out, as they are projections, are the values after a release's date: {Figures.Some(ahead)}."
            );
        }

        Column[][] releases = Array.ConvertAll(bySeries, alike => InFull([.. alike], notes));
        Panel joined = ReleaseHistory.Join(
            [.. dates.Select(date => (source, ReleaseOf(date)))],
            notes,
            dates,
            areNamed: true
        );
        return new Panel(joined.Timeline, joined.Series, joined.Notes)
        {
            Description = [.. joined.Description, .. table.Description],
            OtherFrequencies = table.OtherFrequencies,
            TablesInFile = table.TablesInFile,
        };

        Panel ReleaseOf(DateTime date) =>
            new(
                table.Timeline,
                [.. releases.Select(alike => alike.LastOrDefault(one => one.Date <= date)?.Published).OfType<Series>()]
            );
    }

    /// <summary>
    /// ALFRED also writes vintages that hold only their new and revised values. In that form no column repeats a value,
    /// and some column lacks most of them. A rebased history has the first mark but not the second.
    /// </summary>
    private static Column[] InFull(Column[] vintages, List<string> notes)
    {
        double[] known = [.. Enumerable.Repeat(double.NaN, vintages[0].Series.Timeline.Length)];
        List<Column> whole = [];
        bool someLacksMost = false;
        foreach (Column vintage in vintages)
        {
            Observations levels = vintage.Published.Levels;
            int[] given = [.. Enumerable.Range(0, known.Length).Where(row => !double.IsNaN(levels[row]))];
            if (given.Any(row => levels[row] == known[row]))
                return vintages;
            someLacksMost |= 2 * given.Length < known.Count(double.IsFinite);
            foreach (int row in given)
                known[row] = levels[row];
            Observations all = Observations.Of([.. known]).SharedWith(whole.LastOrDefault()?.Series.Levels);
            whole.Add(new Column(vintage.Series with { Levels = all }, vintage.Name, vintage.Date));
        }

        if (!someLacksMost)
            return vintages;
        notes.Add(
            $"The vintages of {vintages[0].Name} hold only new and revised values, so a blank was taken for the value "
                + "in the vintage before."
        );
        return [.. whole];
    }

    private sealed record Column(Series Series, string Name, DateTime Date)
    {
        /// <summary>Without the periods that had not begun by its date.</summary>
        public Series Published { get; } =
            Series with
            {
                Name = Name,
                Levels = Series.Levels.UpTo(Series.Timeline.LastEndedBy(Date) + 1),
            };

        public bool RunsAhead => Published.Levels.Last < Series.Levels.Last;

        /// <summary>
        /// A name such as BOND25M3 may be no date at all, so there the values must bear the date out.
        /// </summary>
        public bool IsVintage => !Published.Levels.IsEmpty && (!RunsAhead || Series.Name.Contains('_'));

        public static Column Of(Series series)
        {
            (string name, DateTime date) = ReleaseNames.OfColumn(series.Name)!.Value;
            return new Column(series, name, date);
        }
    }
}
