using Armar.Numerics.Algebra;
using Armar.Numerics.Univariate;

namespace Armar.Numerics.Tests.Univariate;

public sealed class EtsTests
{
    private static readonly EtsFit[] Processes =
    [
        Process(new(false, EtsTrend.None, EtsSeason.None, false), [0]),
        Process(new(false, EtsTrend.Damped, EtsSeason.Additive, false), [0.2, -0.1, 0.1, -0.2]),
        Process(new(true, EtsTrend.None, EtsSeason.Multiplicative, false), [1.4, 0.8, 1.1, 0.7]),
        Process(new(true, EtsTrend.Damped, EtsSeason.Additive, true), [0.2, -0.1, 0.1, -0.2]),
        Process(new(true, EtsTrend.Damped, EtsSeason.Multiplicative, true), [1.4, 0.8, 1.1, 0.7]),
        Process(
            new(false, EtsTrend.None, EtsSeason.Additive, true),
            [.. Enumerable.Range(0, 24).Select(t => Math.Sin(t))]
        ),
    ];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void TheWeightsOfAKnownProcessAreFound(int index)
    {
        EtsFit process = Processes[index];
        EtsFit fit = EtsModel.Choose<PortableLanes>(Simulate(process, new Draws(index), 3000), process.Pattern.Length);
        Assert.Equal(process.Form.Season, fit.Form.Season);
        Assert.Equal(process.Form.HasRelativeErrors, fit.Form.HasRelativeErrors);
        Assert.Equal(process.Alpha, fit.Alpha, 0.1);
        Assert.Equal(process.Beta, fit.Beta, 0.05);
        Assert.Equal(process.Gamma, fit.Gamma, 0.05);
        Assert.Equal(process.Rho, fit.Rho, 0.1);
        Assert.Equal(1, fit.Variance / process.Variance, 0.1);
    }

    [Fact]
    public void PointsAndSpreadsAreThoseOfSimulatedPaths()
    {
        const int Horizon = 10;
        foreach (EtsFit process in Processes)
        {
            double[] points = new double[Horizon];
            double[] spreads = new double[Horizon];
            process.Forecast(points, spreads);
            var draws = new Draws(1);
            double[][] paths = [.. Enumerable.Range(0, 10_000).Select(_ => Simulate(process, draws, Horizon))];
            for (int h = 0; h < Horizon; h++)
            {
                double[] errors = [.. paths.Select(path => (path[h] - points[h]) / spreads[h])];
                Assert.Equal(0, errors.Average(), 0.04);
                Assert.Equal(1, Math.Sqrt(errors.Average(error => error * error)), 0.03);
            }
        }
    }

    private static EtsFit Process(EtsForm form, double[] pattern) =>
        new(form, pattern)
        {
            Alpha = 0.3,
            Beta = form.Trend == EtsTrend.None ? 0 : 0.1,
            Gamma = form.Season == EtsSeason.None ? 0 : 0.2,
            Phi = 0.9,
            Rho = form.HasLastingErrors ? 0.6 : 0,
            Error = 0.03,
            Level = 1,
            Slope = form.Trend == EtsTrend.None ? 0 : 0.02,
            Variance = 0.0004,
        };

    /// <summary>The state-space equations of Hyndman, Koehler, Ord and Snyder (2008).</summary>
    private static double[] Simulate(EtsFit process, Draws draws, int length)
    {
        (double level, double slope, double error) = (process.Level, process.Slope, process.Error);
        bool multiplies = process.Form.Season == EtsSeason.Multiplicative;
        double[] pattern = [.. process.Pattern];
        double[] values = new double[length];
        for (int t = 0; t < length; t++)
        {
            ref double effect = ref pattern[t % pattern.Length];
            double trend = level + (process.Phi * slope);
            double expected = multiplies ? trend * effect : trend + effect;
            error = (process.Rho * error) + (Math.Sqrt(process.Variance) * draws.Normal());
            double miss = process.Form.HasRelativeErrors ? error * expected : error;
            values[t] = expected + miss;
            level = trend + (process.Alpha * miss / (multiplies ? effect : 1));
            slope = (process.Phi * slope) + (process.Beta * miss / (multiplies ? effect : 1));
            effect += process.Gamma * miss / (multiplies ? trend : 1);
        }

        return values;
    }
}
