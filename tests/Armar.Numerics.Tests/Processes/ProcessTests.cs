using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Armar.Numerics.Tests.Processes;

public class ProcessTests
{
    [Theory]
    [InlineData("Normal", 0)]
    [InlineData("Laplace", 0)]
    [InlineData("Cauchy", 0)]
    [InlineData("T", 1)]
    [InlineData("T", 5)]
    public void Shocks_follow_their_distribution(string name, double freedom)
    {
        Func<double, double> law = name switch
        {
            "Normal" => x => Normal.CDF(0, 1, x),
            "Laplace" => x => Laplace.CDF(0, Math.Sqrt(0.5), x),
            "Cauchy" => x => Cauchy.CDF(0, 1, x),
            _ => x => StudentT.CDF(0, freedom > 2 ? Math.Sqrt((freedom - 2) / freedom) : 1, freedom, x),
        };
        double[] draws = new double[40_001];
        new Shocks(Enum.Parse<ShockDistribution>(name), freedom).FillIndependent(new RandomStream(name), draws);

        // Kolmogorov's statistic passes 1.95 once in a thousand samples.
        Assert.InRange(
            Math.Sqrt(draws.Length)
                * draws.Order().Select((x, i) => Math.Abs(law(x) - ((i + 0.5) / draws.Length))).Max(),
            0,
            1.95
        );
    }

    [Fact]
    public void Streams_with_neighbouring_keys_are_unrelated()
    {
        double[] firsts = [.. Enumerable.Range(0, 10_000).Select(k => new RandomStream($"1|n=2|{k}").Uniform())];

        Assert.Equal(firsts.Length, firsts.Distinct().Count());
        Assert.InRange(Correlation.Pearson(firsts[1..], firsts[..^1]), -0.035, 0.035);
    }

    [Theory]
    [InlineData(0.95, 0)]
    [InlineData(0.7, 0.4)]
    [InlineData(-0.999, 0.5)]
    public void The_variance_of_an_ARMA_is_the_textbook_one(double phi, double theta) =>
        Assert.Equal(
            1,
            new ArmaProcess([phi], [theta]).Variance * (1 - (phi * phi)) / (1 + (2 * phi * theta) + (theta * theta)),
            1e-12
        );

    [Theory]
    [InlineData(true, 0.45, 0.45)]
    [InlineData(true, 1.2, -0.4)]
    [InlineData(false, 0.5, 0.5)]
    [InlineData(false, 0, -1)]
    [InlineData(false, -1.01, 0)]
    public void Stationarity_follows_from_the_roots(bool stationary, double first, double second) =>
        Assert.Equal(stationary, new ArmaProcess([first, second], []).IsStationary);

    [Theory]
    [InlineData(0, "Toeplitz")]
    [InlineData(1, "Toeplitz")]
    [InlineData(0.5, "Equal")]
    public void The_very_first_period_has_the_signal_and_noise_asked_for(double loading, string structure)
    {
        RegressionProcess process = new RegressionProcess(
            [new(2, new([0.95], [])), new(2, new([0.5, 0.4], [0.3]))],
            new Shocks(Rho: 0.6, Structure: Enum.Parse<ShockStructure>(structure))
        )
        {
            Coefficients = [1, 0.5, 2],
            Factor = new([0.9], []),
            Loading = loading,
            Errors = new([0.7, 0.2], []),
        }.WithSignalToNoise(4);

        (double Signal, double Noise)[] firsts =
        [
            .. Enumerable
                .Range(0, 5000)
                .Select(replication =>
                {
                    using var scratch = Scratch.Open();
                    Sample sample = process.Draw(scratch, new RandomStream($"{replication}"), 1);
                    double signal = Kernels.Dot(process.Coefficients, sample.Predictors.Row(0));
                    return (signal, sample.Next - signal);
                }),
        ];

        // A variance from 5,000 draws has a relative error of 0.02.
        Assert.Equal(1, firsts.Select(first => first.Signal).Variance() / process.SignalVariance(), 0.07);
        Assert.Equal(1, 4 * firsts.Select(first => first.Noise).Variance() / process.SignalVariance(), 0.07);
    }
}
