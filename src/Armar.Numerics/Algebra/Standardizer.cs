using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Armar.Numerics.Algebra;

internal static class Standardizer
{
    /// <summary>A spread this small beside the mean is rounding error, not variation.</summary>
    private const double RoundingSpread = 1e-12;

    /// <summary>
    /// Gives each column mean zero and variance one, with the number of rows as divisor.
    /// A constant column becomes zeros, and its inverse scale is zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Standardize(Matrix source, Matrix target, Span<double> means, Span<double> inverseScales)
    {
        using var scratch = Scratch.Open();
        Span<double> equalWeights = scratch.Vector(source.Rows);
        equalWeights.Fill(1.0 / source.Rows);
        Kernels.Combine(source, equalWeights, means);

        Span<double> squares = scratch.Vector(source.Columns);
        for (int t = 0; t < source.Rows; t++)
        {
            source.Row(t).CopyTo(target.Row(t));
            Kernels.AddScaled(target.Row(t), -1, means);
            AddSquares(squares, target.Row(t));
        }

        for (int j = 0; j < source.Columns; j++)
        {
            double scale = Math.Sqrt(squares[j] / source.Rows);
            inverseScales[j] = scale > RoundingSpread * Math.Abs(means[j]) ? 1 / scale : 0;
        }

        for (int t = 0; t < source.Rows; t++)
            Multiply(target.Row(t), inverseScales);
    }

    /// <summary>A standardised copy.</summary>
    public static Matrix Standardized(Matrix source)
    {
        var target = new Matrix(source.Rows, source.Columns);
        Standardize(source, target, new double[source.Columns], new double[source.Columns]);
        return target;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] SumsOfSquares(Matrix columns)
    {
        double[] sums = new double[columns.Columns];
        for (int t = 0; t < columns.Rows; t++)
            AddSquares(sums, columns.Row(t));
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSquares(Span<double> sums, Span<double> values)
    {
        Span<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(sums),
            b = MemoryMarshal.Cast<double, Vector<double>>(values);
        for (int i = 0; i < a.Length; i++)
            a[i] += b[i] * b[i];
        for (int i = a.Length * Vector<double>.Count; i < sums.Length; i++)
            sums[i] += values[i] * values[i];
    }

    /// <summary>Multiplies each value by its own factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(Span<double> values, Span<double> factors)
    {
        Span<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(values),
            b = MemoryMarshal.Cast<double, Vector<double>>(factors);
        for (int i = 0; i < a.Length; i++)
            a[i] *= b[i];
        for (int i = a.Length * Vector<double>.Count; i < values.Length; i++)
            values[i] *= factors[i];
    }
}
