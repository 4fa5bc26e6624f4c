using System.Buffers;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Comparisons;

/// <summary>Finds the columns that name what is forecast. fable, for one, heads them as its user's data did.</summary>
internal static class TargetColumns
{
    private static readonly SearchValues<char> Numerals = SearchValues.Create("0123456789.,-");

    /// <summary>The column of targets, if any, and as many others as it takes to tell the forecasts apart.</summary>
    /// <param name="columns">The table's headings.</param>
    /// <param name="rows">Its rows of forecasts.</param>
    /// <param name="forecasts">Its columns of them.</param>
    /// <param name="unused">The columns that have no other part.</param>
    /// <param name="notes">Told of any that are taken.</param>
    public static int[] Of(
        ForecastColumns columns,
        int[] rows,
        ForecastColumn[] forecasts,
        int[] unused,
        ReadingNotes notes
    )
    {
        int[] headed = columns.Target < 0 ? [] : [columns.Target];
        if (unused.Length == 0 || (headed.Length > 0 && !columns.IsFable))
            return headed;

        Grid grid = columns.Grid;
        Grouping values = Grouping.Of(rows.Length, position => forecasts[0].Values[position]);
        Grouping groups = columns.Keys().Select(key => grid.Group(rows, key)).Aggregate((all, next) => all.Cross(next));
        List<int> taken = [];

        // The coarsest come first, so that a state is named before its regions.
        IEnumerable<(int Column, Grouping Groups)> candidates = unused
            .Select(column => (Column: column, Groups: grid.Group(rows, column)))
            .Where(one =>
                2 * one.Groups.Count <= rows.Length
                && one.Groups.Firsts().All(at => MayName(grid[rows[at], one.Column]))
            )
            .OrderBy(one => one.Groups.Count);
        foreach ((int column, Grouping byColumn) in candidates.TakeWhile(_ => HasClashes()))
        {
            Grouping finer = groups.Cross(byColumn);
            if (finer.Count > groups.Count)
                taken.Add(column);
            groups = finer;
        }

        if (taken.Count == 0 || HasClashes())
            return headed;
        int[] all = [.. headed.Concat(taken).Order()];
        notes.NoteAny(
            "Taken for the names of the targets",
            [.. all.Select(column => ReadingNotes.Quote(columns.Names[column]))]
        );
        return all;

        bool HasClashes() => groups.Cross(values).Count > groups.Count;
    }

    /// <summary>Neither a measurement nor one of fable's distributions, such as N(87, 9), names a series.</summary>
    private static bool MayName(ReadOnlySpan<char> cell)
    {
        int bracket = cell.IndexOfAny('(', '[');
        bool isDistribution = bracket > 0 && cell[bracket - 1] != ' ' && cell.ContainsAnyInRange('0', '9');
        bool isFraction = cell.ContainsAny('.', ',') && !cell.ContainsAnyExcept(Numerals);
        return !cell.IsEmpty && !isDistribution && !isFraction;
    }
}
