namespace Armar.Numerics.Algebra;

internal static class Correlations
{
    /// <summary>The correlation matrix of the columns. A constant column has none with anything.</summary>
    public static Matrix Of(Matrix series)
    {
        using var scratch = Scratch.Open();
        Matrix standardized = scratch.UnclearedMatrix(series.Rows, series.Columns);
        Standardizer.Standardize(series, standardized, scratch.Vector(series.Columns), scratch.Vector(series.Columns));
        var correlations = new Matrix(series.Columns, series.Columns);
        Products.OfColumns(standardized, 1.0 / series.Rows, correlations);
        return correlations;
    }

    /// <summary>The first autocorrelation; NaN for a constant series.</summary>
    public static double Auto(ReadOnlySpan<double> values)
    {
        double[] centred = values.ToArray();
        Kernels.Centre(centred);
        return Kernels.Dot(centred.AsSpan(1), centred) / Kernels.Dot(centred, centred);
    }
}
