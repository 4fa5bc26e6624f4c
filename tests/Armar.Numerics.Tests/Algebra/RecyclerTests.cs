using Armar.Numerics.Algebra;

namespace Armar.Numerics.Tests.Algebra;

public class RecyclerTests
{
    private const int Length = 20_000;

    [Fact]
    public void The_next_work_gets_each_large_array_once()
    {
        double[][] first = Recycler.Run(() => Take(2));
        double[][] second = Recycler.Run(() => Take(3));

        Assert.Equal(3, second.Distinct().Count());
        Assert.Equal(2, second.Count(array => first.Any(earlier => ReferenceEquals(earlier, array))));
    }

    [Fact]
    public void Work_within_other_work_hands_nothing_on_early()
    {
        double[][] arrays = Recycler.Run<double[][]>(() => [.. Recycler.Run(() => Take(1)), .. Take(1)]);

        Assert.NotSame(arrays[0], arrays[1]);
    }

    [Fact]
    public void Arrays_that_may_still_be_read_are_not_handed_on()
    {
        double[] kept = Recycler.Run(() =>
        {
            double[] array = Recycler.Take(Length);
            Recycler.Forgo();
            return array;
        });
        double[] outside = Recycler.Take(Length);

        double[][] later = Recycler.Run(() => Take(2));

        Assert.DoesNotContain(later, array => ReferenceEquals(array, kept) || ReferenceEquals(array, outside));
    }

    private static double[][] Take(int count) => [.. Enumerable.Range(0, count).Select(_ => Recycler.Take(Length))];
}
