using Armar.Numerics.Algebra;
using Armar.Numerics.Inference;
using Armar.Numerics.Methods;

namespace Armar.Numerics.Tests.Inference;

public class InferenceTests
{
    private static readonly MethodOptions Options = new()
    {
        YLags = 1,
        XLags = 0,
        Filter = new() { MaxP = 1, MaxQ = 0 },
    };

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
            ForecastProblem problem = Pose(x, t => (3 * x[0][t]) - (2 * x[1][t]) + (2 * x[2][t]) + draws.Normal());
            Matrix design = Matrix.Beside(problem.Predictors.Values, problem.TargetLags(1)).SliceRows(0, 119);

            Effect[] effects = DesparsifiedLasso.Fit(
                problem,
                Options with
                {
                    Lasso = new() { Lambda = 0.3 },
                },
                filtered: false
            );

            Assert.All(effects.Zip(new NestedRegression(design, problem.Response).Solve(4).Slopes), pair =>
            {
                Assert.Equal(pair.Second, pair.First.Estimate, 1e-9);
                Assert.True(Math.Abs(pair.First.Lasso) < Math.Abs(pair.First.Estimate));
            });
        });

    [Fact]
    public void Intervals_on_persistent_predictors_cover_at_about_their_level()
    {
        List<bool> covered = [];
        Draws.ForAll(40, draws =>
        {
            double[][] x = [.. Enumerable.Range(0, 25).Select(_ => draws.Arma(120, 0.8))];
            Effect[] effects = DesparsifiedLasso.Fit(
                Pose(x, t => x[0][t] + x[1][t] + draws.Normal()),
                Options,
                filtered: true
            );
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

        Effect[] effects = DesparsifiedLasso.Fit(
            Pose([twin, twin, draws.Noise(80)], t => (3 * twin[t]) + draws.Normal()),
            Options,
            filtered: false
        );

        Assert.Equal([true, true, false], effects.Select(effect => double.IsNaN(effect.Estimate)));
    }

    private static ForecastProblem Pose(double[][] x, Func<int, double> next)
    {
        double[] y = [0, .. Enumerable.Range(0, x[0].Length - 1).Select(next)];
        return new ForecastProblem(new PredictorWindow(Matrix.FromColumns(x, y.Length)), y, y[1..], 0, 0);
    }
}
