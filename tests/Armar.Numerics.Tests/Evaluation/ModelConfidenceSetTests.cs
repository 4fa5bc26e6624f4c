using Armar.Numerics.Evaluation;
using Armar.Numerics.Processes;
using MathNet.Numerics.Statistics;

namespace Armar.Numerics.Tests.Evaluation;

public class ModelConfidenceSetTests
{
    [Fact]
    public void It_is_the_papers_sequence_of_tests_on_the_same_resamples() => Draws.ForAll(12, draws =>
        {
            int n = draws.Between(30, 80),
                block = draws.Between(1, 8);
            double[][] errors =
            [
                .. Enumerable
                    .Range(0, draws.Between(2, 6))
                    .Select(k => draws.Arma(n, 0.4).Select(e => e * (1 + (0.12 * k))).ToArray()),
            ];

            AccuracyTest[] found = ModelConfidenceSet.Test(
                errors,
                1,
                Loss.Absolute,
                new BootstrapOptions
                {
                    Draws = 200,
                    Block = block,
                    Seed = 7,
                }
            );

            (double Range, double PValue)[] expected = Plainly(
                [.. errors.Select(series => series.Select(Math.Abs).ToArray())],
                Resamples(n, block, 200, ModelConfidenceSet.Stream(7))
            );
            Assert.Equal(expected.Select(one => one.PValue), found.Select(test => test.PValue.Value));
            Assert.Equal(expected.Select(one => one.Range), found.Select(test => test.Statistic.Value), (a, b) =>
                Math.Abs(a - b) < 1e-9
            );
        });

    /// <summary>
    /// Two dates k apart lie in one block with probability (1 − 1/block)^k, and are otherwise independent.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void The_bootstraps_variance_of_a_mean_is_the_stationary_bootstraps_exact_one(int block)
    {
        const int N = 60;
        double[] raw = new Draws(3).Arma(N, 0.7),
            x = [.. raw.Select(value => value - raw.Average())];
        double Circular(int lag) => x.Select((value, t) => value * x[(t + lag) % N]).Average();
        double exact =
            (
                Circular(0)
                + (
                    2
                    * Enumerable
                        .Range(1, N - 1)
                        .Sum(k => (1 - ((double)k / N)) * Math.Pow(1 - (1.0 / block), k) * Circular(k))
                )
            ) / N;

        Assert.Equal(
            1,
            StationaryBootstrap.Means([x], block, 100_000, new RandomStream("test"))[0].Variance() / exact,
            0.02
        );
    }

    [Fact]
    public void Methods_with_identical_losses_share_a_p_value()
    {
        double[] good = new Draws(1).Noise(100),
            poor = [.. new Draws(2).Noise(100).Select(e => 1.2 * e)];

        double[] p = [.. ModelConfidenceSet.Test([poor, good, poor, good], 1).Select(test => test.PValue.Value)];

        Assert.Equal([p[0], 1, p[0], 1], p);
        Assert.InRange(p[0], 0.001, 0.5);
        Assert.All(ModelConfidenceSet.Test([new double[50], new double[50]], 1), test =>
            Assert.Equal(new AccuracyTest(0, 1, ""), test)
        );
    }

    [Fact]
    public void A_method_that_is_always_worse_by_the_same_amount_is_ruled_out() =>
        Assert.Equal(
            [1, 0],
            ModelConfidenceSet
                .Test([new double[50], [.. Enumerable.Repeat(0.1, 50)]], 1)
                .Select(test => test.PValue.Value)
        );

    [Fact]
    public void The_seed_matters_and_the_order_of_the_methods_does_not()
    {
        double[][] errors = [.. Enumerable.Range(0, 5).Select(seed => new Draws(seed).Noise(90))];
        AccuracyTest[] found = ModelConfidenceSet.Test(errors, 2);

        Assert.Equal(found, ModelConfidenceSet.Test([.. errors.Reverse()], 2).Reverse());
        Assert.NotEqual(found, ModelConfidenceSet.Test(errors, 2, options: new BootstrapOptions { Seed = 2 }));
    }

    private static int[][] Resamples(int n, int block, int count, RandomStream random) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ =>
                {
                    List<int> dates = [];
                    while (dates.Count < n)
                    {
                        dates.AddRange(
                            Enumerable
                                .Range(
                                    random.Index(n),
                                    1 + (int)(Math.Log(random.Uniform()) / Math.Log(1 - (1.0 / block)))
                                )
                                .Select(t => t % n)
                        );
                    }
                    return dates.Take(n).ToArray();
                }),
        ];

    private static (double Range, double PValue)[] Plainly(double[][] losses, int[][] resamples)
    {
        var results = new (double, double)[losses.Length];
        List<int> left = [.. Enumerable.Range(0, losses.Length)];
        for (double p = 0; left.Count > 1; )
        {
            var pairs = (
                from i in left
                from j in left
                where i != j
                let d = losses[i].Zip(losses[j], (a, b) => a - b).ToArray()
                let deviations = resamples.Select(dates => dates.Average(t => d[t]) - d.Average()).ToArray()
                let error = deviations.RootMeanSquare()
                select (
                    Method: i,
                    Ratio: d.Average() / error,
                    Null: deviations.Select(value => Math.Abs(value) / error).ToArray()
                )
            ).ToList();
            var worst = pairs.MaxBy(pair => pair.Ratio);
            p = Math.Max(
                p,
                Enumerable
                    .Range(0, resamples.Length)
                    .Average(b => pairs.Max(pair => pair.Null[b]) >= worst.Ratio ? 1 : 0)
            );
            results[worst.Method] = (worst.Ratio, p);
            left.Remove(worst.Method);
        }

        results[left[0]] = (0, 1);
        return results;
    }
}
