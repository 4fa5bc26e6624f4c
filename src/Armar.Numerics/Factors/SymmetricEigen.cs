using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Factors;

/// <summary>
/// The leading eigenvalues and eigenvectors of a symmetric matrix: a general routine spends most of its time on the
/// others. Householder reflections make the matrix tridiagonal.
/// </summary>
internal sealed class SymmetricEigen
{
    private readonly Matrix _reflectors;
    private readonly Tridiagonal _tridiagonal;
    private double[] _values = [];

    /// <summary>Overwrites the matrix, and needs it for as long as vectors are asked for.</summary>
    public SymmetricEigen(Matrix symmetric)
    {
        int size = symmetric.Rows;
        double[] diagonal = new double[size];
        double[] beside = new double[size];
        double[] work = new double[size];
        for (int k = 0; k < size; k++)
        {
            Cancellation.Check();
            diagonal[k] = symmetric[k, k];
            int rest = size - k - 1;
            if (rest == 0)
                break;
            Matrix remaining = symmetric.SliceRows(k + 1, rest).SliceColumns(k + 1, rest);
            beside[k] = Reflect(symmetric.Row(k)[(k + 1)..], remaining, work.AsSpan(0, rest));
        }

        _reflectors = symmetric;
        _tridiagonal = new Tridiagonal(diagonal, beside);
    }

    public int Size => _reflectors.Rows;

    /// <summary>Largest first.</summary>
    public ReadOnlySpan<double> LeadingValues(int count)
    {
        if (count > _values.Length)
            _values = _tridiagonal.Eigenvalues(count);
        return _values.AsSpan(0, count);
    }

    /// <summary>Unit eigenvectors of the largest eigenvalues, one in each row.</summary>
    public Matrix LeadingVectors(int count)
    {
        Matrix vectors = _tridiagonal.Eigenvectors(LeadingValues(count));
        for (int i = 0; i < count; i++)
            UndoReflections(vectors.Row(i));
        return vectors;
    }

    /// <summary>(A + λI)⁻¹v for each λ, one in each row. It needs no eigenvalue.</summary>
    public Matrix SolveShifted(ReadOnlySpan<double> vector, ReadOnlySpan<double> shifts)
    {
        double[] reflected = vector.ToArray();
        for (int k = 0; k + 1 < reflected.Length; k++)
            ApplyReflection(k, reflected);

        var solutions = new Matrix(shifts.Length, reflected.Length);
        for (int i = 0; i < shifts.Length && reflected.Length > 0; i++)
        {
            reflected.CopyTo(solutions.Row(i));
            _tridiagonal.SolveShifted(-shifts[i], solutions.Row(i));
            UndoReflections(solutions.Row(i));
        }

        return solutions;
    }

    private void UndoReflections(Span<double> vector)
    {
        for (int k = vector.Length - 2; k >= 0; k--)
            ApplyReflection(k, vector);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyReflection(int k, Span<double> vector)
    {
        Span<double> v = _reflectors.Row(k)[(k + 1)..];
        Span<double> tail = vector[(k + 1)..];
        Kernels.AddScaled(tail, -Kernels.Dot(v, tail), v);
    }

    /// <summary>
    /// Replaces a row by the v for which I − vv′ maps it onto its first axis, applies that reflection
    /// to both sides of the rest, and returns the row's one remaining entry.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Reflect(Span<double> v, Matrix rest, Span<double> w)
    {
        double length = Math.CopySign(Math.Sqrt(Kernels.Dot(v, v)), v[0]);
        if (Math.Abs(length) < 1e-150)
        {
            v.Clear();
            return 0;
        }

        v[0] += length;
        Kernels.Scale(v, 1 / Math.Sqrt(length * v[0]));
        Kernels.Combine(rest, v, w);
        Kernels.AddScaled(w, -Kernels.Dot(v, w) / 2, v);
        Kernels.SubtractBothProducts(rest, v, w);
        return -length;
    }
}
