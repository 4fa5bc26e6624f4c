using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;

namespace Armar.Numerics.Tests.Robust;

public class ClippingTests
{
    [Fact]
    public void Values_are_held_within_three_interquartile_ranges_of_the_median()
    {
        double[] values = [100, 1, double.NaN, 2, 3, -50];
        Clipping.ToQuartiles(values);
        Assert.Equal([8, 1, double.NaN, 2, 3, -4], values);
    }

    [Fact]
    public void A_dummy_is_left_alone()
    {
        double[] values = [0, 0, 0, 1, 0, 0, 0];
        Clipping.ToQuartiles(values);
        Assert.Equal(1, values[3]);
    }

    [Fact]
    public void The_third_outlier_in_a_row_is_a_change_of_regime()
    {
        double[] values = [.. Enumerable.Range(0, 37).Select(t => t % 3 - 1.0), 20, 30, 40, 25];
        Clipping.Spikes(values);
        Assert.Equal([6, 6, 20, 25], values[^4..]);
    }

    [Fact]
    public void One_wild_outcome_barely_moves_the_clipped_regression()
    {
        var draws = new Draws(1);
        double[] x = [.. draws.Noise(100), 1];
        double[] y = [.. x[..^1].Select(value => (2 * value) + (0.1 * draws.Normal()))];
        y[10] += 50;

        Assert.Equal(2, ClippedRegression.Fit(Matrix.FromColumns([x], 101), y).Forecast, 0.1);
    }
}
