using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Nowcasting;
using Armar.Studies.Methods;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Windows;

/// <summary>One predictor's columns in a target's window.</summary>
internal sealed class BridgedColumns
{
    /// <summary>A series may begin this many periods into a window, as one that is differenced must.</summary>
    private const int MostRowsMissing = 3;

    /// <summary>With fewer values, a series' fill would be mostly noise.</summary>
    private const int FewestMonthsToFill = 96;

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

    /// <summary>Whether it is monthly, enters by growth weights, is long enough, and has a recent value.</summary>
    private bool CanFillEdge =>
        _bridge is { IsFiner: true, IsMonthly: true, Rule: Aggregation.Growth }
        && _window.Values.Length >= FewestMonthsToFill
        && _rows.Count > FilledEdge.PeriodsFilled + 1
        && LastMonth - _rows.Edges[^1] < FilledEdge.PeriodsFilled * _bridge.Subperiods;

    /// <summary>The series' row in which the window's last period ends.</summary>
    private int LastMonth => _rows.PeriodStarts[^1] + _bridge.Subperiods - 1;

    /// <summary>The ragged edge of some predictors; null if none can be filled.</summary>
    /// <param name="bridged">Those in a window.</param>
    /// <param name="series">The series in each column of the method's predictors.</param>
    public static RaggedEdge? Edge(IEnumerable<BridgedColumns> bridged, int[] series)
    {
        BridgedColumns[] monthly = [.. bridged.Where(one => one.CanFillEdge && series.Contains(one.Series))];
        if (monthly.Length == 0)
            return null;
        double[][] months = Array.ConvertAll(monthly, one => one.Months());
        int[] columns = Array.ConvertAll(monthly, one => Array.IndexOf(series, one.Series));
        return new RaggedEdge(columns, months, new FilledEdge(months, monthly[0]._bridge.Subperiods));
    }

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

    /// <summary>
    /// The values that are nowcast from, over the window and the period before it. NaN where there is none.
    /// </summary>
    public double[] Months()
    {
        NativeWindow window = _lastRow?._window ?? _window;
        int count = (_rows.Count + 1) * _bridge.Subperiods;
        return Observations.Of(window.Values, window.First).Window(LastMonth - count + 1, LastMonth);
    }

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
