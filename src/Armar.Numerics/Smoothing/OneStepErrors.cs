using System.Runtime.CompilerServices;

namespace Armar.Numerics.Smoothing;

/// <summary>The one-step errors of exponential smoothing, under the weight that makes their sizes' sum least.</summary>
/// <param name="Sizes">One for each value; NaN for the first, and for any that is NaN.</param>
/// <param name="Weight">The share of an error that stays in the level.</param>
internal sealed record OneStepErrors(double[] Sizes, double Weight)
{
    private static ReadOnlySpan<double> Weights => [1, 0.75, 0.5, 0.25, 0.125, 0.0625];

    public static OneStepErrors Of(ReadOnlySpan<double> values)
    {
        double[] sizes = new double[values.Length];
        (double Weight, double Sum) best = (1, double.PositiveInfinity);
        foreach (double weight in Weights)
        {
            double sum = Smooth(values, weight, sizes);
            best = sum < best.Sum ? (weight, sum) : best;
        }

        Smooth(values, best.Weight, sizes);
        return new OneStepErrors(sizes, best.Weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Smooth(ReadOnlySpan<double> values, double weight, double[] sizes)
    {
        double level = double.NaN;
        double sum = 0;
        for (int t = 0; t < values.Length; t++)
        {
            double error = values[t] - level;
            sizes[t] = Math.Abs(error);
            if (double.IsNaN(error))
            {
                level = double.IsNaN(level) ? values[t] : level;
                continue;
            }

            sum += sizes[t];
            level += weight * error;
        }

        return sum;
    }
}
