using Armar.Numerics.Algebra;
using Armar.Numerics.Ridge;
using MathNet.Numerics.LinearAlgebra;

namespace Armar.Numerics.Tests.Ridge;

public class DualRidgeTests
{
    [Theory]
    [InlineData(3, 1)]
    [InlineData(13, 5)]
    [InlineData(50, 0)]
    [InlineData(71, 130)]
    public void ProductsAreSummedInOrder(int rows, int columns)
    {
        Matrix x = Draw(rows, columns);
        Matrix products = Products.OfRows(x);
        for (int s = 0; s < rows; s++)
        {
            for (int t = 0; t < rows; t++)
                Assert.Equal(SmallSymmetric.Dot(x.Row(s), x.Row(t)), products[s, t]);
        }
    }

    [Theory]
    [InlineData(60, 7, 59)]
    [InlineData(60, 90, 48)]
    [InlineData(9, 4, 6)]
    public void OneFactorisationGivesTheRidgeOfAnyLeadingRows(int rows, int columns, int training)
    {
        const double penalty = 2.5;
        Matrix all = Draw(rows, columns + 1);
        Matrix x = all.SliceColumns(0, columns);
        double[] y = all.Column(columns)[..training];
        Matrix<double> design = Matrix<double>.Build.Dense(rows, columns + 1, (t, j) => j < columns ? x[t, j] : 1);
        Matrix<double> known = design.SubMatrix(0, training, 0, columns + 1);
        Matrix<double> ridge = Matrix<double>.Build.DenseDiagonal(columns + 1, columns + 1, j =>
            j < columns ? penalty : 0
        );
        Vector<double> beta = ((known.Transpose() * known) + ridge).Solve(known.Transpose() * CreateVector.Dense(y));

        var dual = new DualRidge(Products.OfRows(x), penalty);
        (double intercept, double[] duals) = dual.Fit(y);

        Assert.Equal(design.Row(rows - 1) * beta, Kernels.Dot(dual.Weights(training, rows - 1), y), 1e-10);
        Assert.Equal(beta[columns], intercept, 1e-10);
        Assert.Equal(beta[0], Kernels.Dot(duals, x.Column(0)), 1e-10);
    }

    [Fact]
    public void TheGaussianKernelFallsWithSquaredDistance()
    {
        Matrix x = Draw(23, 6);
        Matrix kernel = KernelMatrix.Gaussian(Products.OfRows(x), 3);
        for (int s = 0; s < x.Rows; s++)
        {
            for (int t = 0; t < x.Rows; t++)
            {
                double distance = Enumerable.Range(0, 6).Sum(j => Math.Pow(x[s, j] - x[t, j], 2));
                Assert.Equal(1, kernel[s, t] / Math.Exp(-3 * distance), 1e-12);
            }
        }
    }

    private static Matrix Draw(int rows, int columns)
    {
        var random = new Random(rows + columns);
        double[] values = [.. Enumerable.Range(0, rows * columns).Select(_ => (3 * random.NextDouble()) - 1)];
        return new Matrix(values, 0, rows, columns, columns);
    }
}
