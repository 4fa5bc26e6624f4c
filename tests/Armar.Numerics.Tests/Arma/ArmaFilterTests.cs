using Armar.Numerics.Arma;

namespace Armar.Numerics.Tests.Arma;

public class ArmaFilterTests
{
    public static TheoryData<string, double[]> AwkwardSeries =>
        new()
        {
            { "a straight line", [.. Enumerable.Range(0, 100).Select(t => 3.0 + t)] },
            { "one spike", [.. Enumerable.Range(0, 100).Select(t => t == 40 ? 5.0 : 0)] },
            { "a spike at the end", [.. Enumerable.Range(0, 100).Select(t => t == 99 ? 5.0 : 0)] },
            { "an explosion", [.. Enumerable.Range(0, 100).Select(t => Math.Pow(1.2, t))] },
            { "a sawtooth", [.. Enumerable.Range(0, 100).Select(t => t % 2 * 1.0)] },
            { "a unit MA root", new Draws(3).Arma(100, 0, -1) },
            { "a random walk", new Draws(4).Arma(100, 1) },
            { "three points", [1, 3, 2] },
            { "two points", [1, 3] },
        };

    [Fact]
    public void The_search_reaches_Rs_BIC_on_95_percent_of_the_example()
    {
        IEnumerable<double> excess = ArmaFilter.FitEach(R.X).Zip(R.Get("search/bic"), (fit, bic) => Bic(fit) - bic);
        Assert.InRange(excess.Count(gap => gap <= 0.5), 114, 120);
    }

    [Fact]
    public void A_series_gets_the_same_bits_alone_as_among_others()
    {
        IReadOnlyList<ArmaFit> together = ArmaFilter.FitEach(R.X);
        Assert.All(Enumerable.Range(0, 30), j =>
            Assert.Equal(together[j].Residuals.ToArray(), ArmaFilter.Fit(R.X[j]).Residuals.ToArray())
        );
    }

    [Fact]
    public void Units_and_level_change_only_the_scale_of_a_fit() => Draws.ForAll(30, draws =>
        {
            double[] series = draws.Arma(120, draws.Uniform(-0.8, 0.9), draws.Uniform(-0.5, 0.5));
            double scale = Math.Pow(10, draws.Uniform(-9, 9));
            (ArmaFit plain, ArmaFit scaled) = (
                ArmaFilter.Fit(series),
                ArmaFilter.Fit([.. series.Select(x => scale * (x + 7))])
            );

            Assert.Equal(plain.Order, scaled.Order);
            Assert.Equal(plain.LogLikelihood - (120 * Math.Log(scale)), scaled.LogLikelihood, 1e-6);
            Assert.All(plain.Residuals.ToArray().Zip(scaled.Residuals.ToArray()), pair =>
                Assert.Equal(pair.First, pair.Second / scale, 1e-6)
            );
        });

    [Theory]
    [MemberData(nameof(AwkwardSeries))]
    public void An_awkward_series_gets_an_admissible_model_under_every_criterion(string name, double[] series)
    {
        foreach (OrderCriterion criterion in Enum.GetValues<OrderCriterion>())
        {
            ArmaFit fit = ArmaFilter.Fit(series, new ArmaOptions { Criterion = criterion });
            Assert.True(
                double.IsFinite(fit.LogLikelihood) && fit.Residuals.ToArray().All(double.IsFinite),
                $"{name}, {criterion}"
            );
            Assert.True(
                LagPolynomial.RootsExceed([.. fit.Ar.Select(phi => -phi)], 1.01)
                    && LagPolynomial.RootsExceed([.. fit.Ma], 1.01),
                $"{name}, {criterion}"
            );
        }
    }

    [Fact]
    public void A_constant_is_white_noise_with_no_error()
    {
        ArmaFit fit = ArmaFilter.Fit([.. Enumerable.Repeat(0.1, 50)]);
        Assert.Equal((new ArmaOrder(0, 0), 0.1), (fit.Order, fit.Mean));
        Assert.All(fit.Residuals.ToArray(), residual => Assert.Equal(0, residual));
    }

    [Fact]
    public void The_model_returned_is_the_one_that_scored_best()
    {
        foreach (double[] series in R.X.Take(20))
        {
            ArmaFit chosen = ArmaFilter.Fit(
                series,
                new ArmaOptions
                {
                    Search = OrderSearch.Exhaustive,
                    MaxP = 2,
                    MaxQ = 2,
                }
            );
            double best = Enumerable
                .Range(0, 9)
                .Min(k =>
                    Bic(
                        ArmaFilter.Fit(
                            series,
                            new ArmaOptions
                            {
                                Search = OrderSearch.Fixed,
                                MaxP = k / 3,
                                MaxQ = k % 3,
                            }
                        )
                    )
                );
            Assert.Equal(best, Bic(chosen));
        }
    }

    [Fact]
    public void Block_cross_validation_takes_the_order_that_forecasts_the_last_three_points_best() =>
        Draws.ForAll(10, draws =>
        {
            double[] series = draws.Arma(80, 0.7);
            double Error(int p) =>
                Enumerable
                    .Range(0, 3)
                    .Sum(start =>
                    {
                        ArmaFit fit = ArmaFilter.Fit(
                            series[start..(start + 77)],
                            new ArmaOptions
                            {
                                Search = OrderSearch.Fixed,
                                MaxP = p,
                                MaxQ = 0,
                            }
                        );
                        return Math.Pow(
                            series[start + 77]
                                - fit.Mean
                                - fit.Ar.Select((phi, i) => phi * (series[start + 76 - i] - fit.Mean)).Sum(),
                            2
                        );
                    });

            ArmaFit chosen = ArmaFilter.Fit(
                series,
                new ArmaOptions
                {
                    Search = OrderSearch.Exhaustive,
                    Criterion = OrderCriterion.BlockCv,
                    MaxP = 3,
                    MaxQ = 0,
                }
            );

            Assert.Equal(Enumerable.Range(0, 4).MinBy(Error), chosen.Order.P);
        });

    [Fact]
    public void A_tie_keeps_the_earlier_order_and_NaN_is_skipped()
    {
        var walk = new OrderWalk(new ArmaOptions());
        walk.Tell(new ArmaOrder(2, 2), double.NaN, []);
        walk.Tell(new ArmaOrder(0, 0), 5, []);
        walk.Tell(new ArmaOrder(1, 0), 5, [0.1]);
        Assert.Equal(new ArmaOrder(0, 0), walk.Best);
    }

    [Fact]
    public void A_missing_value_is_refused_by_its_index() =>
        Assert.Contains(
            "index 1",
            Assert.Throws<ArgumentException>(() => ArmaFilter.Fit([1, double.NaN, 2])).Message,
            StringComparison.Ordinal
        );

    private static double Bic(ArmaFit fit) =>
        (-2 * fit.LogLikelihood) + ((fit.Order.P + fit.Order.Q + 1) * Math.Log(fit.Residuals.Length));
}
