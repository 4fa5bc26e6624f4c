using Armar.Numerics.Algebra;
using Armar.Numerics.Bvar;

namespace Armar.Numerics.Tests.Bvar;

public class BayesianVarTests
{
    [Theory]
    [InlineData(1, 3)]
    [InlineData(4, 2)]
    [InlineData(20, 3)]
    public void The_dual_solution_is_the_dense_posterior_mean(int count, int lags)
    {
        const int Periods = 70;
        var draws = new Draws(count);
        VarSeries[] panel =
        [
            .. Enumerable.Range(0, count).Select(j => new VarSeries(draws.Arma(Periods, 0.5), j == 1)),
        ];
        var model = new BayesianVar(panel, new VarOptions(lags, 0.32, 100, 4));
        double[][] data = Array.ConvertAll(model.Regressors, equation => equation.Series.Regressor);

        for (int equation = 0; equation < count; equation++)
        {
            var normal = new Matrix(lags * count, lags * count);
            double[] dense = new double[lags * count];
            for (int t = lags; t < Periods; t++)
            {
                double weight = Math.Pow(0.5, (Periods - 1 - t) / 80.0) / Math.Pow(model.Volatility[t - lags], 2);
                double[] row = [.. dense.Select((_, k) => data[k % count][t - 1 - (k / count)])];
                Kernels.AddScaled(dense, weight * data[equation][t], row);
                for (int k = 0; k < row.Length; k++)
                    Kernels.AddScaled(normal.Row(k), weight * row[k], row);
            }
            for (int k = 0; k < dense.Length; k++)
                normal[k, k] += Math.Pow(1 + (k / count), 2) / ((0.32 / count) + (k % count == equation ? 0.5 : 0));
            new Cholesky(normal).Solve(dense);

            Matrix dual = model.Coefficients(Unit(count, equation), null);

            Assert.All(dense, (expected, k) => Assert.Equal(expected, dual[k / count, k % count], 1e-10));
        }
    }

    [Fact]
    public void Conditioning_gives_the_closed_form_of_a_Gaussian_VAR()
    {
        (VarShocks shocks, SeriesPaths[] paths) = Fit();
        Matrix sample = shocks.Sample;
        double[][] coefficients =
        [
            .. paths.Select((_, j) => shocks.Model.Coefficients(Unit(2, j), null).Row(0).ToArray()),
        ];

        // The second series is given at steps 1 and 3, and the first is asked for at step 2.
        var conditioning = new Conditioning([new(paths[1], 1, 1), new(paths[1], 3, 3)], 4000);
        double[] gains = conditioning.Gains(paths[0], 2);

        (double a, double b, double d) = (Covariance(1, 1, 1, 1), Covariance(1, 1, 1, 3), Covariance(1, 3, 1, 3));
        (double first, double second) = (Covariance(0, 2, 1, 1), Covariance(0, 2, 1, 3));
        Assert.Equal(((d * first) - (b * second)) / ((a * d) - (b * b)), gains[0], 1e-10);
        Assert.Equal(((a * second) - (b * first)) / ((a * d) - (b * b)), gains[1], 1e-10);

        double[] departures = new double[4000];
        paths[0].AddDepartures(2, departures);
        conditioning.RemoveExplained(gains, departures);
        double variance = Covariance(0, 2, 0, 2) - (gains[0] * first) - (gains[1] * second);
        Assert.InRange(departures.Average(departure => departure * departure) / variance, 0.9, 1.1);

        double Response(int series, int periods, int shock) =>
            periods == 0
                ? Unit(2, series)[shock]
                : Enumerable.Range(0, 2).Sum(k => coefficients[series][k] * Response(k, periods - 1, shock));

        double Shocks(int i, int j) =>
            Kernels.Dot(sample.Row(i), sample.Row(j)) / sample.Columns * (i == j ? 1 : 1 - shocks.Shrinkage);

        double Covariance(int series, int step, int other, int otherStep) =>
            (
                from when in Enumerable.Range(1, Math.Min(step, otherStep))
                from i in Enumerable.Range(0, 2)
                from j in Enumerable.Range(0, 2)
                select Response(series, step - when, i) * Shocks(i, j) * Response(other, otherStep - when, j)
            ).Sum()
            * paths[series].Scale
            * paths[other].Scale;
    }

    [Fact]
    public void A_series_that_is_given_meets_its_condition_on_every_path()
    {
        (_, SeriesPaths[] paths) = Fit();
        var conditioning = new Conditioning([new(paths[0], 1, 1), new(paths[1], 2, 2)], 4000);
        double[] departures = new double[4000];

        paths[1].AddDepartures(2, departures);
        Assert.Contains(departures, departure => Math.Abs(departure) > 1);
        conditioning.RemoveExplained(conditioning.Gains(paths[1], 2), departures);

        Assert.All(departures, departure => Assert.Equal(0, departure, 1e-10));
    }

    [Fact]
    public void A_large_panel_is_summarised_and_still_foresees_what_its_factor_leads()
    {
        var draws = new Draws(5);
        double[] factor = draws.Noise(201);
        factor[^1] = 2;
        VarSeries[] panel =
        [
            .. Enumerable
                .Range(0, BayesianVar.MostSeriesInFull + 50)
                .Select(_ => new VarSeries([.. factor[1..].Select(value => value + draws.Normal())], false)),
        ];
        var follower = new VarSeries([.. factor[..^1].Select(value => value + (0.1 * draws.Normal()))], false);

        var model = new BayesianVar(panel, new VarOptions(2, 0.32, 100, 12));
        var shocks = new VarShocks(model, new ResampledRows(model, 200, 360));

        Assert.Equal(20, model.Regressors.Length);
        Assert.InRange(new SeriesPaths(shocks, model.EquationOf(follower), _ => 1).Centre(1), 1.6, 2.2);
    }

    private static double[] Unit(int length, int place) =>
        [.. Enumerable.Range(0, length).Select(k => k == place ? 1.0 : 0)];

    /// <summary>Two series with correlated shocks, of which the second leads the first.</summary>
    private static (VarShocks Shocks, SeriesPaths[] Paths) Fit()
    {
        var draws = new Draws(3);
        (double[] first, double[] second) = (new double[300], new double[300]);
        for (int t = 1; t < first.Length; t++)
        {
            double common = draws.Normal();
            first[t] = (0.4 * first[t - 1]) + (0.3 * second[t - 1]) + common + draws.Normal();
            second[t] = (0.6 * second[t - 1]) + common;
        }
        var model = new BayesianVar([new(first, false), new(second, false)], new VarOptions(1, 0.32, 4000, 12));
        var shocks = new VarShocks(model, new ResampledRows(model, 300, 360));
        return (shocks, Array.ConvertAll(model.Regressors, equation => new SeriesPaths(shocks, equation, _ => 1)));
    }
}
