using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>
/// Follows the exact LASSO solution as λ falls, so there is no tolerance to choose.
/// <para>
/// Active columns have correlation λs with the residual, s being their signs, or zero if unpenalised.
/// With u = R⁻ᵀs, lowering λ by γ moves the coefficients by γR⁻¹u and all correlations by −γZ′u,
/// until an idle column's correlation reaches ±λ or an active coefficient reaches zero.
/// </para>
/// </summary>
internal sealed class Homotopy : IPathSolver
{
    /// <summary>A correlation that nears its bound more slowly than this passes it only by rounding.</summary>
    private const double SlowestApproach = 1e-11;
    private const double Idle = 0,
        InModel = double.PositiveInfinity,
        Spanned = double.MaxValue;

    private readonly ActiveSet _active;
    private readonly Matrix _byColumn,
        _byPosition;
    private int _stepsLeft;
    private (double Lambda, int Entering, int Leaving) _knot;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Homotopy(
        Scratch scratch,
        ActiveSet active,
        ReadOnlySpan<double> centredResponse,
        ReadOnlySpan<int> unpenalised
    )
    {
        (int rows, int columns) = (active.Design.Rows, active.Design.Columns);
        _active = active;
        _byColumn = scratch.Matrix(
            4,
            (columns + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count
        );
        _byPosition = scratch.Matrix(4, active.Capacity);
        _stepsLeft = 50 * (active.Capacity + 10);
        Barriers[columns..].Fill(InModel);
        Kernels.Combine(active.Design, centredResponse, Correlations);
        Kernels.Scale(Correlations, 1.0 / rows);
        MeanSquare = Kernels.Dot(centredResponse, centredResponse) / rows;

        foreach (int column in unpenalised)
            FitUnpenalised(column);
        active.Solve(Beta);
        Unpenalised = active.Count;
        for (int j = 0; j < columns; j++)
            Lambda = Barriers[j] == Idle ? Math.Max(Lambda, Math.Abs(Correlations[j])) : Lambda;
        FindKnot();
    }

    public double Lambda { get; private set; }

    public double MeanSquare { get; private set; }

    public int Unpenalised { get; }

    public ReadOnlySpan<int> Columns => _active.Columns;

    public ReadOnlySpan<double> Coefficients => Beta[.._active.Count];

    private Span<double> Correlations => _byColumn.Row(0);

    private Span<double> Slopes => _byColumn.Row(1);

    /// <summary>Added to a column's distance from entering, to keep it out.</summary>
    private Span<double> Barriers => _byColumn.Row(2);

    private Span<double> Distances => _byColumn.Row(3);

    private Span<double> Beta => _byPosition.Row(0);

    private Span<double> Signs => _byPosition.Row(1);

    private Span<double> U => _byPosition.Row(2);

    private Span<double> Direction => _byPosition.Row(3);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryLowerTo(double lambda)
    {
        while (_knot.Lambda > lambda)
        {
            Cancellation.Check();
            if (_stepsLeft-- == 0)
                return false;
            Slide(_knot.Lambda);
            if (_knot.Leaving >= 0)
                Leave(_knot.Leaving);
            else
                Enter(_knot.Entering);
            FindKnot();
        }

        Slide(Math.Min(lambda, Lambda));
        return true;
    }

    private void FitUnpenalised(int column)
    {
        Barriers[column] = InModel;
        if (!_active.TryAdd(column))
            return;
        Span<double> projections = _active.Projections(_active.Count - 1);
        double coordinate = Beta[_active.Count - 1] = Correlations[column] / projections[column];
        Kernels.AddScaled(Correlations[..projections.Length], -coordinate, projections);
        MeanSquare -= coordinate * coordinate;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Slide(double lambda)
    {
        double step = Lambda - lambda;
        Span<double> u = U[.._active.Count];
        Kernels.AddScaled(Beta[..u.Length], step, Direction);
        Kernels.AddScaled(Correlations, -step, Slopes);
        MeanSquare -= step * (Lambda + lambda) * Kernels.Dot(u, u);
        Lambda = lambda;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(int column)
    {
        int k = _active.Count;
        Barriers[column] = _active.TryAdd(column) ? InModel : Spanned;
        if (_active.Count == k)
            return;
        Span<double> projections = _active.Projections(k);
        (Beta[k], Signs[k]) = (0, Correlations[column] > 0 ? 1 : -1);
        U[k] = (Signs[k] - Slopes[column]) / projections[column];
        Kernels.AddScaled(Slopes[..projections.Length], U[k], projections);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(int position)
    {
        Barriers[_active.Columns[position]] = Idle;
        foreach (ref double barrier in Barriers)
            barrier = barrier == Spanned ? Idle : barrier;
        Beta[(position + 1)..].CopyTo(Beta[position..]);
        Signs[(position + 1)..].CopyTo(Signs[position..]);
        _active.RemoveAt(position, U);
        Span<double> lost = _active.Projections(_active.Count);
        Kernels.AddScaled(Slopes[..lost.Length], -U[_active.Count], lost);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindKnot()
    {
        Span<double> direction = Direction[.._active.Count],
            beta = Beta,
            signs = Signs;
        U[..direction.Length].CopyTo(direction);
        _active.Solve(direction);

        (double distance, int entering) = NearestEntry();
        int leaving = -1;
        for (int k = 0; k < direction.Length; k++)
        {
            double shrinking = -signs[k] * direction[k],
                size = Math.Max(signs[k] * beta[k], 0);
            if (shrinking > 0 && size < distance * shrinking)
                (distance, leaving) = (size / shrinking, k);
        }

        _knot = (Lambda - distance, entering, leaving);
    }

    /// <summary>The least γ with |c − γa| = λ − γ, and the first column that has it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Distance, int Column) NearestEntry()
    {
        Span<Vector<double>> c = AsVectors(Correlations),
            a = AsVectors(Slopes),
            barriers = AsVectors(Barriers),
            distances = AsVectors(Distances);
        Vector<double> lambda = Vector.Create(Lambda),
            one = Vector<double>.One,
            nearest = Vector.Create(double.PositiveInfinity);
        for (int i = 0; i < c.Length; i++)
        {
            distances[i] =
                Vector.MinNative(Distance(lambda - c[i], one - a[i]), Distance(lambda + c[i], one + a[i]))
                + barriers[i];
            nearest = Vector.MinNative(nearest, distances[i]);
        }

        double least = double.PositiveInfinity;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            least = nearest[lane] < least ? nearest[lane] : least;
        Span<double> all = Distances;
        int column = 0;
        while (column < all.Length && all[column] != least)
            column++;
        return (least, column);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Distance(Vector<double> gap, Vector<double> speed) =>
        Vector.ConditionalSelect(
            Vector.GreaterThan(speed, Vector.Create(SlowestApproach)),
            Vector.MaxNative(gap, Vector<double>.Zero) / speed,
            Vector.Create(double.PositiveInfinity)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> AsVectors(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);
}
