using System.Text.Json;
using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Univariate;

namespace Armar.Numerics.Tests.Univariate;

public sealed class ArimaTests
{
    [Fact]
    public void TheLikelihoodInLanesIsTheExactOne() => Draws.ForAll(100, draws =>
        {
            var order = new ArimaOrder(
                draws.Between(0, 3),
                draws.Between(0, 2),
                draws.Between(0, 3),
                draws.Between(0, 2),
                false
            );
            double[] series = draws.Arma(draws.Between(5, 400), 0.5);
            double[] point = [.. Enumerable.Range(0, order.Parameters).Select(_ => draws.Uniform(-0.7, 0.7))];
            var likelihood = new ArimaLikelihood<PortableLanes>(series, 0, order, draws.Between(2, 30));
            Bounds[] held = [.. point.Select(value => new Bounds(value, value))];
            double deviance = GaussNewton<PortableLanes>.Fit(likelihood, held, point);

            (double[] ar, double[] ma) = likelihood.Coefficients(point);
            double exact = Innovations
                .Filter(series, [.. ar, .. ma], new(ar.Length, ma.Length), new double[series.Length])
                .LogLikelihood;
            Assert.Equal(-2 * exact, deviance + (series.Length * Math.Log(2 * Math.PI * Math.E)), 1e-5);
        });

    [Fact]
    public void TheSearchReachesTheMaximumThatTheArmaFilterFinds() => Draws.ForAll(20, draws =>
        {
            double[] series = draws.Arma(150, 0.6, 0.4);
            Kernels.Centre(series);
            var likelihood = new ArimaLikelihood<PortableLanes>(series, 0, new(1, 0, 1, 0, false), 1);
            double deviance = GaussNewton<PortableLanes>.Fit(
                likelihood,
                [new(-0.999, 0.999), new(-0.999, 0.999)],
                new double[2]
            );
            ArmaFit fit = ArmaFilter.Fit(
                series,
                new()
                {
                    MaxP = 1,
                    MaxQ = 1,
                    Search = OrderSearch.Fixed,
                }
            );
            Assert.Equal(-2 * fit.LogLikelihood, deviance + (150 * Math.Log(2 * Math.PI * Math.E)), 0.1);
        });

    [Fact]
    public void TheAirlineModelIsFound()
    {
        double[] shocks = new Draws(1).Noise(613);
        double[] series = new double[shocks.Length];
        for (int t = 13; t < series.Length; t++)
        {
            double average = shocks[t] - (0.4 * shocks[t - 1]) - (0.6 * (shocks[t - 12] - (0.4 * shocks[t - 13])));
            series[t] = series[t - 1] + series[t - 12] - series[t - 13] + average;
        }

        (int[] lags, double[] differences) = ArimaDifferences.Choose(series, 12);
        Assert.Equal([12, 1], lags);
        ArimaFit fit = ArimaSearch<PortableLanes>.Choose(differences, 0, 12, allowsConstant: false);
        Assert.Equal((0, 1), (fit.Order.SeasonalP, fit.Order.SeasonalQ));

        // AICc often takes a spare term, which leaves the first response to a shock as it is.
        Assert.Equal(-0.4, fit.Ma[0] - fit.Ar.FirstOrDefault(), 0.08);
        Assert.Equal(-0.6, fit.Ma[11], 0.08);
    }

    [Fact]
    public void AWalkKeepsItsDriftAndSpreadsWithTheRootOfTime()
    {
        double level = 0;
        double[] walk = [.. new Draws(2).Noise(900).Select(shock => level += 0.5 + shock)];
        Predictions predictions = new ArimaModel().Predict(new([walk], [12], 25));
        Assert.Equal(walk[^1] + 12.5, predictions.Points[0, 24], 2.5);
        Assert.Equal(5, predictions.Spreads[0, 24], 0.75);
    }

    [Fact]
    public void AnAutoregressionReturnsToItsMean()
    {
        double[] series = [.. new Draws(3).Arma(900, 0.6).Select(value => value + 10)];
        Predictions predictions = new ArimaModel().Predict(new([series], [], 30));
        Assert.Equal(10 + (0.6 * (series[^1] - 10)), predictions.Points[0, 0], 0.3);
        Assert.Equal(10, predictions.Points[0, 29], 0.3);
        Assert.Equal(1.25, predictions.Spreads[0, 29], 0.12);
    }

    [PythonFact]
    public void TheKpssStatisticIsThatOfStatsmodels()
    {
        const string Script = """
            import json, sys
            from statsmodels.tsa.stattools import kpss
            print(kpss(json.loads(sys.argv[1]), nlags=2)[0])
            """;
        double[] series = new Draws(4).Arma(100, 0.8);
        string printed = Programs.Run(Programs.Python, "-c", Script, JsonSerializer.Serialize(series));
        Assert.Equal(JsonSerializer.Deserialize<double>(printed), ArimaDifferences.Kpss(series), 1e-12);
    }
}
