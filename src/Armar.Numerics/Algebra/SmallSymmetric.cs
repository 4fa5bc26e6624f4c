using System.Runtime.CompilerServices;

namespace Armar.Numerics.Algebra;

internal static class SmallSymmetric
{
    /// <summary>Inverts a positive definite matrix in place by sweeping. False if it is not one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryInvert(Span<double> matrix, int size)
    {
        for (int k = 0; k < size; k++)
        {
            Span<double> pivotRow = matrix.Slice(k * size, size);
            if (!(pivotRow[k] > 0))
                return false;
            double inverse = 1 / pivotRow[k];
            pivotRow[k] = 1;
            foreach (ref double entry in pivotRow)
                entry *= inverse;
            for (int i = 0; i < size; i++)
            {
                if (i == k)
                    continue;
                Span<double> row = matrix.Slice(i * size, size);
                double factor = row[k];
                row[k] = 0;
                for (int j = 0; j < row.Length; j++)
                    row[j] -= factor * pivotRow[j];
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector, Span<double> product)
    {
        for (int i = 0; i < vector.Length; i++)
            product[i] = Dot(matrix.Slice(i * vector.Length, vector.Length), vector);
    }

    /// <summary>An inner product too short to gain from vector instructions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }
}
