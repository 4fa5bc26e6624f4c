using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
        _byColumn = scratch.Matrix(4, _active.Width);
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

    /// <summary>The λ at which each line reaches its bound; zero if it never does.</summary>
    private Span<double> Knots => _byColumn.Row(3);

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

    private double LargestIdleCorrelation()
    {
        Span<double> correlations = Intercepts;
        Span<double> signs = Signs;
        double largest = 0;
        for (int j = 0; j < signs.Length; j++)
        {
            if (signs[j] == Idle)
                largest = Math.Max(largest, Math.Abs(correlations[j]));
        }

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

    /// <summary>Turns every line about the present λ, and finds the next knot: the first column's, in a tie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Turn(double weight, ReadOnlySpan<double> direction)
    {
        Span<Vector<double>> knots = Kernels.Vectors(Knots);
        Span<Vector<double>> intercepts = Kernels.Vectors(Intercepts)[..knots.Length];
        Span<Vector<double>> slopes = Kernels.Vectors(Slopes)[..knots.Length];
        Span<Vector<double>> signs = Kernels.Vectors(Signs)[..knots.Length];
        ReadOnlySpan<Vector<double>> entries = Kernels.Vectors(direction)[..knots.Length];
        Vector<double> ofSlopes = Vector.Create(weight);
        Vector<double> ofIntercepts = Vector.Create(Lambda * weight);
        Vector<double> largest = Vector<double>.Zero;
        for (int i = 0; i < knots.Length; i++)
        {
            Vector<double> intercept = intercepts[i] - (ofIntercepts * entries[i]);
            Vector<double> slope = slopes[i] + (ofSlopes * entries[i]);
            Vector<double> knot = Knot(intercept, slope, signs[i]);
            intercepts[i] = intercept;
            slopes[i] = slope;
            knots[i] = knot;
            largest = Vector.MaxNative(largest, knot);
        }

        double next = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            next = double.MaxNative(next, largest[lane]);
        _knotColumn = MemoryMarshal.Cast<double, long>(Knots).IndexOf(BitConverter.DoubleToInt64Bits(next));
        _knotLambda = Math.Min(next, Lambda);
    }

    /// <summary>
    /// The bounds are ±λ for an idle line and zero for an active one. At λ = 0 a line is at its intercept, so it has
    /// crossed the bound on that side. An active one does so as λ falls only if its coefficient has changed sign.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Knot(Vector<double> intercept, Vector<double> slope, Vector<double> sign)
    {
        Vector<double> side = intercept & Vector.Create(-0.0);
        Vector<double> speed = Vector<double>.One - (sign * sign) - (slope ^ side);
        Vector<long> isReached =
            Vector.GreaterThan(speed, Vector.Create(SlowestApproach))
            & Vector.GreaterThanOrEqual(sign * intercept, Vector<double>.Zero);
        return ((intercept ^ side) / speed) & isReached.As<long, double>();
    }
}
