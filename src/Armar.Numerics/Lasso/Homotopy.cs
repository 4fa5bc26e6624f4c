using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>
/// Follows the exact LASSO solution as λ falls, so there is no tolerance to choose.
/// <para>
/// Active columns have correlation λs with the residual, s being their signs, or zero if unpenalised. Between two
/// knots each column has a line e + λa: an idle one's is its correlation, and an active one's is minus its
/// coefficient. The next knot is the largest λ at which a correlation reaches ±λ or a coefficient reaches zero.
/// With u = R⁻ᵀs, a direction that joins the model adds u times its row to the slopes a, and one that leaves takes
/// it away. The intercepts e change so that no line jumps.
/// </para>
/// </summary>
internal sealed class Homotopy : IPathSolver
{
    /// <summary>A line that nears its bound more slowly than this passes it only by rounding.</summary>
    private const double SlowestApproach = 1e-11;

    /// <summary>Stand among the signs for columns that have none. NaN fails every test for a knot.</summary>
    private const double Idle = 0;
    private const double NoKnot = double.NaN;

    private readonly ActiveSet _active;
    private readonly Matrix _byColumn;
    private readonly double[] _u;
    private readonly double[] _coefficients;

    /// <summary>Idle columns that are kept out until one leaves, as the model spans them.</summary>
    private readonly List<int> _spanned = [];
    private int _stepsLeft;
    private double _squaredU;
    private double _knotLambda;
    private int _knotColumn;

    public Homotopy(
        Scratch scratch,
        StandardDesign design,
        ReadOnlySpan<double> centredResponse,
        ReadOnlySpan<int> unpenalised
    )
    {
        _active = new ActiveSet(scratch, design);
        _byColumn = scratch.Matrix(3, _active.Width);
        _u = new double[_active.Capacity];
        _coefficients = new double[_active.Capacity];
        _stepsLeft = 50 * (_active.Capacity + 10);
        design.ProductsWith(centredResponse, Intercepts);
        MeanSquare = Kernels.Dot(centredResponse, centredResponse) / design.Rows;

        foreach (int column in unpenalised)
            FitUnpenalised(column);
        Unpenalised = _active.Count;
        Lambda = LargestIdleCorrelation();

        // The lines are flat at first, so any row will do.
        Turn(0, Slopes);
    }

    public double Lambda { get; private set; }

    public double MeanSquare { get; private set; }

    public int Unpenalised { get; }

    public ReadOnlySpan<int> Columns => _active.Columns;

