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
