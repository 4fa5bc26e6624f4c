using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Smoothing;

/// <summary>
/// Simple exponential smoothing, with its weight chosen from a grid. Vector lanes run across the weights.
/// </summary>
internal static class ExponentialSmoothing
{
    /// <summary>The weights are 1/64, 2/64 and so on up to one.</summary>
    private const int Weights = 64;

    /// <summary>The level starts at the mean of this share of the values.</summary>
    private const int StartingShare = 10;

    /// <summary>
    /// The last level, under the weight whose earlier levels lay nearest, in squares, to what followed them.
    /// </summary>
    /// <param name="values">The series.</param>
    /// <param name="futures">What the level after each of the leading values was to forecast.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Level(ReadOnlySpan<double> values, ReadOnlySpan<double> futures)
    {
        double start = Kernels.Centre(values[..Math.Max(1, values.Length / StartingShare)].ToArray());
        Span<double> weights = stackalloc double[Weights];
        Span<double> levels = stackalloc double[Weights];
        Span<double> squares = stackalloc double[Weights];
        for (int k = 0; k < Weights; k++)
            weights[k] = (k + 1.0) / Weights;

        Span<Vector<double>> weight = MemoryMarshal.Cast<double, Vector<double>>(weights);
        Span<Vector<double>> level = MemoryMarshal.Cast<double, Vector<double>>(levels);
        Span<Vector<double>> square = MemoryMarshal.Cast<double, Vector<double>>(squares);
        // Four vectors at once stay in registers, and hide the latency of each step.
        for (int k = 0; k < weight.Length; k += 4)
        {
            var first = new Smoother(weight[k], start);
            var second = new Smoother(weight[k + 1], start);
            var third = new Smoother(weight[k + 2], start);
            var fourth = new Smoother(weight[k + 3], start);
            for (int t = 0; t < values.Length; t++)
            {
                var value = new Vector<double>(values[t]);
                first.Observe(value);
                second.Observe(value);
                third.Observe(value);
                fourth.Observe(value);
                if (t >= futures.Length)
                    continue;

                var future = new Vector<double>(futures[t]);
                first.Score(future);
                second.Score(future);
                third.Score(future);
                fourth.Score(future);
            }

            (level[k], square[k]) = (first.Level, first.Squares);
            (level[k + 1], square[k + 1]) = (second.Level, second.Squares);
            (level[k + 2], square[k + 2]) = (third.Level, third.Squares);
            (level[k + 3], square[k + 3]) = (fourth.Level, fourth.Squares);
        }

        int best = 0;
        for (int k = 1; k < Weights; k++)
            best = squares[k] < squares[best] ? k : best;
        return levels[best];
    }

    private struct Smoother(Vector<double> weight, double start)
    {
        public Vector<double> Level = new(start);
        public Vector<double> Squares;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Observe(Vector<double> value) => Level += weight * (value - Level);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Score(Vector<double> future) => Squares += (future - Level) * (future - Level);
    }
}
