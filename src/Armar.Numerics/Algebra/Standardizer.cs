using System.Numerics;
using System.Runtime.CompilerServices;

namespace Armar.Numerics.Algebra;

internal static class Standardizer
{
    /// <summary>A spread this small beside the mean is rounding error, not variation.</summary>
    private const double RoundingSpread = 1e-12;

    /// <summary>
    /// Gives each column mean zero and variance one, with the number of rows as divisor.
    /// A constant column becomes zeros, and its inverse scale is zero.
    /// </summary>
    public static void Standardize(Matrix source, Matrix target, Span<double> means, Span<double> inverseScales)
    {
        using var scratch = Scratch.Open();
        Span<double> equalWeights = scratch.Vector(source.Rows);
        equalWeights.Fill(1.0 / source.Rows);
        Kernels.Combine(source, equalWeights, means);

        Span<double> squares = scratch.Vector(source.Columns);
        AddSquaredDeviations(source, means, squares);
        for (int j = 0; j < source.Columns; j++)
        {
            double scale = Math.Sqrt(squares[j] / source.Rows);
            inverseScales[j] = scale > RoundingSpread * Math.Abs(means[j]) ? 1 / scale : 0;
        }

        Apply(source, target, means, inverseScales);
    }

    /// <summary>A standardised copy.</summary>
    public static Matrix Standardized(Matrix source)
    {
        var target = Matrix.Uncleared(source.Rows, source.Columns);
        Standardize(source, target, new double[source.Columns], new double[source.Columns]);
        return target;
    }

    /// <summary>Standardises rows by moments that were found elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(
        Matrix source,
        Matrix target,
        ReadOnlySpan<double> means,
        ReadOnlySpan<double> inverseScales
    )
    {
        ReadOnlySpan<Vector<double>> centres = Kernels.Vectors(means[..source.Columns]);
        ReadOnlySpan<Vector<double>> factors = Kernels.Vectors(inverseScales)[..centres.Length];
        for (int t = 0; t < source.Rows; t++)
        {
            Span<double> row = source.Row(t);
            Span<double> standardized = target.Row(t);
            Span<Vector<double>> values = Kernels.Vectors(row)[..centres.Length];
            Span<Vector<double>> results = Kernels.Vectors(standardized)[..centres.Length];
            for (int j = 0; j < centres.Length; j++)
                results[j] = (values[j] - centres[j]) * factors[j];
            for (int j = centres.Length * Vector<double>.Count; j < row.Length; j++)
                standardized[j] = (row[j] - means[j]) * inverseScales[j];
        }
    }

    public static double[] SumsOfSquares(Matrix columns)
    {
        double[] sums = new double[columns.Columns];
        AddSquaredDeviations(columns, new double[columns.Columns], sums);
        return sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddSquaredDeviations(Matrix columns, ReadOnlySpan<double> means, Span<double> sums)
    {
        Span<Vector<double>> totals = Kernels.Vectors(sums);
        ReadOnlySpan<Vector<double>> centres = Kernels.Vectors(means)[..totals.Length];
        for (int t = 0; t < columns.Rows; t++)
        {
            Span<double> row = columns.Row(t);
            Span<Vector<double>> values = Kernels.Vectors(row)[..totals.Length];
            for (int j = 0; j < totals.Length; j++)
            {
                Vector<double> deviations = values[j] - centres[j];
                totals[j] += deviations * deviations;
            }

            for (int j = totals.Length * Vector<double>.Count; j < row.Length; j++)
                sums[j] += (row[j] - means[j]) * (row[j] - means[j]);
        }
    }
}
