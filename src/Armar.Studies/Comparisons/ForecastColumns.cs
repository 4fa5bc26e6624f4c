using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Comparisons;

/// <summary>
/// Where a table of forecasts keeps each thing. A long table, like forecasts.csv or fable's, names the method in each
/// row. A wide one, like Nixtla's or Prophet's, has a column for each.
/// </summary>
internal sealed class ForecastColumns
{
    private const int MostRowsToHeader = 20;
    private const string FirstReleaseKey = "firstrelease";

    private static readonly string[] OutcomeKeys = ["actual", "y", "outcome", FirstReleaseKey];

    private readonly string[] _keys;

    private ForecastColumns(Grid grid, int row, IReadOnlyList<string> skipped)
    {
        (Grid, HeaderRow) = (grid, row);
        Names = [.. Enumerable.Range(0, grid.Width).Select(column => grid.Text(row, column))];
        Skipped = [.. skipped.SelectMany(Named).Distinct()];
        _keys = [.. Names.Select((name, column) => Skipped.Contains(column) ? "" : Headings.Key(name))];

        // Prophet's horizon is a span of time, such as "30 days", which the two dates give anyway.
        if (Horizon >= 0 && Origin >= 0 && Date >= 0 && row + 1 < grid.Height && IsSpanOfTime(grid[row + 1, Horizon]))
            _keys[Horizon] = "";
    }

    public Grid Grid { get; }

    public int HeaderRow { get; }

    public string[] Names { get; }

    /// <summary>The columns that the user asked to leave out. They have no part, whatever their headings.</summary>
    public int[] Skipped { get; }

    /// <summary>Like the columns below, negative if the table has none.</summary>
    public int Target => Find("target", "uniqueid", "series");

    public int Horizon => Find("horizon", "h");

    /// <summary>A nowcast's origin is a month, which its date and as-of give.</summary>
    public int Origin => AsOf >= 0 ? -1 : Find("origin", "cutoff");

    /// <summary>The months from the last month of the date to the one in which a nowcast was made.</summary>
    public int AsOf => Find("horizon", "h", "origin", "cutoff") < 0 || MaseScale >= 0 ? Find("asof") : -1;

    public int Date =>
        IsFable ? Find("date", "month", "quarter", "year", "week", "time", "index")
        : AsOf >= 0 ? Find("date", "ds", "quarter", "month", "year", "period")
        : Find("date", "ds");

    public int Actual => Find(OutcomeKeys);

    public int Method => Find("method", "model");

    public int Selected => Find("selected");

    public int KnownThrough => Find("knownthrough");

    public int MaseScale => Find("masescale");

    /// <summary>fable numbers its origins, and gives a horizon only if its user adds one.</summary>
    public int Fold => IsFable ? Find("id") : -1;

    public bool IsLong => Method >= 0;

    /// <summary>Whether it has the columns of Armar's forecast or nowcast, not all of which are scored.</summary>
    public bool IsArmars => IsLong && (Find("pasterrors") >= 0 || (AsOf >= 0 && MaseScale >= 0));

    /// <summary>Whether its outcomes are headed as the first that were published.</summary>
    public bool HasFirstReleases => Actual >= 0 && _keys[Actual] == FirstReleaseKey;

    public bool IsFable => Find("model") >= 0 && Find("mean") >= 0 && Find("forecast") < 0;

    public int Forecast => Find("forecast", "mean", "yhat");

    private bool IsComplete
    {
        get
        {
            if (AsOf >= 0)
                return Date >= 0 && (!IsLong || Forecast >= 0);
            bool isDated =
                new[] { Horizon, Origin, Date }.Count(column => column >= 0) >= 2 || (Fold >= 0 && Date >= 0);
            return isDated && (IsLong ? Forecast >= 0 : Origin >= 0 && Date >= 0);
        }
    }

    /// <exception cref="InputException">No sheet has the headings of either layout.</exception>
    public static ForecastColumns In(List<Grid> sheets, IReadOnlyList<string> skipped)
    {
        ForecastColumns[] candidates =
        [
            .. sheets.SelectMany(grid =>
                Enumerable
                    .Range(0, Math.Min(grid.Height, MostRowsToHeader))
                    .Select(row => new ForecastColumns(grid, row, skipped))
            ),
        ];
        if (Array.Find(candidates, columns => columns.IsComplete) is { } found)
            return found.Checked();
        ForecastColumns nearest = candidates.MaxBy(columns => columns.Roles().Count(column => column >= 0))!;
        string headings = ReadingNotes.List([.. nearest.Names.Select(name => ReadingNotes.Quote(name))]);
        throw new InputException(
            $"{nearest.Grid.Place(nearest.HeaderRow)}: the headings {headings} are not those of forecasts. Give the "
                + "columns target, method, forecast, actual and two of horizon, origin and date; or Nixtla's "
                + "unique_id, ds, cutoff and y, with a column for each model. Nowcasts have date and as_of instead."
        );
    }

    /// <summary>The columns that may hold point forecasts, their intervals' bounds or their quantiles.</summary>
    public int[] Candidates() =>
        [
            .. from column in Others()
            where !OutcomeKeys.Contains(_keys[column])
            where
                !IsLong
                || column == Forecast
                || BoundHeading.Parse(Names[column]) is not null
                || (QuantileHeading.Parse(Names[column]) is { Model: "" } && !HoldsWholeIntervals(column))
            select column,
        ];

    /// <summary>The columns that say neither what was forecast, nor when, nor by whom.</summary>
    public IEnumerable<int> Others() => Enumerable.Range(0, Names.Length).Except(Roles()).Except(Skipped);

    /// <summary>The columns that tell one row's forecasts from another's.</summary>
    public IEnumerable<int> Keys() =>
        new[] { Target, Method, Horizon, Origin, Date, AsOf, Fold }.Where(column => column >= 0);

    private static bool IsSpanOfTime(ReadOnlySpan<char> cell) =>
        cell.Contains(" day", StringComparison.Ordinal) || cell.Contains(':');

    /// <summary>The columns with some heading, or else the one with that number.</summary>
    private IEnumerable<int> Named(string typed)
    {
        IEnumerable<int> columns = Enumerable.Range(0, Names.Length);
        int[] headed = [.. columns.Where(column => NameComparer.AnyCase.Equals(Names[column], typed))];
        return headed.Length > 0 ? headed : columns.Where(column => $"{Grid.ColumnNumber(column)}" == typed);
    }

    private int[] Roles() =>
        [Target, Horizon, Origin, Date, AsOf, Actual, Method, Selected, KnownThrough, MaseScale, Fold];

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
        string[] used = [.. Roles().Where(column => column >= 0).Concat(Candidates()).Select(column => Names[column])];
        return Array.Find(used, name => name.Length > 0 && Names.Count(other => other == name) > 1) is { } repeated
            ? throw new InputException(
                $"{Grid.Place(HeaderRow)}: two columns are headed {ReadingNotes.Quote(repeated)}. Rename or remove one."
            )
            : this;
    }

    private bool HoldsWholeIntervals(int column) =>
        FableColumns.HoldsIntervals(Grid, Enumerable.Range(HeaderRow + 1, Grid.Height - HeaderRow - 1), column);
}
