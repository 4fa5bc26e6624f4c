using Armar.Numerics.Algebra;
using Armar.Numerics.Evaluation;
using Xunit.Abstractions;

namespace Armar.Numerics.Tests.Evaluation;

/// <summary>
/// How often each test rejects, by seeded simulation; docs/reports.md quotes the rates. Errors h steps ahead are sums of h shocks.
/// With twenty or more horizons' worth of forecasts a test must reject a true null no more than twice as often as it says, and a false one more often than not.
/// </summary>
public class SizeAndPowerTests(ITestOutputHelper output)
{
    private const int Replications = 2000;

    public static TheoryData<int, int> Samples =>
        new()
        {
            { 140, 1 },
            { 140, 4 },
            { 600, 12 },
            { 140, 12 },
        };

    [Theory]
    [MemberData(nameof(Samples))]
    public void Diebold_Mariano_finds_errors_half_as_large_again(int n, int h) =>
        Check(n, h, 0.05, (draws, differ) =>
            DieboldMariano.Test(Errors(draws, n, h), Errors(draws, n, h, _ => differ ? 1.5 : 1), h).PValue
        );

    [Theory]
    [MemberData(nameof(Samples))]
    public void Giacomini_White_finds_errors_half_as_large_again(int n, int h) =>
        Check(n, h, 0.05, (draws, differ) =>
            GiacominiWhite.Test(Errors(draws, n, h), Errors(draws, n, h, _ => differ ? 1.5 : 1), h).PValue
        );

    [Fact]
    public void Giacomini_White_finds_methods_that_take_turns_and_are_equal_on_average() =>
        Check(140, 1, 0.05, (draws, differ) =>
            GiacominiWhite
                .Test(
                    Errors(draws, 140, 1, t => differ && t / 10 % 2 == 0 ? 3 : 1),
                    Errors(draws, 140, 1, t => differ && t / 10 % 2 == 1 ? 3 : 1),
                    1
                )
                .PValue
        );

    [Theory]
    [MemberData(nameof(Samples))]
    public void The_fluctuation_test_finds_a_lead_that_changes_hands_half_way(int n, int h)
    {
        var test = new FluctuationTest();
        Check(n, h, 0.05, (draws, differ) =>
            test.Test(
                Errors(draws, n, h, t => differ && t < n / 2 ? 2 : 1),
                Errors(draws, n, h, t => differ && t >= n / 2 ? 2 : 1),
                h
            ).Test.PValue
        );
    }

    /// <summary>The small model forecasts zero. The large one regresses on a predictor over the 120 latest outcomes known.</summary>
    [Theory]
    [MemberData(nameof(Samples))]
    public void Clark_West_finds_a_predictor_with_a_slope_of_three_tenths(int n, int h) =>
        Check(n, h, 0.05, (draws, differ) =>
        {
            const int Window = 120;
            double[] x = draws.Noise(n + Window + h),
                y = [.. Errors(draws, x.Length, h).Select((noise, t) => noise + (differ ? 0.3 * x[t] : 0))],
                large = new double[n];
            for (int t = 0; t < n; t++)
            {
                double slope =
                    Kernels.Dot(x.AsSpan(t, Window), y.AsSpan(t, Window))
                    / Kernels.Dot(x.AsSpan(t, Window), x.AsSpan(t, Window));
                large[t] = y[t + Window + h - 1] - (slope * x[t + Window + h - 1]);
            }

            return ClarkWest.Test(large, y[(Window + h - 1)..^1], h).PValue;
        });

    [Theory]
    [MemberData(nameof(Samples))]
    public void The_confidence_set_rules_out_one_of_five_methods_if_its_errors_are_twice_as_large(int n, int h) =>
        Check(n, h, 0.1, (draws, differ) => ConfidenceSet(draws, n, h, differ ? 2 : 1)[0].PValue, Replications / 2);

    /// <summary>
    /// Its promise to keep every one of the best methods at once is asymptotic. The resamples share one estimate of each variance and ignore
    /// its noise, so overlapping forecasts break the promise by far. The report cautions that they do, and the manual gives these rates.
    /// </summary>
    [Theory]
    [InlineData(1000, 1, 0.07, 0.13)]
    [InlineData(140, 1, 0.07, 0.2)]
    [InlineData(140, 4, 0.2, 0.3)]
    [InlineData(600, 12, 0.2, 0.3)]
    [InlineData(140, 12, 0.35, 0.5)]
    public void The_confidence_set_keeps_all_of_five_equal_methods_as_often_as_it_says_only_in_long_samples(
        int n,
        int h,
        double least,
        double most
    )
    {
        var draws = new Draws(1);
        double size = Enumerable
            .Range(0, Replications / 2)
            .Average(_ => ConfidenceSet(draws, n, h, 1).Min(test => test.PValue) < 0.1 ? 1 : 0);
        output.WriteLine(FormattableString.Invariant($"size {size:F3}"));
        Assert.InRange(size, least, most);
    }

    private static AccuracyTest[] ConfidenceSet(Draws draws, int n, int h, double firstScale) =>
        ModelConfidenceSet.Test(
            [.. Enumerable.Range(0, 5).Select(method => Errors(draws, n, h, _ => method == 0 ? firstScale : 1))],
            h,
            options: new BootstrapOptions { Draws = 200, Seed = draws.Between(0, 1_000_000) }
        );

    private static double[] Errors(Draws draws, int n, int h, Func<int, double> scale = null)
    {
        double[] shocks = draws.Noise(n + h - 1),
            errors = new double[n];
        for (int t = 0; t < n; t++)
        {
            foreach (double shock in shocks.AsSpan(t, h))
                errors[t] += shock;
            errors[t] *= (scale?.Invoke(t) ?? 1) / Math.Sqrt(h);
        }

        return errors;
    }

    private void Check(int n, int h, double level, Func<Draws, bool, double?> pValue, int replications = Replications)
    {
        var draws = new Draws(1);
        double Rate(bool differ) =>
            Enumerable.Range(0, replications).Average(_ => pValue(draws, differ).Value < level ? 1 : 0);
        (double size, double power) = (Rate(false), Rate(true));
        output.WriteLine(FormattableString.Invariant($"size {size:F3}, power {power:F3}"));

        Assert.True(power > size, "A false null is rejected no more often than a true one.");
        if (n < 20 * h)
            return;
        Assert.InRange(size, level / 3, 2 * level);
        Assert.InRange(power, 0.5, 1);
    }
}
