using Armar.Numerics.Evaluation;

namespace Armar.Numerics.Tests.Evaluation;

public class DieboldMarianoTests
{
    private static readonly double[] First = R.Get("y")[1..],
        Second = [.. First.Zip(R.Get("y"), (now, before) => now - before)];

    [Theory]
    [InlineData(1, 1, Loss.Absolute)]
    [InlineData(1, 2, Loss.Squared)]
    [InlineData(12, 1, Loss.Absolute)]
    [InlineData(12, 2, Loss.Squared)]
    public void The_test_is_Rs(int horizon, int power, Loss loss)
    {
        AccuracyTest test = DieboldMariano.Test(First, Second, horizon, loss);
        Assert.Equal(R.Get($"dm/{horizon}/{power}")[0], test.Statistic.Value, 1e-11);
        Assert.Equal(1, test.PValue.Value / R.Get($"dm/{horizon}/{power}")[1], 1e-9);
        Assert.Empty(test.Note);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-170)]
    [InlineData(1e170)]
    public void The_result_does_not_depend_on_units(double unit) =>
        Assert.Equal(
            DieboldMariano.Test(First, Second, 3).Statistic.Value,
            DieboldMariano.Test([.. First.Select(e => unit * e)], [.. Second.Select(e => unit * e)], 3).Statistic.Value,
            1e-12
        );

    [Fact]
    public void A_negative_variance_gives_way_to_Bartlett_weights_at_the_same_horizon()
    {
        // d alternates 3, −1: its mean is 1, γ₀ = 4 and γ₁ = −3.6, so V is −3.2, or 0.4 with Bartlett's weight.
        double[] first = [.. Enumerable.Range(0, 10).Select(t => t % 2 == 0 ? 2.0 : 0)],
            second = [.. Enumerable.Repeat(1.0, 10)];

        AccuracyTest test = DieboldMariano.Test(first, second, 2);

        Assert.Equal(1 / Math.Sqrt(0.04) * Math.Sqrt(0.72), test.Statistic.Value, 1e-12);
        Assert.Contains("Bartlett", test.Note, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(new[] { 1.0, 2, 3 }, new[] { 1.0, 2, 3 }, 1, "identical")]
    [InlineData(new[] { 0.0, 0, 0 }, new[] { 0.0, 0, 0 }, 1, "identical")]
    [InlineData(new[] { 0.1, 0.1, 0.1 }, new[] { 0.3, 0.3, 0.3 }, 1, "constant")]
    [InlineData(new[] { 1.0, 2, 3 }, new[] { 2.0, 1, 5 }, 3, "too few")]
    public void An_undefined_test_says_why(double[] first, double[] second, int horizon, string reason)
    {
        AccuracyTest test = DieboldMariano.Test(first, second, horizon);
        Assert.Equal((null, null), (test.Statistic, test.PValue));
        Assert.Contains(reason, test.Note, StringComparison.Ordinal);
    }
}
