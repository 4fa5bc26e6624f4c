using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Studies.Methods;

namespace Armar.Studies.Origins.Windows;

/// <summary>One predictor's columns in a target's window.</summary>
internal sealed class BridgedColumns
{
    /// <summary>A series may begin this many periods into a window, as one that is differenced must.</summary>
    private const int MostRowsMissing = 3;

    private readonly Bridge _bridge;
    private readonly NativeWindow _window;
    private readonly BridgeRows _rows;

    /// <summary>Where the last row comes from, if not from the window that the others do.</summary>
    private readonly BridgedColumns? _lastRow;

    private BridgedColumns(int series, Bridge bridge, NativeWindow window, BridgeRows rows, BridgedColumns? lastRow)
    {
        Series = series;
        _bridge = bridge;
        _window = window;
        _rows = rows;
        _lastRow = lastRow;
        Values = bridge.Values(window, rows);
    }

    public int Series { get; }

    public string[] Names => _bridge.Columns;

    public double[][] Values { get; private set; }

    public double[][] Rates =>
        field ??= _window.Transform.Differences < 2 ? Values : Completed(_bridge.Rates(_window, _rows));

    public bool IsFilled => _window.IsFilled;

    public bool IsConstant => _window.IsConstant;

    /// <summary>Null if there is no window, or it begins too late.</summary>
    public static BridgedColumns? Of(int series, Bridge bridge, NativeWindow? window, BridgeRows rows)
    {
        if (window is null)
            return null;
        var columns = new BridgedColumns(series, bridge, window, rows, null);
        if (columns.Values.Any(column => RowsMissing(column) > MostRowsMissing))
            return null;
        columns.Values = Completed(columns.Values);
        return columns;
    }

    /// <summary>Some predictors side by side, with the filters that are fitted at their own frequencies.</summary>
    public static PredictorWindow Window(IReadOnlyList<BridgedColumns> predictors, int rows, GramRoom gramRoom) =>
        new(
            Matrix.FromColumns([.. predictors.SelectMany(one => one.Values)], rows),
            [.. predictors.SelectMany(one => one.Names)]
        )
        {
            GramRoom = gramRoom,
            Filtering = options => Filter(predictors, options, rows),
        };

    /// <summary>The same rows to train on, with another release's row to forecast from.</summary>
    public BridgedColumns WithLastRowOf(BridgedColumns other) =>
        new(Series, _bridge, _window, _rows, other) { Values = Spliced(Values, other.Values) };

    /// <summary>Whether another release has the same values at the series' own frequency.</summary>
    public bool HasValuesOf(BridgedColumns other) => _window.Values.SequenceEqual(other._window.Values);

    private static FilteredColumns Filter(IReadOnlyList<BridgedColumns> predictors, ArmaOptions options, int rows)
    {
        IEnumerable<BridgedColumns> lastRows = predictors.Select(one => one._lastRow).OfType<BridgedColumns>();
        NativeWindow.FitFilters(predictors.Concat(lastRows).Select(one => one._window), options);
        return new FilteredColumns(
            [.. predictors.SelectMany(one => one.Values, (one, _) => one._window.Filter(options))],
            Matrix.FromColumns([.. predictors.SelectMany(one => one.Residuals(options))], rows)
        );
    }

    /// <summary>The first rows, where a series has not yet begun, take the mean of the others.</summary>
    private static double[][] Completed(double[][] columns)
    {
        foreach (double[] column in columns)
        {
            int missing = RowsMissing(column);

            // The last row stays out of the mean, so that no row that is trained on depends on it.
            if (missing == 0)
                continue;
            double[] trained = column[missing..Math.Max(missing, column.Length - 1)];
            Array.Fill(column, trained.Length > 0 ? Kernels.Centre(trained) : 0, 0, missing);
        }

        return columns;
    }

    private static int RowsMissing(double[] column) =>
        Array.FindLastIndex(column, value => !double.IsFinite(value)) + 1;

    private static double[][] Spliced(double[][] columns, double[][] others) =>
        [.. columns.Zip(others, double[] (column, other) => [.. column[..^1], other[^1]])];

    private double[][] Residuals(ArmaOptions options)
    {
        double[][] own = Completed(_bridge.Residuals(_window.Filter(options).Residuals.ToArray(), _window, _rows));
        return _lastRow is null ? own : Spliced(own, _lastRow.Residuals(options));
    }
}
