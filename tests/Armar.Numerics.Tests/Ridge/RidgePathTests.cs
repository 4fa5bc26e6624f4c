using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;
using Armar.Numerics.Ridge;

namespace Armar.Numerics.Tests.Ridge;

public class RidgePathTests
{
    private const int Training = 100;

    private static readonly Matrix X = Standardizer.Standardized(Matrix.FromColumns(R.X, 132));
    private static readonly Matrix NoColumns = new(132, 0);
    private static readonly double[] Y = R.Get("y");

    [Theory]
    [InlineData(20, false)]
    [InlineData(20, true)]
    [InlineData(120, false)]
    [InlineData(120, true)]
    public void Ridge_is_scikit_learns_among_the_columns_or_the_periods(int columns, bool isKernel)
    {
        Matrix x = X.SliceColumns(0, columns);
        AssertPredicts($"ridge/{columns}", new RidgeDesign(isKernel ? Products.OfRows(x) : x, isKernel, NoColumns), 7);
    }

    [Fact]
    public void Kernel_ridge_is_scikit_learns()
    {
        Matrix kernel = KernelMatrix.Gaussian(Products.OfRows(X), 0.002);
        AssertPredicts("kernel-ridge", new RidgeDesign(kernel, IsKernel: true, NoColumns), 0.3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_degrees_of_freedom_are_the_trace_of_the_hat_matrix(bool isKernel)
    {
        const int rows = 40;
        Matrix x = X.SliceRows(0, rows).SliceColumns(2, 60);
        var design = new RidgeDesign(
            isKernel ? Products.OfRows(x) : x,
            isKernel,
            X.SliceRows(0, rows).SliceColumns(0, 2)
        );

        RidgePath[] units = [.. Enumerable.Range(0, rows).Select(UnitResponse)];

        double trace = Enumerable.Range(0, rows).Sum(row => 1 - units[row].Error(0, row));
        Assert.Equal(trace - 1, units[0].DegreesOfFreedom(0), 1e-9);

        RidgePath UnitResponse(int row) =>
            new(design, [.. Enumerable.Range(0, rows).Select(t => t == row ? 1.0 : 0)], rows, [30]);
    }

    [Fact]
    public void Aic_shrinks_less_than_bic()
    {
        var design = RidgeDesign.Linear(X, NoColumns);

        Assert.True(Penalty(PenaltyCriterion.Aic) < Penalty(PenaltyCriterion.Bic));

        double Penalty(PenaltyCriterion criterion) =>
            RidgeRegression.Fit(design, Y.AsSpan(0, 131), new LassoOptions { Criterion = criterion }).Penalty;
    }

    private static void AssertPredicts(string key, RidgeDesign design, double penalty)
    {
        var path = new RidgePath(design, Y, Training, [1000, penalty]);
        Assert.All(R.Get(key), (expected, k) =>
            Assert.Equal(expected, Y[Training + k] - path.Error(1, Training + k), 1e-8)
        );
    }
}
