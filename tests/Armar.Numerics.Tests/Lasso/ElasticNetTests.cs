using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;

namespace Armar.Numerics.Tests.Lasso;

public class ElasticNetTests
{
    [Fact]
    public void Every_point_of_a_path_meets_the_conditions_for_a_minimum() => Draws.ForAll(60, draws =>
        {
            // The last two columns are a copy and a constant.
            int rows = draws.Between(6, 50);
            double[][] columns = [.. Enumerable.Range(0, draws.Between(3, 60)).Select(_ => draws.Arma(rows, 0.9))];
            Matrix x = Standardizer.Standardized(Matrix.FromColumns([.. columns, columns[2], new double[rows]], rows));
            double[] y = [.. draws.Noise(rows).Select((noise, t) => noise + x[t, 0] - (2 * x[t, 2]))];
            int[] free = [.. Enumerable.Range(0, draws.Between(0, 2))];
            double alpha = draws.Uniform(0.01, 0.99);
            using var scratch = Scratch.Open();
            var design = new StandardDesign(scratch, [x], x.Columns);
            var regression = new PenalisedRegression(scratch, design, y, free, new PenaltyShape { L1Ratio = alpha });
            var path = new LassoPath(regression, new LassoOptions { MaxSelected = 1000 });

            while (path.MoveNext())
            {
                LassoFit fit = path.Current(new double[x.Columns]);
                double[] residuals = fit.Residuals([x], y);
                Assert.Equal(Kernels.Dot(residuals, residuals), fit.Rss, 1e-8);
                foreach ((int j, double beta) in fit.Coefficients.Index())
                {
                    double lambda = free.Contains(j) ? 0 : fit.Lambda;
                    double ridge = lambda * (1 - alpha) * beta / Math.Sqrt(regression.Variance);
                    double slope = (Kernels.Dot(x.Column(j), residuals) / rows) - ridge;
                    Assert.Equal(lambda * alpha * Math.Sign(beta), slope, 1e-8 + (beta == 0 ? lambda * alpha : 0));
                }
            }

            Assert.NotEqual(PathEnd.Stalled, path.End);
        });
}
