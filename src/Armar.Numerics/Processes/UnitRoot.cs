using Armar.Numerics.Algebra;

namespace Armar.Numerics.Processes;

/// <summary>The augmented Dickey–Fuller test with a constant, its lags chosen by BIC.</summary>
internal static class UnitRoot
{
    public const int FewestValues = 12;

    /// <summary>
    /// Whether a unit root is rejected at 5%, in a series that does not drift. A constant has none, and a straight
    /// line has one.
    /// </summary>
    public static bool LooksStationary(ReadOnlySpan<double> series)
    {
        (double statistic, int rows) = Statistic(series);
        return double.IsNaN(statistic)
            ? !series.ContainsAnyExcept(series[0])
            : statistic < CriticalValue(rows) && !Drifts(series);
    }

    /// <summary>The t ratio of the lagged level, and the rows behind it. NaN for a series with no noise.</summary>
    public static (double Value, int Rows) Statistic(ReadOnlySpan<double> series)
    {
        int most = Math.Min((int)(12 * Math.Sqrt(Math.Sqrt(series.Length / 100.0))), (series.Length / 3) - 2);
        (Matrix regressors, double[] changes) = Regression(series, most);
        int lags = new NestedRegression(regressors, changes).CountByBic(fewest: 1) - 1;

        // The chosen order is fitted again on all the rows that it can use, with the level last.
        (regressors, changes) = Regression(series, lags);
        var levelLast = Matrix.Beside(regressors.SliceColumns(1, lags), regressors.SliceColumns(0, 1));
        return (new NestedRegression(levelLast, changes).LastTRatio(lags + 1), changes.Length);
    }

    /// <summary>MacKinnon's (2010) response surface for the 5% point.</summary>
    public static double CriticalValue(double rows) =>
        -2.86154 - (2.8903 / rows) - (4.234 / (rows * rows)) - (40.040 / (rows * rows * rows));

    /// <summary>Slowing growth looks to the test like a return to a mean, but its mean change is not zero.</summary>
    private static bool Drifts(ReadOnlySpan<double> series)
    {
        double[] changes = Regression(series, 0).Changes;
        double total = Kernels.Centre(changes) * changes.Length;
        return total * total > 4 * Kernels.Dot(changes, changes);
    }

    private static (Matrix Regressors, double[] Changes) Regression(ReadOnlySpan<double> series, int lags)
    {
        double[] changes = new double[series.Length - lags - 1];
        var regressors = new Matrix(changes.Length, lags + 1);
        for (int row = 0; row < changes.Length; row++)
        {
            int t = row + lags + 1;
            changes[row] = series[t] - series[t - 1];
            regressors[row, 0] = series[t - 1];
            for (int lag = 1; lag <= lags; lag++)
                regressors[row, lag] = series[t - lag] - series[t - lag - 1];
        }

        return (regressors, changes);
    }
}
