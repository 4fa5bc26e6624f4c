using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Dense = MathNet.Numerics.LinearAlgebra;

namespace Armar.Numerics.Tests.Arma;

public class LikelihoodTests
{
    public static TheoryData<int> RCases => [.. Enumerable.Range(0, 8)];

    [Theory]
    [MemberData(nameof(RCases))]
    public void Likelihood_and_residuals_at_Rs_coefficients_are_Rs(int number)
    {
        (double[] series, ArmaOrder order) = RCase(number);
        double[] coefficients = [.. R.Get($"arma/{number}/coefficients").Select((c, i) => i < order.P ? -c : c)],
            residuals = new double[series.Length];
        Kernels.Centre(series);

        double logLikelihood = Innovations.Filter(series, coefficients, order, residuals).LogLikelihood;

        Assert.Equal(R.Get($"arma/{number}/log-likelihood")[0], logLikelihood, 1e-8);
        Assert.All(R.Get($"arma/{number}/residuals").Zip(residuals), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-9 * residuals.Max())
        );
    }

    [Theory]
    [MemberData(nameof(RCases))]
    public void A_fit_reaches_Rs_maximum(int number)
    {
        (double[] series, ArmaOrder order) = RCase(number);

        ArmaFit fit = ArmaFilter.Fit(
            series,
            new ArmaOptions
            {
                Search = OrderSearch.Fixed,
                MaxP = order.P,
                MaxQ = order.Q,
            }
        );

        Assert.Equal(order, fit.Order);
        Assert.Equal(R.Get($"arma/{number}/log-likelihood")[0], fit.LogLikelihood, 1e-4);
        Assert.All(R.Get($"arma/{number}/coefficients").Zip(fit.Ar.Concat(fit.Ma)), pair =>
            Assert.Equal(pair.First, pair.Second, 2e-3)
        );
        Assert.All(R.Get($"arma/{number}/residuals").Zip(fit.Residuals.ToArray()), pair =>
            Assert.Equal(pair.First, pair.Second, 2e-3 * series.Max(Math.Abs))
        );
    }

    [Fact]
    public void Both_likelihoods_equal_the_dense_Gaussian_one() => Draws.ForAll(60, draws =>
        {
            (double[] series, double[] coefficients, ArmaOrder order) = RandomModel(draws);
            int n = series.Length;
            double dense = DenseLogLikelihood(series, coefficients, order);

            Assert.Equal(dense, Innovations.Filter(series, coefficients, order, new double[n]).LogLikelihood, 1e-8);
            Assert.Equal(
                dense,
                -0.5
                    * (
                        Deviance<PortableLanes>(series, coefficients, order).Value
                        + (n * Math.Log(2 * Math.PI * Math.E / n))
                    ),
                1e-8
            );
        });

    [Fact]
    public void The_gradient_is_the_slope_of_the_deviance() => Draws.ForAll(40, draws =>
        {
            (double[] series, double[] coefficients, ArmaOrder order) = RandomModel(draws);
            double[] gradient = Deviance<PortableLanes>(series, coefficients, order).Gradient;
            for (int i = 0; i < gradient.Length; i++)
            {
                double At(double step) =>
                    Deviance<PortableLanes>(
                        series,
                        [.. coefficients.Select((c, k) => k == i ? c + step : c)],
                        order
                    ).Value;
                Assert.Equal((At(1e-6) - At(-1e-6)) / 2e-6, gradient[i], 1e-5 * (1 + Math.Abs(gradient[i])));
            }
        });

    [Fact]
    public void Wide_and_portable_lanes_give_the_same_bits() => Draws.ForAll(40, draws =>
        {
            (double[] series, double[] coefficients, ArmaOrder order) = RandomModel(draws);
            var (wide, portable) = (
                Deviance<WideLanes>(series, coefficients, order),
                Deviance<PortableLanes>(series, coefficients, order)
            );
            Assert.Equal(portable.Value, wide.Value);
            Assert.Equal(portable.Gradient, wide.Gradient);
        });

    private static (double[] Series, ArmaOrder Order) RCase(int number)
    {
        double[] spec = R.Get($"arma/{number}/case");
        return ([.. R.X[(int)spec[0]]], new ArmaOrder((int)spec[1], (int)spec[2]));
    }

    private static (double[] Series, double[] Coefficients, ArmaOrder Order) RandomModel(Draws draws)
    {
        int p = draws.Between(0, 4),
            q = draws.Between(p == 0 ? 1 : 0, 4);
        return (draws.Arma(draws.Between(12, 60), 0.5), [.. Polynomial(p), .. Polynomial(q)], new ArmaOrder(p, q));

        double[] Polynomial(int degree)
        {
            double[] c = [];
            for (int k = 0; k < degree; k++)
            {
                double reflection = draws.Uniform(-0.7, 0.7);
                c = [.. c.Zip(c.Reverse(), (a, b) => a + (reflection * b)), reflection];
            }

            return c;
        }
    }

    private static unsafe (double Value, double[] Gradient) Deviance<T>(
        double[] series,
        double[] coefficients,
        ArmaOrder order
    )
        where T : unmanaged, IComparableLanes<T>
    {
        using var scratch = Scratch.Open();
        var likelihood = new LaneLikelihood<T>(scratch, series.Length, order);
        double[] gradient = new double[order.Terms];
        likelihood.SetSeries(T.Count - 1, series);
        Lanes.Scatter(coefficients, likelihood.Coefficients, T.Count - 1);
        T deviance = likelihood.Evaluate();
        Lanes.Gather(likelihood.Gradient, T.Count - 1, gradient);
        return (Lanes.At(&deviance, T.Count - 1), gradient);
    }

    private static double DenseLogLikelihood(double[] series, double[] coefficients, ArmaOrder order)
    {
        double[] psi = new double[5000];
        for (int k = 0; k < psi.Length; k++)
        {
            psi[k] =
                k == 0 ? 1
                : k <= order.Q ? coefficients[order.P + k - 1]
                : 0;
            for (int i = 1; i <= Math.Min(k, order.P); i++)
                psi[k] -= coefficients[i - 1] * psi[k - i];
        }

        int n = series.Length;
        double[] gamma = [.. Enumerable.Range(0, n).Select(lag => psi.Zip(psi.Skip(lag), (a, b) => a * b).Sum())];
        var cholesky = Dense.Matrix<double>.Build.Dense(n, n, (i, j) => gamma[Math.Abs(i - j)]).Cholesky();
        var x = Dense.Vector<double>.Build.Dense(series);
        return -0.5
            * ((n * (Math.Log(2 * Math.PI * x.DotProduct(cholesky.Solve(x)) / n) + 1)) + cholesky.DeterminantLn);
    }
}
