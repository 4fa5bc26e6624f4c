using Armar.Numerics.Robust;

namespace Armar.Numerics.Tests.Algebra;

public class MergeSortTests
{
    [Fact]
    public void Values_of_any_count_sign_and_size_sort_as_the_runtime_sorts_them()
    {
        double[] odd =
        [
            double.NaN,
            -double.NaN,
            double.PositiveInfinity,
            double.NegativeInfinity,
            double.Epsilon,
            0,
            -1,
        ];
        var draws = new Random(1);
        for (int count = 0; count < 140; count++)
        {
            double[] values = new double[count];
            foreach (ref double value in values.AsSpan())
                value = draws.Next(4) == 0 ? odd[draws.Next(odd.Length)] : draws.NextDouble() - 0.5;
            double[] expected = [.. values.Where(value => !double.IsNaN(value)).Order()];

            Assert.Equal(expected, Quantiles.Sort(values).ToArray());
        }
    }
}
