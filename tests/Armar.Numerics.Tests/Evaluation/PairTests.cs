using Armar.Numerics.Evaluation;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Armar.Numerics.Tests.Evaluation;

/// <summary>The tests between two methods, against their textbook formulas on US inflation.</summary>
public class PairTests
{
    private static readonly double[] Actual = R.Get("y")[1..],
        Small = [.. Actual.Select(_ => 0.0)],
        Large = [.. R.Get("y")[..^1].Select(before => -0.2 * before)];
    private static readonly double[] SmallErrors = Errors(Small),
        LargeErrors = Errors(Large);

    private static readonly Dictionary<string, Func<double[], double[], int, AccuracyTest>> Tests = new()
    {
        ["cw"] = ClarkWest.Test,
        ["gw"] = (first, second, horizon) => GiacominiWhite.Test(first, second, horizon),
        ["gr"] = (first, second, horizon) => new FluctuationTest().Test(first, second, horizon).Test,
        ["mcs"] = (first, second, horizon) =>
            ModelConfidenceSet.Test([first, second], horizon).MinBy(test => test.PValue),
    };

    public static TheoryData<string> Names => [.. Tests.Keys];

    [Fact]
    public void One_step_ahead_Clark_West_is_the_t_ratio_of_the_adjusted_difference()
    {
        double[] adjusted = Adjusted();
        double ratio = adjusted.Mean() / (adjusted.StandardDeviation() / Math.Sqrt(adjusted.Length));

        AccuracyTest test = ClarkWest.Test(LargeErrors, SmallErrors, 1);

        Assert.Equal(ratio, test.Statistic.Value, 1e-11);
        Assert.Equal(1 - StudentT.CDF(0, 1, adjusted.Length - 1, ratio), test.PValue.Value, 1e-9);
    }

    [Fact]
    public void Further_ahead_it_is_Diebold_Mariano_on_the_adjusted_difference()
    {
        double[] adjusted = Adjusted();
        AccuracyTest plain = DieboldMariano.Test(
            [.. adjusted.Select(f => Math.Max(f, 0))],
            [.. adjusted.Select(f => Math.Max(-f, 0))],
            6,
            Loss.Absolute
        );
        Assert.Equal(plain.Statistic.Value, ClarkWest.Test(LargeErrors, SmallErrors, 6).Statistic.Value, 1e-11);
    }

    [Theory]
    [InlineData(Loss.Squared)]
    [InlineData(Loss.Absolute)]
    public void One_step_ahead_Giacomini_White_is_n_times_the_R_squared_of_ones_on_the_moments(Loss loss)
    {
        Matrix<double> moments = Moments(1, loss);
        Vector<double> ones = Vector<double>.Build.Dense(moments.RowCount, 1),
            residuals = ones - (moments * moments.QR().Solve(ones));
        double statistic = moments.RowCount - (residuals * residuals);

        AccuracyTest test = GiacominiWhite.Test(LargeErrors, SmallErrors, 1, loss);

        Assert.Equal(statistic, test.Statistic.Value, 1e-9);
        Assert.Equal(1 - ChiSquared.CDF(2, statistic), test.PValue.Value, 1e-9);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(12)]
    public void Further_ahead_it_is_the_Wald_statistic_with_Newey_and_Wests_matrix(int horizon)
    {
        Matrix<double> moments = Moments(horizon, Loss.Squared);
        Vector<double> mean = moments.ColumnSums() / moments.RowCount;
        Matrix<double> covariance =
            moments.Transpose() * Kernel(moments.RowCount, horizon) * moments / moments.RowCount;
        Assert.Equal(
            moments.RowCount * mean * covariance.Solve(mean),
            GiacominiWhite.Test(LargeErrors, SmallErrors, horizon).Statistic.Value,
            1e-9
        );
    }

