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

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(1000)]
    public void Selected_quantiles_are_those_of_a_full_sort(int distinctValues)
    {
        double[] probabilities = [0, 0.25, 0.5, 0.75, 1];
        var draws = new Random(distinctValues);
        for (int count = 0; count < 200; count++)
        {
            double[] values = new double[count];
            foreach (ref double value in values.AsSpan())
                value = draws.Next(10) == 0 ? double.NaN : draws.Next(distinctValues) - 1.5;

            AssertSameQuantiles(values);

            // Values that rise and then fall give the worst pivots.
            AssertSameQuantiles([.. values.Order(), .. values.OrderDescending()]);
        }

        void AssertSameQuantiles(double[] values)
        {
            double[] sorted = [.. Quantiles.Sort(values.ToArray())];
            double[] selected = [.. Quantiles.SortFor(values.ToArray(), probabilities)];
            Assert.All(probabilities, one => Assert.Equal(Quantiles.Of(sorted, one), Quantiles.Of(selected, one)));
            Assert.Equal(Quantiles.Of(sorted, 0.5), Quantiles.Median(values.ToArray()));
        }
    }
}
