using Armar.Numerics.Algebra;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;

namespace Armar.Studies.Independent;

/// <summary>Poses a series at an origin to the methods of a panel: the regressions, and users' own.</summary>
internal sealed class SeriesProblems
{
    private readonly SeriesOrigin _origin;
    private readonly int _firstRow;
    private readonly double[] _target;
    private readonly PredictorWindow _predictors;
    private readonly KnownPanel _panel;
    private readonly (string Name, double[] Values)[] _known;

    /// <param name="origin">What is known, within the method's window.</param>
    /// <param name="design">The study.</param>
    /// <param name="excluded">The columns that are no regressors.</param>
    /// <param name="firstRow">The first row that has all the method's lags.</param>
    public SeriesProblems(SeriesOrigin origin, IndependentDesign design, int[] excluded, int firstRow)
    {
        _origin = origin;
        _firstRow = firstRow;
        _target = origin.History.ToArray();
        string[] names = design.Columns.Names;
        IEnumerable<int> others = Enumerable.Range(0, names.Length).Except([origin.Series.Target, .. excluded]);
        (string Name, double[] Values)[] columns = Named(others, origin.Beside, "");
        _predictors = Window(columns);
        _panel = new KnownPanel(() => Window([.. columns, (origin.Series.Name, _target)]));
        _known = Named(
            design.Columns.Known.Except(excluded),
            column => origin.Ahead(column, design.Horizons[^1]),
            " ahead"
        );

        (string, double[])[] Named(IEnumerable<int> chosen, Func<int, double[]?> read, string suffix) =>
            [
                .. from column in chosen
                let values = read(column)
                where values is not null
                select (names[column] + suffix, values),
            ];
    }

    /// <summary>Null if the series leaves too few rows to train on.</summary>
    public ForecastProblem? At(int horizon)
    {
        if (_target.Length < Design.ShortestWindow(_firstRow, horizon))
            return null;

        // In each row, a known regressor has its value at the date that the row forecasts.
        PredictorWindow ahead = Window([
            .. _known.Select(one => (one.Name, one.Values[horizon..(horizon + _target.Length)])),
        ]);
        TargetSeries series = _origin.Series;
        int season = _origin.Season;
        return new ForecastProblem
        {
            Predictors =
                ahead.Names.Count == 0 ? _predictors
                : _predictors.Names.Count == 0 ? ahead
                : _predictors.Beside(ahead),
            Panel = _panel,
            TargetColumn = _predictors.Names.Count,
            Target = _target,
            Outcomes = _target[horizon..],
            FirstRow = _firstRow,
            Rate = new TargetRate(_target, Differences: 0, horizon)
            {
                PeriodsPerYear = series.Dates.PeriodsPerYear,
                Season = season,
                PlaceAt = step => (_target.Length + step) % season,
            },
            Label = new ProblemLabel(
                series.Name,
                series.Dates,
                _origin.Row,
                $"{series.Name}|{series.Dates.Label(_origin.Row)}|{horizon}"
            ),
        };
    }

    /// <summary>A column that never varies explains nothing, and cannot be standardised.</summary>
    private PredictorWindow Window((string Name, double[] Values)[] columns)
    {
        columns = Array.FindAll(columns, column => column.Values.AsSpan().ContainsAnyExcept(column.Values[0]));
        return new PredictorWindow(
            Matrix.FromColumns(Array.ConvertAll(columns, column => column.Values), _target.Length),
            Array.ConvertAll(columns, column => column.Name)
        );
    }
}
