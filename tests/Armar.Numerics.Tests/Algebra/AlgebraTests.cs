using Armar.Numerics.Algebra;

namespace Armar.Numerics.Tests.Algebra;

public class AlgebraTests
{
    [Fact]
    public void Log_and_exp_are_within_two_units_in_the_last_place() => Draws.ForAll(5000, draws =>
        {
            double x = draws.Uniform(-1, 1) * Math.Pow(10, draws.Uniform(-6, 2.8)),
                exp = Math.Exp(x),
                log = Math.Log(exp);
            Assert.InRange(Math.Abs(PortableMath.Exp(x) - exp), 0, 2 * (Math.BitIncrement(exp) - exp));
            Assert.InRange(
                Math.Abs(PortableMath.Log(exp) - log),
                0,
                2 * (Math.BitIncrement(Math.Abs(log)) - Math.Abs(log))
            );
        });

    [Fact]
    public void Many_logarithms_have_the_bits_of_one_at_a_time() => Draws.ForAll(200, draws =>
        {
            double[] values = [.. draws.Noise(draws.Between(1, 30)).Select(x => Math.Exp(x * x * x * 5))];
            double[] expected = Array.ConvertAll(values, PortableMath.Log);
            Logarithms.Apply(values);
            Assert.Equal(expected, values);
        });

    [Theory]
    [InlineData(0.0)]
    [InlineData(1.0)]
    [InlineData(-1.0)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Log_has_the_usual_special_values(double x) => Assert.Equal(Math.Log(x), PortableMath.Log(x));

    [Fact]
    public void Rows_combine_to_the_bits_of_a_plain_loop_at_any_width() => Draws.ForAll(100, draws =>
        {
            int rows = draws.Between(1, 20),
                columns = draws.Between(1, 100);
            double[][] data = [.. Enumerable.Range(0, columns).Select(_ => draws.Noise(rows))];
            double[] weights = draws.Noise(rows),
                sums = new double[columns];

            Kernels.Combine(Matrix.FromColumns(data, rows), weights, sums);

            Assert.Equal(
                data.Select(column =>
                    column.Zip(weights).Aggregate(0.0, (sum, pair) => sum + (pair.Second * pair.First))
                ),
                sums
            );
        });

    [Fact]
    public void Nested_regression_finds_an_exact_fit_and_ignores_a_repeated_column()
    {
        var draws = new Draws(1);
        double[] a = draws.Noise(40),
            b = draws.Noise(40);
        var regression = new NestedRegression(
            Matrix.FromColumns([a, a, b, draws.Noise(40)], 40),
            [.. a.Zip(b, (x, z) => 3 + (2 * x) - z)]
        );

        (double intercept, double[] slopes) = regression.Solve(regression.CountByBic());

        Assert.Equal(3, intercept, 1e-12);
        Assert.Equal([2, 0, -1], slopes.Select(slope => Math.Round(slope, 12)));
    }
}
