using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Ridge;

/// <summary>How alike each pair of periods is. The linear kernel is <see cref="Products.OfRows"/>.</summary>
internal static class KernelMatrix
{
    /// <summary>exp(−γ‖x_s − x_t‖²), from the rows' inner products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix Gaussian(Matrix products, double gamma)
    {
        var kernel = Matrix.Uncleared(products.Rows, products.Rows);
        for (int s = 0; s < kernel.Rows; s++)
        {
            Span<double> row = kernel.Row(s)[..(s + 1)];
            for (int t = 0; t < row.Length; t++)
            {
                double squaredDistance = products[s, s] + products[t, t] - (2 * products[s, t]);
                row[t] = -gamma * squaredDistance;
            }

            Exponentials.Apply(row);
            kernel.SliceRows(0, s).SetColumn(s, row);
        }

        return kernel;
    }

    public static double MeanDiagonal(Matrix kernel)
    {
        double sum = 0;
        for (int t = 0; t < kernel.Rows; t++)
            sum += kernel[t, t];
        return sum / kernel.Rows;
    }

    /// <summary>The mean diagonal that the kernel would have if its features were centred over its rows.</summary>
    public static double CentredMeanDiagonal(Matrix kernel)
    {
        double[] weights = new double[kernel.Rows];
        double[] columnMeans = new double[kernel.Rows];
        Array.Fill(weights, 1.0 / kernel.Rows);
        Kernels.Combine(kernel, weights, columnMeans);
        return MeanDiagonal(kernel) - Kernels.Dot(columnMeans, weights);
    }

    /// <summary>The kernel among some of its periods, in the order given.</summary>
    public static Matrix Among(Matrix kernel, ReadOnlySpan<int> rows) => kernel.SelectRows(rows).SelectColumns(rows);
}
