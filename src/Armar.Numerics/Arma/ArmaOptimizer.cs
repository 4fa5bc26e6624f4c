using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

internal enum FitStatus
{
    Running,
    Converged,

    /// <summary>The likelihood leads to a root that is too near the unit circle to accept.</summary>
    NearUnitRoot,
    NotFinite,
}

/// <summary>
/// BFGS for one ARMA fit, inside the stationary and invertible region. It never calls the
/// likelihood: it offers a <see cref="Trial"/> and is told the answer, so that lanes can serve many.
/// </summary>
[SkipLocalsInit]
internal sealed class ArmaOptimizer
{
    public const double SmallestRoot = 1.01;

    /// <summary>The fit ends when the next step is expected to gain less deviance than this.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>A fit that is heading for rejection need not be as precise.</summary>
    private const double RejectedTolerance = 1e-3;
    private const double SufficientDecrease = 1e-4;
    private const int MostEvaluations = 200;

    private readonly ArmaOrder _order;
    private readonly double[] _point;
    private readonly double[] _gradient;
    private readonly double[] _trial;
    private readonly double[] _direction;
    private readonly double[] _inverseHessian;
    private double _step;
    private double _slope;
    private int _evaluations;
    private bool _isSecondStart;

    public ArmaOptimizer(ArmaOrder order)
    {
        _order = order;
        int size = order.Terms;
        _point = new double[size];
        _gradient = new double[size];
        _trial = new double[size];
        _direction = new double[size];
        _inverseHessian = new double[size * size];
    }

    /// <summary>The coefficients to evaluate next: those of a(B), then those of m(B).</summary>
    public ReadOnlySpan<double> Trial => _trial;

    public ReadOnlySpan<double> Best => _point;

    public double Deviance { get; private set; }

    public void Start(SeriesMoments series)
    {
        StartingValues.Choose(series, _order, _trial);
        _isSecondStart = false;
        Begin(series.Length);
    }

    /// <summary>
    /// Starts once more, further from the unit circle, if the fit ended at an MA root on it. The likelihood is
    /// always flat there, so a long step can leave a pair of roots on the circle, short of a maximum inside.
    /// </summary>
    public bool TryStartAgain(SeriesMoments series)
    {
        if (_isSecondStart || _order.Q < 2 || LagPolynomial.RootsExceed(_point.AsSpan(_order.P), SmallestRoot))
            return false;
        StartingValues.ChooseDamped(series, _order, _trial);
        _isSecondStart = true;
        Begin(series.Length);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FitStatus Tell(double deviance, ReadOnlySpan<double> gradient)
    {
        bool first = _evaluations++ == 0;
        if (first && !double.IsFinite(deviance))
            return FitStatus.NotFinite;

        if (first || (double.IsFinite(deviance) && deviance <= Deviance + (SufficientDecrease * _step * _slope)))
        {
            if (!first)
                LearnCurvature(gradient);
            Accept(deviance, gradient);
        }
        else
        {
            // The minimum of the parabola through both values, kept from shrinking too little or too much.
            double share = -_slope * _step / (2 * (deviance - Deviance - (_slope * _step)));
            _step *= share > 0.1 ? Math.Min(share, 0.5) : 0.1;
        }

        double gain = -_slope * _step / 2;

        // Most second starts lead back to the first one's root, and need not be followed all the way.
        if ((gain < RejectedTolerance || _isSecondStart) && !RootsExceed(_point, SmallestRoot))
            return FitStatus.NearUnitRoot;
        if (gain > Tolerance && _evaluations < MostEvaluations && TryPlaceTrial())
            return FitStatus.Running;
        return RootsExceed(_point, SmallestRoot) ? FitStatus.Converged : FitStatus.NearUnitRoot;
    }

    private void Begin(int observations)
    {
        FisherInformation.InverseHessian(_trial, _order, observations, _inverseHessian);
        _evaluations = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accept(double deviance, ReadOnlySpan<double> gradient)
    {
        Deviance = deviance;
        for (int i = 0; i < _point.Length; i++)
        {
            _point[i] = _trial[i];
            _gradient[i] = gradient[i];
        }

        SmallSymmetric.Multiply(_inverseHessian, _gradient, _direction);
        _slope = -SmallSymmetric.Dot(_gradient, _direction);
        _step = 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPlaceTrial()
    {
        for (; -_slope * _step / 2 > Tolerance && double.IsFinite(_slope); _step /= 2)
        {
            for (int i = 0; i < _trial.Length; i++)
                _trial[i] = _point[i] - (_step * _direction[i]);
            if (RootsExceed(_trial, 1))
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LearnCurvature(ReadOnlySpan<double> gradient)
    {
        int size = _point.Length;
        Span<double> buffer = stackalloc double[3 * LagPolynomial.Capacity];

        // The usual names: s is the step, y the change in the gradient, and H the inverse Hessian.
        Span<double> s = buffer[..size];
        Span<double> y = buffer.Slice(size, size);
        Span<double> hy = buffer.Slice(2 * size, size);
        for (int i = 0; i < size; i++)
        {
            s[i] = _trial[i] - _point[i];
            y[i] = gradient[i] - _gradient[i];
        }

        // Where the slope barely flattened or grew steeper, pretend that it flattened by a fifth:
        // the matrix stays positive definite and the next step is five times as long.
        double sy = SmallSymmetric.Dot(s, y);
        double least = -0.2 * _step * _slope;
        if (sy < least)
        {
            double shortfall = (least - sy) / (-_step * _slope);
            for (int i = 0; i < size; i++)
                y[i] -= shortfall * _gradient[i];
            sy = least;
        }

        SmallSymmetric.Multiply(_inverseHessian, y, hy);
        double inverse = 1 / sy;
        double stretch = 1 + (SmallSymmetric.Dot(y, hy) * inverse);
        for (int i = 0; i < size; i++)
        {
            Span<double> row = _inverseHessian.AsSpan(i * size, size);
            for (int j = 0; j < size; j++)
                row[j] += inverse * ((stretch * (s[i] * s[j])) - ((s[i] * hy[j]) + (hy[i] * s[j])));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool RootsExceed(double[] coefficients, double radius) =>
        LagPolynomial.RootsExceed(coefficients.AsSpan(0, _order.P), radius)
        && LagPolynomial.RootsExceed(coefficients.AsSpan(_order.P), radius);
}
