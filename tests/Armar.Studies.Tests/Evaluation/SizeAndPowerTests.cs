using Armar.Numerics.Algebra;
using Armar.Numerics.Evaluation;
using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Tests.Evaluation;

/// <summary>
/// How often each test rejects, by seeded simulation, and that the manual's table has those rates. An error h steps
/// ahead is a sum of h normal shocks. Method 0 is the benchmark.
/// </summary>
[Trait("Category", "Slow")]
public class SizeAndPowerTests
{
    private const int Replications = 1000;
    private const int Forecasts = 140;

    private static readonly int[] Horizons = [1, 4, 12];

    private static readonly TestOptions Options = new(
        Loss.Squared,
        Confidence: 90,
        McsDrawing.Cosine,
        new BootstrapOptions(),
        FluctuationTest.UsualShare,
        MostPaired: 50
    );

    private static readonly ForecastTest[] Tests = ForecastTests.Create(Options);

    [Theory]
    [InlineData("dm", 2, "`dm` as starred, 5%", 0.02, 0.08)]
    [InlineData("cw", 2, "`cw`, 5%", 0, 0.1)]
    [InlineData("gw", 2, "`gw`, 5%", 0, 0.1)]
    [InlineData("gr", 2, "`gr`, 5%", 0, 0.1)]
    [InlineData("mcs", 5, "`mcs`, 10%, 5 methods", 0.06, 0.14)]
    [InlineData("stepwise", 6, "`stepwise`, 5%, 5 methods", 0.02, 0.08)]
    [InlineData("stepwise", 51, "`stepwise`, 5%, 50 methods", 0.02, 0.08)]
    public void Each_test_keeps_its_size(string name, int methods, string row, double least, double most)
    {
        ForecastTest test = Named(name);
        double[] sizes = Array.ConvertAll(Horizons, h => Rate(test, Forecasts, h, methods, ratio: 1));
        double[] powers = Array.ConvertAll(Horizons, h => Rate(test, Forecasts, h, methods, ratio: 2));

        AssertInManual(row, sizes, powers);
        Assert.All(sizes, size => Assert.InRange(size, least, most));
        Assert.InRange(powers[0], 0.99, 1);
    }

    /// <summary>The manual shows why the stars do not rest on it everywhere.</summary>
    [Fact]
    public void The_manual_has_the_rates_of_dm_as_R_has_it()
    {
        AssertInManual(
            "`dm` as R has it, 5%",
            Array.ConvertAll(Horizons, h => Plain(h, 1)),
            Array.ConvertAll(Horizons, h => Plain(h, 2))
        );

        static double Plain(int h, double ratio) =>
            Rate(Named("dm"), Forecasts, h, 2, ratio, result => result.Test.PValue);
    }

    /// <summary>The second of each pair is the shortest sample in which the plain test is starred.</summary>
    [Theory]
    [InlineData(4, 12)]
    [InlineData(4, 80)]
    [InlineData(12, 36)]
    [InlineData(12, 240)]
    [InlineData(24, 140)]
    [InlineData(24, 480)]
    public void The_stars_of_dm_keep_their_size_in_other_samples(int h, int forecasts) =>
        Assert.InRange(Rate(Named("dm"), forecasts, h, 2, ratio: 1), 0.02, 0.08);

    /// <summary>The manual shows why it is not the default.</summary>
    [Fact]
    public void The_manual_has_the_rates_of_the_bootstrapped_set()
    {
        TestOptions options = Options with
        {
            Mcs = McsDrawing.Bootstrap,
            Draws = new BootstrapOptions { Draws = 200 },
        };
        ForecastTest test = ForecastTests.Create(options).Single(one => one.Name == "mcs");

        AssertInManual(
            "`mcs` with `--mcs bootstrap`, 10%, 5 methods",
            Array.ConvertAll(Horizons, h => Rate(test, Forecasts, h, 5, ratio: 1)),
            Array.ConvertAll(Horizons, h => Rate(test, Forecasts, h, 5, ratio: 2))
        );
    }

    [Fact]
    public void The_test_of_coverage_keeps_its_size()
    {
        double[] sizes = Array.ConvertAll(Horizons, h => Flagged(h, 1));

        AssertInManual("coverage of 90% intervals, 5%", sizes, Array.ConvertAll(Horizons, h => Flagged(h, 2)));
        Assert.All(sizes, size => Assert.InRange(size, 0, 0.08));

        static double Flagged(int h, double scale) =>
            Share(draws =>
            {
                int covered = Errors(draws, Forecasts, h, scale).Count(error => Math.Abs(error) <= 1.644854);
                return CoverageTest.PValue(covered, Forecasts, 0.9, h) < 0.05;
            });
    }

