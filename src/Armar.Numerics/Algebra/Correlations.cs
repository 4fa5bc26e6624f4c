namespace Armar.Numerics.Algebra;

internal static class Correlations
{
    /// <summary>The correlation matrix of the columns. A constant column has none with anything.</summary>
    public static Matrix Of(Matrix series)
    {
        using var scratch = Scratch.Open();
        Matrix standardized = scratch.UnclearedMatrix(series.Rows, series.Columns);
        Standardizer.Standardize(series, standardized, scratch.Vector(series.Columns), scratch.Vector(series.Columns));
        return MeanProducts(standardized.Transposed(), standardized, series.Rows);
    }

    /// <summary>The first autocorrelation; NaN for a constant series.</summary>
    public static double Auto(ReadOnlySpan<double> values)
    {
        double[] centred = values.ToArray();
        Kernels.Centre(centred);
        return Kernels.Dot(centred.AsSpan(1), centred) / Kernels.Dot(centred, centred);
    }

    /// <summary>A matrix times its own transpose, over a divisor.</summary>
    public static Matrix MeanProducts(Matrix matrix, Matrix transposed, int divisor)
    {
        var products = new Matrix(matrix.Rows, matrix.Rows);
        for (int i = 0; i < products.Rows; i++)
        {
            Cancellation.Check();
            Kernels.Combine(transposed.SliceColumns(i, products.Rows - i), matrix.Row(i), products.Row(i)[i..]);
            Kernels.Scale(products.Row(i)[i..], 1.0 / divisor);
            for (int j = 0; j < i; j++)
                products[i, j] = products[j, i];
        }

        return products;
    }
}