    [Theory]
    [InlineData(1, Loss.Squared)]
    [InlineData(12, Loss.Absolute)]
    public void The_fluctuation_path_is_each_windows_sum_over_the_whole_samples_deviation(int horizon, Loss loss)
    {
        Vector<double> d = Vector<double>.Build.Dense(Differences(loss));
        double variance = d * Kernel(d.Count, horizon) * d / d.Count;
        double[] path =
        [
            .. Enumerable
                .Range(0, d.Count - 38)
                .Select(start => d.SubVector(start, 39).Sum() / Math.Sqrt(39 * variance)),
        ];

        Fluctuation found = new FluctuationTest().Test(LargeErrors, SmallErrors, horizon, loss);

        Assert.Equal(path, found.Path, (expected, actual) => Math.Abs(expected - actual) < 1e-11);
        Assert.Equal(path.Max(Math.Abs), found.Test.Statistic.Value, 1e-11);
        Assert.Equal(found.Test.Statistic > found.CriticalValue, found.Test.PValue < 0.05);
    }

    /// <summary>The two-sided 5% column of Table I in Giacomini and Rossi (2010), which is simulated too.</summary>
    [Theory]
    [InlineData(0.1, 3.393)]
    [InlineData(0.3, 3.012)]
    [InlineData(0.5, 2.779)]
    [InlineData(0.7, 2.560)]
    [InlineData(0.9, 2.248)]
    public void The_simulated_critical_values_are_the_published_ones(double share, double published) =>
        Assert.Equal(
            published,
            new FluctuationTest(share).Test(new Draws(1).Noise(200), new Draws(2).Noise(200), 1).CriticalValue,
            0.08
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void No_result_depends_on_units(string name) =>
        Assert.All([1e-9, 1e-170, 1e170], unit =>
            Assert.Equal(
                Tests[name](LargeErrors, SmallErrors, 3).PValue.Value,
                Tests[name]
                    ([.. LargeErrors.Select(e => unit * e)], [.. SmallErrors.Select(e => unit * e)], 3)
                    .PValue.Value,
                1e-9
            )
        );

    [Theory]
    [MemberData(nameof(Names))]
    public void Too_few_forecasts_are_said_to_be_so_and_bad_arguments_are_refused(string name)
    {
        Assert.Equal(
            new AccuracyTest(null, null, "undefined: 5 forecasts are too few when 5 of them overlap"),
            Tests[name](LargeErrors[..5], SmallErrors[..5], 5)
        );
        Assert.ThrowsAny<ArgumentException>(() => Tests[name](LargeErrors, SmallErrors[1..], 1));
        Assert.ThrowsAny<ArgumentException>(() => Tests[name]([1, double.NaN], [1, 2], 1));
        Assert.ThrowsAny<ArgumentException>(() => Tests[name](LargeErrors, SmallErrors, 0));
    }

    [Theory]
    [InlineData("cw")]
    [InlineData("gw")]
    [InlineData("gr")]
    public void Identical_forecasts_cannot_be_tested(string name) =>
        Assert.Equal(
            new AccuracyTest(null, null, "undefined: the losses are identical"),
            Tests[name](LargeErrors, LargeErrors, 2)
        );

    [Fact]
    public void Forecasts_that_differ_once_give_Giacomini_White_nothing_to_condition_on() =>
        Assert.Contains(
            "too seldom",
            GiacominiWhite.Test(LargeErrors, [.. LargeErrors[..^1], 0], 1).Note,
            StringComparison.Ordinal
        );

    private static double[] Errors(double[] forecasts) =>
        [.. Actual.Zip(forecasts, (actual, forecast) => actual - forecast)];

    private static double[] Adjusted() =>
        [
            .. Actual.Select(
                (y, t) => Math.Pow(y - Small[t], 2) - (Math.Pow(y - Large[t], 2) - Math.Pow(Small[t] - Large[t], 2))
            ),
        ];

    private static double[] Differences(Loss loss) =>
        [
            .. LargeErrors.Zip(SmallErrors, (a, b) =>
                loss == Loss.Squared ? (a * a) - (b * b) : Math.Abs(a) - Math.Abs(b)
            ),
        ];

    private static Matrix<double> Moments(int horizon, Loss loss)
    {
        double[] d = Differences(loss);
        return Matrix<double>.Build.Dense(d.Length - horizon, 2, (t, column) =>
            d[t + horizon] * (column == 0 ? 1 : d[t])
        );
    }

    private static Matrix<double> Kernel(int size, int bandwidth) =>
        Matrix<double>.Build.Dense(size, size, (s, t) => Math.Max(0, 1 - (Math.Abs(s - t) / (double)bandwidth)));
}