    /// <summary>Holm's adjustment is of the same statistics, whose own p-values are Student's.</summary>
    [Theory]
    [InlineData(5, 1, 1.25)]
    [InlineData(5, 4, 1.5)]
    [InlineData(5, 12, 2)]
    [InlineData(50, 1, 1.25)]
    [InlineData(50, 12, 2)]
    public void The_stepwise_test_has_at_least_the_power_of_Holms(int rivals, int h, double ratio)
    {
        int waves = CosineDraws.Waves(Forecasts, h);
        var draws = new Draws(1);
        int stepwise = 0;
        int holm = 0;
        for (int replication = 0; replication < Replications / 2; replication++)
        {
            ForecastTest test = Named("stepwise");
            AccuracyTest[] found =
            [
                .. test.Run(Sample(test, draws, Forecasts, h, rivals + 1, ratio)).Select(one => one.Test),
            ];
            double[] alone = Array.ConvertAll(found, one => Alone(one.Statistic.Value));
            stepwise += found[0].PValue < 0.05 ? 1 : 0;
            holm += alone.Order().Where(p => p <= alone[0]).Index().All(p => p.Item < 0.05 / (rivals - p.Index))
                ? 1
                : 0;
        }

        Assert.InRange(holm, 1, stepwise);

        double Alone(double cosine) =>
            Probability.StudentBelow(cosine * Math.Sqrt(waves / (1 - (cosine * cosine))), waves);
    }

    [Theory]
    [InlineData("dm", 2)]
    [InlineData("cw", 2)]
    [InlineData("gw", 2)]
    [InlineData("gr", 2)]
    [InlineData("mcs", 5)]
    [InlineData("stepwise", 6)]
    public void A_test_finds_a_doubled_error_about_half_the_time_with_the_forecasts_that_it_says_it_needs(
        string name,
        int methods
    )
    {
        ForecastTest test = Named(name);
        double[] powers = Array.ConvertAll(Horizons, h =>
            Rate(test, (int)Math.Round(test.ForecastsNeeded(h, methods)), h, methods, ratio: 2, result =>
                result.Test.PValue
            )
        );

        Assert.True(Array.TrueForAll(powers, power => power is > 0.35 and < 0.65), string.Join(", ", powers));
    }

    private static ForecastTest Named(string name) => Tests.Single(test => test.Name == name);

    private static void AssertInManual(string name, double[] sizes, double[] powers)
    {
        IEnumerable<string> cells = sizes
            .Select(size => $"{100 * size:F1}")
            .Concat(powers.Select(power => $"{100 * power:F0}"));
        string row = $"| {name} | {string.Join(" | ", cells)} |";
        Assert.True(File.ReadLines(Repository.File("docs/evaluation.md")).Contains(row), $"The manual lacks {row}");
    }

    private static double Share(Func<Draws, bool> holds)
    {
        var draws = new Draws(1);
        return Enumerable.Range(0, Replications).Average(_ => holds(draws) ? 1 : 0);
    }

    /// <summary>Among equals any finding counts, and otherwise only that on method 1, which differs.</summary>
    private static double Rate(
        ForecastTest test,
        int n,
        int h,
        int methods,
        double ratio,
        Func<TestResult, double?> pValue = null
    ) =>
        Share(draws =>
            test.Run(Sample(test, draws, n, h, methods, ratio))
                .Where(result => result.Method == 1 || (ratio == 1 && methods > 2))
                .Any(result => (pValue is null ? result.StarsPValue : pValue(result)) < test.Level)
        );

    /// <summary>
    /// Method 1 is the worse by the ratio for the confidence set, and the better for the other tests.
    /// </summary>
    private static TestSample Sample(ForecastTest test, Draws draws, int n, int h, int methods, double ratio)
    {
        double scale = test is ConfidenceSetTest ? ratio : 1 / ratio;
        double[][] errors =
            test is ClarkWestTest
                ? NestedErrors(draws, n, h, slope: Math.Sqrt((ratio * ratio) - 1))
                : [.. Enumerable.Range(0, methods).Select(method => Errors(draws, n, h, method == 1 ? scale : 1))];
        return new TestSample(errors, _ => h) { Benchmark = 0, NestsBenchmark = _ => true };
    }

    /// <summary>
    /// The small model forecasts zero. The large one regresses on a predictor over 120 known outcomes.
    /// </summary>
    private static double[][] NestedErrors(Draws draws, int n, int h, double slope)
    {
        const int Window = 120;
        int first = Window + h - 1;
        double[] x = Errors(draws, first + n, h, 1);
        double[] y = Errors(draws, first + n, h, 1);
        Kernels.AddScaled(y, slope, x);
        double[] large = new double[n];
        for (int t = 0; t < n; t++)
        {
            ReadOnlySpan<double> known = x.AsSpan(t, Window);
            double estimate = Kernels.Dot(known, y.AsSpan(t, Window)) / Kernels.Dot(known, known);
            large[t] = y[first + t] - (estimate * x[first + t]);
        }

        return [y[first..], large];
    }

    private static double[] Errors(Draws draws, int n, int h, double scale)
    {
        double[] shocks = draws.Noise(n + h - 1);
        double[] errors = new double[n];
        for (int step = 0; step < h; step++)
            Kernels.AddScaled(errors, scale / Math.Sqrt(h), shocks.AsSpan(step));
        return errors;
    }
}
