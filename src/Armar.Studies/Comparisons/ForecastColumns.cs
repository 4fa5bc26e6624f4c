using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Comparisons;

/// <summary>Where a table of forecasts keeps each thing: in the columns of forecasts.csv, or in Nixtla's, which has one for each model.</summary>
internal sealed class ForecastColumns
{
    private const int MostRowsToHeader = 20;

    private readonly string[] _keys;

    private ForecastColumns(Grid grid, int row)
    {
        (Grid, HeaderRow) = (grid, row);
        Names = [.. Enumerable.Range(0, grid.Width).Select(column => grid.Text(row, column))];
        _keys = Array.ConvertAll(Names, name => Headings.Key(name));
    }

    public Grid Grid { get; }

    public int HeaderRow { get; }

    public string[] Names { get; }

    /// <summary>Like the others, negative if there is none.</summary>
    public int Target => Find("target", "uniqueid", "series");

    public int Horizon => Find("horizon", "h");

    public int Origin => Find("origin", "cutoff");

    public int Date => Find("date", "ds");

    public int Actual => Find("actual", "y", "outcome");

    public int Method => Find("method", "model");

    public int Selected => Find("selected");

    private bool IsComplete =>
        (Method < 0 ? Actual >= 0 && Origin >= 0 && Date >= 0 : Find("forecast") >= 0)
        && new[] { Horizon, Origin, Date }.Count(column => column >= 0) >= 2;

    /// <exception cref="InputException">No sheet has the headings of either layout.</exception>
    public static ForecastColumns In(List<Grid> sheets)
    {
        ForecastColumns[] candidates =
        [
            .. sheets.SelectMany(grid =>
                Enumerable
                    .Range(0, Math.Min(grid.Height, MostRowsToHeader))
                    .Select(row => new ForecastColumns(grid, row))
            ),
        ];
        if (Array.Find(candidates, columns => columns.IsComplete) is { } found)
            return found.Checked();
        ForecastColumns nearest = candidates.MaxBy(columns => columns.Roles().Count(column => column >= 0))!;
        throw new InputException(
            $"{nearest.Grid.Place(nearest.HeaderRow)}: the headings {ReadingNotes.List([.. nearest.Names.Select(name => ReadingNotes.Quote(name))])} are not those of forecasts. "
                + "Give the columns target, method, forecast, actual and two of horizon, origin and date; or Nixtla's unique_id, ds, cutoff and y, with a column for each model."
        );
    }

    /// <summary>The columns of point forecasts, so not those that number the rows or bound an interval.</summary>
    public int[] Forecasts()
    {
        int[] roles = Roles();
        return Method >= 0
            ? [Find("forecast")]
            : [.. Enumerable.Range(0, Names.Length).Where(column => !roles.Contains(column) && !IsBookkeeping(column))];
    }

    private bool IsBookkeeping(int column) =>
        Names[column].Length == 0
        || _keys[column] is "fold" or "lower" or "upper" or "index" or "unnamed0" or "indexlevel0" or "level0"
        || (column == 0 && _keys[0].Length > 0 && Headings.IsRowNumber(_keys[0]))
        || (
            Names[column].Split('-', '.')
                is [_, .., "lo" or "hi" or "q" or "ql", _]
                    or [_, .., "lo" or "hi" or "q" or "ql", _, _]
            && char.IsAsciiDigit(Names[column][^1])
        );

    private int[] Roles() => [Target, Horizon, Origin, Date, Actual, Method, Selected];

    private int Find(params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            if (Array.IndexOf(_keys, key) is >= 0 and int column)
                return column;
        }

        return -1;
    }

    private ForecastColumns Checked()
    {
        string[] used = [.. Roles().Where(column => column >= 0).Concat(Forecasts()).Select(column => Names[column])];
        return Array.Find(used, name => Names.Count(other => other == name) > 1) is { } repeated
            ? throw new InputException(
                $"{Grid.Place(HeaderRow)}: two columns are headed {ReadingNotes.Quote(repeated)}. Rename or remove one."
            )
            : this;
    }
}
