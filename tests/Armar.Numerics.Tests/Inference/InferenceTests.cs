using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Inference;
using Armar.Numerics.Lasso;

namespace Armar.Numerics.Tests.Inference;

public class InferenceTests
{
    [Fact]
    public void Adjustments_follow_their_step_rules_and_skip_what_is_undefined()
    {
        double[] p = [0.04, double.NaN, 0.01, 0.03, 0.5];

        Assert.Equal(
            [0.09, double.NaN, 0.04, 0.09, 0.5],
            Significance.Adjust(p, Adjustment.Holm).Select(value => Math.Round(value, 6))
        );
        Assert.Equal(
            [0.053333, double.NaN, 0.04, 0.053333, 0.5],
            Significance.Adjust(p, Adjustment.Bh).Select(value => Math.Round(value, 6))
        );
        Assert.Equal(0.05, Significance.PValue(new Effect(0, -2 * Significance.Quantile(95), 2)), 1e-9);
    }

    [Fact]
    public void When_the_first_fit_selects_everything_the_estimates_are_least_squares() => Draws.ForAll(5, draws =>
        {
            double[][] x = [draws.Arma(120, 0.5), draws.Arma(120, 0.5), draws.Arma(120, 0.5)];
            double[] y = Response(x, t => (3 * x[0][t]) - (2 * x[1][t]) + (2 * x[2][t]) + draws.Normal());
            Matrix design = Matrix.FromColumns([.. x, y], 120).SliceRows(0, 119);

            Effect[] effects = Fit(x, y, new() { Lambda = 0.3 });

            Assert.All(effects.Zip(new NestedRegression(design, y.AsSpan(1)).Solve(4).Slopes), pair =>
            {
                Assert.Equal(pair.Second, pair.First.Estimate, 1e-9);
                Assert.True(Math.Abs(pair.First.Lasso) < Math.Abs(pair.First.Estimate));
            });
        });

    [Fact]
    [Trait("Category", "Slow")]
    public void Intervals_on_persistent_predictors_cover_at_about_their_level()
    {
        List<bool> covered = [];
        Draws.ForAll(40, draws =>
        {
            double[][] x = [.. Enumerable.Range(0, 25).Select(_ => draws.Arma(120, 0.8))];
            double[][] residuals =
            [
                .. ArmaFilter.FitEach(x, new() { MaxP = 1, MaxQ = 0 }).Select(fit => fit.Residuals.ToArray()),
            ];
            Effect[] effects = Fit(residuals, Response(x, t => x[0][t] + x[1][t] + draws.Normal()), new());
            covered.AddRange(
                effects.Select(
                    (effect, j) =>
                        Math.Abs(effect.Estimate - (j < 2 ? 1 : 0)) <= Significance.Quantile(95) * effect.StandardError
                )
            );
        });

        Assert.InRange(covered.Average(hit => hit ? 1 : 0), 0.92, 0.98);
    }

    [Fact]
    public void A_copy_of_a_selected_predictor_has_no_estimate()
    {
        var draws = new Draws(1);
        double[] twin = draws.Noise(80);

        double[][] x = [twin, twin, draws.Noise(80)];
        Effect[] effects = Fit(x, Response(x, t => (3 * twin[t]) + draws.Normal()), new());

        Assert.Equal([true, true, false], effects.Select(effect => double.IsNaN(effect.Estimate)));
    }

    private static double[] Response(double[][] x, Func<int, double> next) =>
        [0, .. Enumerable.Range(0, x[0].Length - 1).Select(next)];

    private static Effect[] Fit(double[][] x, double[] y, LassoOptions options) =>
        DesparsifiedLasso.Fit(
            Matrix.FromColumns(x, y.Length),
            Matrix.FromColumns([y], y.Length),
            y.AsSpan(1),
            1,
            options
        );
}
