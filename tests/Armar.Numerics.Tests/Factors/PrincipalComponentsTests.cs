using Armar.Numerics.Algebra;
using Armar.Numerics.Factors;

namespace Armar.Numerics.Tests.Factors;

public class PrincipalComponentsTests
{
    [Fact]
    public void The_eigenvalues_are_Rs() =>
        Assert.All(
            R.Get("eigenvalues").Zip(new PrincipalComponents(Matrix.FromColumns(R.X, 132)).Eigenvalues(120).ToArray()),
            pair => Assert.Equal(pair.First, pair.Second, 1e-11)
        );

    [Fact]
    public void Leading_vectors_are_orthonormal_eigenvectors_even_where_eigenvalues_repeat() =>
        Draws.ForAll(60, draws =>
        {
            int half = draws.Between(1, 15),
                size = 2 * half;
            double[][] root = [.. Enumerable.Range(0, half).Select(_ => draws.Noise(draws.Between(1, 20)))];
            double Entry(int i, int j) => i % 2 != j % 2 ? 0 : root[i / 2].Zip(root[j / 2], (a, b) => a * b).Sum();
            double[][] matrix =
            [
                .. Enumerable.Range(0, size).Select(i => Enumerable.Range(0, size).Select(j => Entry(i, j)).ToArray()),
            ];

            var eigen = new SymmetricEigen(Matrix.FromColumns(matrix, size));
            Matrix vectors = eigen.LeadingVectors(Math.Min(size, 4));

            Assert.Equal(
                Enumerable.Range(0, size).Sum(i => matrix[i][i]),
                eigen.LeadingValues(size).ToArray().Sum(),
                1e-9
            );
            for (int k = 0; k < vectors.Rows; k++)
            {
                for (int i = 0; i < size; i++)
                {
                    Assert.Equal(
                        eigen.LeadingValues(size)[k] * vectors[k, i],
                        Kernels.Dot(matrix[i], vectors.Row(k)),
                        1e-9
                    );
                }
                for (int other = 0; other <= k; other++)
                    Assert.Equal(other == k ? 1 : 0, Kernels.Dot(vectors.Row(k), vectors.Row(other)), 1e-9);
            }
        });

    [Theory]
    [InlineData(40)]
    [InlineData(200)]
    public void The_ratio_finds_three_factors_in_a_tall_or_a_wide_panel_and_they_span_the_true_ones(int series)
    {
        var draws = new Draws(2);
        double[][] truth = [draws.Noise(100), draws.Noise(100), draws.Noise(100)];
        double[][] x =
        [
            .. Enumerable
                .Range(0, series)
                .Select(j => truth[j % 3].Select(value => value + (0.1 * draws.Normal())).ToArray()),
        ];

        var components = new PrincipalComponents(Matrix.FromColumns(x, 100));
        Matrix factors = components.Factors(3).Transposed();
        (double intercept, double[] slopes) = new NestedRegression(factors, truth[0]).Solve(3);

        Assert.Equal(3, components.CountByRatio(20));
        Assert.All(Enumerable.Range(0, 100), t =>
            Assert.Equal(truth[0][t], intercept + Kernels.Dot(slopes, factors.Row(t)), 0.12)
        );
    }
}