    public ReadOnlySpan<double> Coefficients
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            ReadOnlySpan<int> columns = Columns;
            Span<double> intercepts = Intercepts;
            Span<double> slopes = Slopes;
            for (int k = 0; k < columns.Length; k++)
                _coefficients[k] = -(intercepts[columns[k]] + (Lambda * slopes[columns[k]]));
            return _coefficients.AsSpan(0, columns.Length);
        }
    }

    private Span<double> Intercepts => _byColumn.Row(0);

    private Span<double> Slopes => _byColumn.Row(1);

    private Span<double> Signs => _byColumn.Row(2);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryLowerTo(double lambda)
    {
        while (_knotLambda > lambda)
        {
            Cancellation.Check();
            if (_stepsLeft-- == 0)
                return false;
            Slide(_knotLambda);
            if (Signs[_knotColumn] == Idle)
                Enter(_knotColumn);
            else
                Leave(_knotColumn);
        }

        Slide(Math.Min(lambda, Lambda));
        return true;
    }

    private void FitUnpenalised(int column)
    {
        bool isRepeated = Signs[column] != Idle;
        Signs[column] = NoKnot;
        if (isRepeated || !_active.TryAdd(column))
            return;
        Span<double> direction = _active.Direction(_active.Count - 1);
        double coordinate = Intercepts[column] * direction[column];
        Intercepts[column] = 0;
        Kernels.AddScaled(Intercepts, -coordinate, direction);
        MeanSquare -= coordinate * coordinate;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LargestIdleCorrelation()
    {
        Span<Vector<double>> correlations = Kernels.Vectors(Intercepts);
        Span<Vector<double>> signs = Kernels.Vectors(Signs);
        Vector<double> sizes = Vector<double>.Zero;
        for (int i = 0; i < signs.Length; i++)
        {
            Vector<double> isIdle = Vector.Equals<double>(signs[i], Vector.Create(Idle));
            sizes = Vector.Max(sizes, Vector.Abs(correlations[i]) & isIdle);
        }

        double largest = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            largest = Math.Max(largest, sizes[lane]);
        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Slide(double lambda)
    {
        MeanSquare -= (Lambda - lambda) * (Lambda + lambda) * _squaredU;
        Lambda = lambda;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enter(int column)
    {
        if (!_active.TryAdd(column))
        {
            _spanned.Add(column);
            Signs[column] = NoKnot;
            Turn(0, Slopes);
            return;
        }

        Span<double> direction = _active.Direction(_active.Count - 1);
        double sign = Math.CopySign(1, Intercepts[column]);
        double u = (sign - Slopes[column]) * direction[column];
        _u[_active.Count - 1] = u;
        _squaredU += u * u;

        // Its line is now its coefficient's, which starts from zero.
        Signs[column] = sign;
        Intercepts[column] = 0;
        Slopes[column] = 0;
        Turn(u, direction);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Leave(int column)
    {
        foreach (int spanned in _spanned)
            Signs[spanned] = Idle;
        _spanned.Clear();
        _active.Remove(column, _u);
        _squaredU = Kernels.Dot(_u.AsSpan(0, _active.Count), _u);

        // Its line is now its correlation's, which has been λs.
        Intercepts[column] = 0;
        Slopes[column] = Signs[column];
        Signs[column] = Idle;
        Turn(-_u[_active.Count], _active.Direction(_active.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Turn(double weight, ReadOnlySpan<double> direction)
    {
        if (Vector512.IsHardwareAccelerated)
            Turn<WideLanes>(weight, direction);
        else
            Turn<PortableLanes>(weight, direction);
    }

    /// <summary>Turns every line about the present λ, and finds the next knot: the first column's, in a tie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Turn<T>(double weight, ReadOnlySpan<double> direction)
        where T : unmanaged, IComparableLanes<T>
    {
        ReadOnlySpan<T> entries = MemoryMarshal.Cast<double, T>(direction);
        Span<T> intercepts = MemoryMarshal.Cast<double, T>(Intercepts)[..entries.Length];
        Span<T> slopes = MemoryMarshal.Cast<double, T>(Slopes)[..entries.Length];
        Span<T> signs = MemoryMarshal.Cast<double, T>(Signs)[..entries.Length];
        T ofSlopes = T.All(weight);
        T ofIntercepts = T.All(Lambda * weight);

        // Each lane keeps its largest knot and that knot's column, negated so that the first column is the largest.
        T columns = -T.Indices;
        T bestKnots = default;
        T bestColumns = default;
        for (int i = 0; i < entries.Length; i++)
        {
            T intercept = intercepts[i] - (ofIntercepts * entries[i]);
            T slope = slopes[i] + (ofSlopes * entries[i]);
            T knot = Knot(intercept, slope, signs[i]);
            intercepts[i] = intercept;
            slopes[i] = slope;
            bestColumns = T.IfAbove(knot, bestKnots, columns, bestColumns);
            bestKnots = T.Larger(knot, bestKnots);
            columns -= T.All(T.Count);
        }

        double next = T.Largest(bestKnots);
        _knotColumn = -(int)T.Largest(T.IfAtLeast(bestKnots, T.All(next), bestColumns, T.All(double.MinValue)));
        _knotLambda = Math.Min(next, Lambda);
    }

    /// <summary>
    /// The λ at which a line reaches its bound; zero if it never does. The bounds are ±λ for an idle line and zero for
    /// an active one. At λ = 0 a line is at its intercept, so it has crossed the bound on that side. An active one does
    /// so as λ falls only if its coefficient has changed sign.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Knot<T>(T intercept, T slope, T sign)
        where T : unmanaged, IComparableLanes<T>
    {
        T speed = T.All(1) - (sign * sign) - T.TimesSignOf(slope, intercept);
        T crossing = T.IfAtLeast(sign * intercept, default, T.TimesSignOf(intercept, intercept) / speed, default);
        return T.IfAbove(speed, T.All(SlowestApproach), crossing, default);
    }
}
