using Armar.Numerics.Algebra;
using Armar.Numerics.Ridge;
using Armar.Numerics.Robust;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>
/// All that <see cref="DirectAuto"/> works out from the panel alone. It is made once at an origin, and its kernels and their
/// factorisations serve every target and horizon. Rows run from <see cref="FirstRow"/> to the origin.
/// </summary>
internal sealed class AutoPanel
{
    /// <summary>Earlier rows have too little behind them to average.</summary>
    public const int FirstRow = 2;

    /// <summary>The penalties, as multiples of their kernels' mean variance.</summary>
    private const double LinearPenalty = 5;
    private const double GaussianPenalty = 1;

    /// <summary>The Gaussian kernel falls to 1/e at this many times the rows' mean squared length.</summary>
    private const double Bandwidth = 4;

    private readonly int[] _spans;
    private readonly PredictorWindow _standardized;
    private readonly double[] _inverseScales;
    private readonly Matrix _products;
    private readonly double _linearPenalty;
    private readonly DualRidge _linear;
    private readonly DualRidge _gaussian;

    /// <summary>By the number of rows that are trained on.</summary>
    private readonly Dictionary<int, double[]> _kernelWeights = [];
    private readonly Dictionary<int, AutoLeaders> _leaders = [];

    /// <summary>That of a window's last periods.</summary>
    public AutoPanel(PredictorWindow window, int periods, int periodsPerYear)
    {
        Matrix rates = window.Values.SliceRows(window.Values.Rows - periods, periods);
        _spans = periodsPerYear is 2 or 4 ? [1, 2, 4] : [1, 3, 12];
        _inverseScales = new double[rates.Columns];
        Matrix values = Clipped(rates);
        Standardizer.Standardize(values, values, new double[rates.Columns], _inverseScales);
        _standardized = new PredictorWindow(values, window.Names);

        _products = Products.OfRows(Averages(_standardized));
        _linearPenalty = LinearPenalty * OrOne(KernelMatrix.CentredMeanDiagonal(_products));
        _linear = new DualRidge(_products, _linearPenalty);

        double gamma = 1 / (Bandwidth * OrOne(KernelMatrix.MeanDiagonal(_products)));
        Matrix kernel = KernelMatrix.Gaussian(_products, gamma);
        _gaussian = new DualRidge(kernel, GaussianPenalty * OrOne(KernelMatrix.CentredMeanDiagonal(kernel)));
    }

    private int Origin => _products.Rows - 1;

    /// <summary>A series' short, middle and long moving averages.</summary>
    public Matrix AveragesOf(double[] series) =>
        Averages(new PredictorWindow(Matrix.FromColumns([series], series.Length), []));

    public Matrix Factors(int count) => FromFirstRow(_standardized.Factors(count));

    /// <summary>The ridge's forecast of a response that covers the leading rows, and its residuals.</summary>
    public (double Forecast, double[] Residuals) Ridge(double[] response)
    {
        (double intercept, double[] duals) = _linear.Fit(response);
        double forecast = intercept + Kernels.Dot(duals, _products.Row(Origin));

        // A ridge's residuals are its duals times its penalty.
        Kernels.Scale(duals, _linearPenalty);
        return (forecast, duals);
    }

    public double KernelRidge(double[] response)
    {
        double[] weights = _kernelWeights.GetOrAdd(response.Length, rows => _gaussian.Weights(rows, Origin));
        return Kernels.Dot(weights, response);
    }

    public AutoLeaders Leaders(int trainingRows) =>
        _leaders.GetOrAdd(trainingRows, _ => new AutoLeaders(
            FromFirstRow(_standardized.Values),
            _inverseScales,
            trainingRows
        ));

    private static Matrix Clipped(Matrix rates)
    {
        var clipped = Matrix.Uncleared(rates.Rows, rates.Columns);
        double[] column = new double[rates.Rows];
        for (int j = 0; j < rates.Columns; j++)
        {
            rates.CopyColumn(j, column);
            Clipping.ToQuartiles(column);
            clipped.SetColumn(j, column);
        }

        return clipped;
    }

    /// <summary>A panel in which nothing varies has no scale, and any will do.</summary>
    private static double OrOne(double scale) => scale > 1e-9 ? scale : 1;

    private static Matrix FromFirstRow(Matrix window) => window.SliceRows(FirstRow, window.Rows - FirstRow);

    private Matrix Averages(PredictorWindow window)
    {
        var averages = Matrix.Uncleared(window.Values.Rows, _spans.Length * window.Values.Columns);
        Matrix.CopyBeside(Array.ConvertAll(_spans, window.MovingAverages), averages);
        return FromFirstRow(averages);
    }
}
