using Armar.Numerics.Processes;

namespace Armar.Numerics.Tests.Processes;

public class ShapiroWilkTests
{
    // The statistics and p-values are those of R's shapiro.test.
    public static TheoryData<double[], double, double> Samples =>
        new()
        {
            { Values(12, k => Math.Pow(Math.Sin(k), 3)), 0.964803130, 0.84953543 },
            { Values(50, Math.Log), 0.863319921, 3.622368e-05 },
            {
                Values(2000, k => new[] { 1, 2, 3, 5 }.Sum(square => Math.Sin(Math.Sqrt(square) * k))),
                0.997179276,
                0.0010639087
            },
        };

    [Theory]
    [MemberData(nameof(Samples), DisableDiscoveryEnumeration = true)]
    public void It_agrees_with_R(double[] values, double statistic, double pValue)
    {
        Assert.Equal(statistic, ShapiroWilk.Test(values).Statistic, 1e-8);
        Assert.Equal(1, ShapiroWilk.Test(values).PValue / pValue, 1e-5);
    }

    [Fact]
    public void Too_few_values_and_a_constant_have_no_test()
    {
        Assert.Equal(double.NaN, ShapiroWilk.Test(Values(11, Math.Log)).PValue);
        Assert.Equal(double.NaN, ShapiroWilk.Test(Values(40, _ => 0.1)).PValue);
    }

    private static double[] Values(int count, Func<double, double> value) =>
        [.. Enumerable.Range(1, count).Select(k => value(k))];
}
