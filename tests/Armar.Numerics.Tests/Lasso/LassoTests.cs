using Armar.Numerics.Lasso;

namespace Armar.Numerics.Tests.Lasso;

public class LassoTests
{
    [Theory]
    [InlineData("tall", 132, 11, 0)]
    [InlineData("wide", 80, 120, 0)]
    [InlineData("unpenalised", 132, 60, 3)]
    public void The_path_is_glmnets(string name, int rows, int columns, int unpenalised)
    {
        double[] lambdas = R.Get($"path/{name}/lambda"),
            nonZeros = R.Get($"path/{name}/non-zeros"),
            point = R.Get($"path/{name}/point-20");

        IReadOnlyList<LassoFit> path = LassoRegression.Path(
            [.. R.X.Take(columns).Select(column => column[..rows])],
            R.Get("y")[..rows],
            unpenalised: [.. Enumerable.Range(0, unpenalised)]
        );

        Assert.Equal(nonZeros.TakeWhile(count => count <= rows / 2).Count(), path.Count);
        for (int k = 0; k < path.Count; k++)
        {
            Assert.Equal(1, path[k].Lambda / lambdas[k], 1e-8);
            Assert.Equal(1, path[k].Rss / R.Get($"path/{name}/rss")[k], 1e-7);
        }

        // At the first λ a coefficient is on the edge, where glmnet's count follows its rounding.
        Assert.Equal(
            nonZeros[1..path.Count],
            path.Skip(1).Select(fit => (double)fit.Coefficients.Count(beta => beta != 0))
        );
        Assert.All(point.Zip(path[20].Coefficients.Prepend(path[20].Intercept)), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-5 * Math.Abs(pair.First))
        );
    }

    [Fact]
    public void Every_point_of_a_path_meets_the_KKT_conditions() => Draws.ForAll(150, draws =>
        {
            (double[][] x, double[] y) = RandomProblem(draws);
            int[] unpenalised = [.. Enumerable.Range(0, draws.Between(0, 2))];
            IReadOnlyList<LassoFit> path = LassoRegression.Path(
                x,
                y,
                new LassoOptions { MaxSelected = 1000 },
                unpenalised
            );

            Assert.NotEqual(PathEnd.Stalled, path[0].End);
            Assert.All(path, fit => AssertOptimal(x, y, fit, unpenalised));
        });

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1e-2)]
    [InlineData(1e-3)]
    [InlineData(1e-4)]
    [InlineData(1e-5)]
    [InlineData(1e-9)]
    public void Nearly_collinear_columns_keep_every_point_optimal(double apart) => Draws.ForAll(20, draws =>
        {
            (double[][] x, double[] y) = RandomProblem(draws);
            double[] Near(double[] column) => [.. column.Select(value => value + (apart * draws.Normal()))];
            x = [.. x, Near(x[2]), Near(x[2]), Near(x[3]), Near(x[^2])];

            IReadOnlyList<LassoFit> path = LassoRegression.Path(x, y, new LassoOptions { MaxSelected = 1000 });

            // A column that is taken for a copy of others is left out, and its correlation is off by what it differs.
            Assert.NotEqual(PathEnd.Stalled, path[0].End);
            Assert.All(path, fit => AssertOptimal(x, y, fit, [], apart < 1e-4 ? 10 * apart : 1e-9));
        });

    [Fact]
    public void A_column_named_twice_as_unpenalised_is_fitted_once() =>
        Assert.Equal(
            LassoRegression.Fit(R.X, R.Get("y"), unpenalised: [4]).Coefficients,
            LassoRegression.Fit(R.X, R.Get("y"), unpenalised: [4, 4]).Coefficients
        );

    [Fact]
    public void A_fixed_lambda_is_solved_exactly() => Draws.ForAll(30, draws =>
        {
            (double[][] x, double[] y) = RandomProblem(draws);
            double lambda = Math.Pow(10, draws.Uniform(-3, 1));
            LassoFit fit = LassoRegression.Fit(x, y, new LassoOptions { Lambda = lambda });

            Assert.Equal(lambda, fit.Lambda);
            AssertOptimal(x, y, fit, []);
        });

    [Fact]
    public void Units_change_no_choice_and_no_forecast() => Draws.ForAll(50, draws =>
        {
            double[][] x = [.. Enumerable.Range(0, 40).Select(_ => draws.Arma(60, 0.8))];
            double[] y = [.. draws.Noise(60).Select((noise, t) => x[0][t] - x[1][t] + noise)];
            double[] scales = [.. x.Select(_ => Math.Pow(10, draws.Uniform(-9, 9)))];
            double unit = Math.Pow(10, draws.Uniform(-9, 9));
            double[][] scaled = [.. x.Select((column, j) => column.Select(value => scales[j] * (value + 3)).ToArray())];

            (LassoFit plain, LassoFit other) = (
                LassoRegression.Fit(x, y),
                LassoRegression.Fit(scaled, [.. y.Select(value => unit * value)])
            );

            Assert.Equal(plain.Coefficients.Select(Math.Sign), other.Coefficients.Select(Math.Sign));
            Assert.Equal(
                plain.Predict([.. x.Select(column => column[0])]),
                other.Predict([.. scaled.Select(column => column[0])]) / unit,
                1e-8
            );
        });

    [Theory]
    [InlineData(PenaltyCriterion.Bic)]
    [InlineData(PenaltyCriterion.Aic)]
    [InlineData(PenaltyCriterion.Ebic)]
    public void The_fit_is_the_point_with_the_least_criterion(PenaltyCriterion criterion)
    {
        double Score(LassoFit fit)
        {
            int k = fit.Coefficients.Count(beta => beta != 0);
            return (132 * Math.Log(fit.Rss / 132))
                + (k * (criterion == PenaltyCriterion.Aic ? 2 : Math.Log(132)))
                + (criterion == PenaltyCriterion.Ebic ? 2 * MathNet.Numerics.SpecialFunctions.BinomialLn(120, k) : 0);
        }

        LassoFit fit = LassoRegression.Fit(R.X, R.Get("y"), new LassoOptions { Criterion = criterion });

        Assert.Equal(LassoRegression.Path(R.X, R.Get("y")).MinBy(Score).Coefficients, fit.Coefficients);
    }

    [Fact]
    public void A_path_that_ends_early_and_a_choice_of_its_last_point_are_both_reported()
    {
        LassoFit exact = LassoRegression.Fit(R.X, R.X[5]),
            capped = LassoRegression.Fit(R.X, R.Get("y"), new LassoOptions { MaxSelected = 0 });

        Assert.Equal((PathEnd.Saturated, true), (exact.End, exact.ChoseLastPoint));
        Assert.Equal(PathEnd.TooManySelected, capped.End);
        Assert.Equal(R.Get("y").Average(), capped.Intercept, 1e-12);
    }

    [Fact]
    public void A_constant_response_or_no_column_gives_the_mean()
    {
        Assert.Equal(0.1, LassoRegression.Fit(R.X, [.. Enumerable.Repeat(0.1, 132)]).Predict(new double[120]));
        Assert.Equal(2, LassoRegression.Fit([], [1, 2, 3]).Intercept);
    }

    /// <summary>Persistent, correlated columns, among them a copy, a mirror image, a sum and a constant.</summary>
    private static (double[][] X, double[] Y) RandomProblem(Draws draws)
    {
        int rows = draws.Between(10, 70);
        double[] common = draws.Arma(rows, 0.9);
        double[][] x =
        [
            .. Enumerable
                .Range(0, draws.Between(4, 90))
                .Select(_ => draws.Arma(rows, 0.9).Zip(common, (own, shared) => own + shared).ToArray()),
        ];
        double[] y = [.. draws.Noise(rows).Select((noise, t) => x[2][t] - x[3][t] + noise)];
        return (
            [
                .. x,
                x[2],
                [.. x[3].Select(value => -value)],
                [.. x[2].Zip(x[3], (a, b) => a + b)],
                [.. Enumerable.Repeat(0.3, rows)],
            ],
            y
        );
    }

    private static void AssertOptimal(double[][] x, double[] y, LassoFit fit, int[] unpenalised, double slack = 1e-9)
    {
        double[] residuals = [.. y.Select((value, t) => value - fit.Predict([.. x.Select(column => column[t])]))];
        Assert.Equal(0, residuals.Average(), 1e-9);
        Assert.Equal(residuals.Sum(r => r * r), fit.Rss, 1e-8 * y.Sum(value => value * value));
        for (int j = 0; j < x.Length; j++)
        {
            double mean = x[j].Average(),
                spread = Math.Sqrt(x[j].Average(value => (value - mean) * (value - mean)));
            double correlation =
                spread < 1e-12 ? 0 : x[j].Zip(residuals, (value, r) => (value - mean) * r).Average() / spread;
            double bound = unpenalised.Contains(j) ? 0 : fit.Lambda;
            if (fit.Coefficients[j] == 0)
                Assert.InRange(Math.Abs(correlation), 0, bound + slack);
            else
                Assert.Equal(bound * Math.Sign(fit.Coefficients[j]), correlation, 1e-9);
        }
    }
}
