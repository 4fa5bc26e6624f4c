using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

internal enum FitStatus
{
    Converged,

    /// <summary>The likelihood leads to a root that is too near the unit circle to accept.</summary>
    NearUnitRoot,
    NotFinite,
}

/// <summary>The limits of a fit.</summary>
internal static class ArmaOptimizer
{
    public const double SmallestRoot = 1.01;
}

/// <summary>
/// BFGS inside the stationary and invertible region, with an ARMA fit in each lane. It never calls the likelihood: it
/// writes the coefficients to try, and is told the answer. Every lane takes every step, and masks say which keep it.
/// </summary>
internal unsafe ref struct ArmaOptimizer<T>
    where T : unmanaged, IComparableLanes<T>
{
    /// <summary>The fit ends when the next step is expected to gain less deviance than this.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>A fit that is heading for rejection need not be as precise.</summary>
    private const double RejectedTolerance = 1e-3;
    private const double SufficientDecrease = 1e-4;
    private const int MostEvaluations = 200;

    private readonly ArmaOrder _order;
    private readonly int _size;
    private readonly T* _trial;
    private readonly T* _point;
    private readonly T* _gradient;
    private readonly T* _direction;
    private readonly T* _inverseHessian;
    private readonly T* _work;

    /// <summary>How many times each lane's fit has started.</summary>
    private readonly T* _starts;
    private readonly T* _evaluations;
    private readonly T* _deviance;
    private T _step;
    private T _slope;

    /// <summary>A bit for each lane whose best point has no root too near the unit circle.</summary>
    private int _acceptable;

    /// <param name="scratch">It lives as long as this scope.</param>
    /// <param name="order">Every lane's.</param>
    /// <param name="trial">Where it writes the coefficients to try: those of a(B), then those of m(B).</param>
    public ArmaOptimizer(Scratch scratch, ArmaOrder order, T* trial)
    {
        _order = order;
        _size = order.Terms;
        _trial = trial;
        _point = scratch.Lanes<T>(_size);
        _gradient = scratch.Lanes<T>(_size);
        _direction = scratch.Lanes<T>(_size);
        _inverseHessian = scratch.Lanes<T>(_size * _size);
        _work = scratch.Lanes<T>(3 * _size);
        _starts = scratch.Lanes<T>(1);
        _evaluations = scratch.Lanes<T>(1);
        _deviance = scratch.Lanes<T>(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Start(int lane, SeriesMoments series)
    {
        Span<double> coefficients = stackalloc double[_size];
        StartingValues.Choose(series, _order, coefficients);
        Lanes.At(_starts, lane) = 1;
        Begin(lane, coefficients, series.Length);
    }

    /// <summary>
    /// Starts once more, further from the unit circle, if the fit ended at an MA root on it. The likelihood is
    /// always flat there, so a long step can leave a pair of roots on the circle, short of a maximum inside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly bool TryStartAgain(int lane, SeriesMoments series)
    {
        if (Status(lane) != FitStatus.NearUnitRoot || Lanes.At(_starts, lane) > 1 || _order.Q < 2)
            return false;
        Span<double> coefficients = stackalloc double[_size];
        Lanes.Gather(_point, lane, coefficients);
        if (LagPolynomial.RootsExceed(coefficients[_order.P..], ArmaOptimizer.SmallestRoot))
            return false;
        StartingValues.ChooseDamped(series, _order, coefficients);
        Lanes.At(_starts, lane) = 2;
        Begin(lane, coefficients, series.Length);
        return true;
    }

    /// <summary>The fit that has just ended in a lane.</summary>
    public readonly OrderFit Result(int lane)
    {
        double[] coefficients = new double[_size];
        Lanes.Gather(_point, lane, coefficients);
        return new OrderFit(Status(lane), coefficients, Lanes.At(_deviance, lane));
    }

    /// <summary>Takes the answer at the trial, and returns a bit for each lane that has another trial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Tell(T deviance, T* gradient)
    {
        T isFirst = T.IsAbove(T.All(1), *_evaluations);
        *_evaluations += T.All(1);
        T enough = *_deviance + (T.All(SufficientDecrease) * _step * _slope);
        T hasFallen = ~isFirst & IsFinite(deviance) & T.IsAtLeast(enough, deviance);
        T shorterStep = _step * Shrinkage(deviance);
        LearnCurvature(hasFallen, gradient);
        Accept(isFirst | hasFallen, deviance, gradient);
        _step = T.Select(isFirst | hasFallen, T.All(1), shorterStep);

        // Most second starts lead back to the first one's root, and need not be followed all the way.
        T isAcceptable = RootsExceed(_point, ArmaOptimizer.SmallestRoot);
        T isSettled = T.IsAbove(T.All(RejectedTolerance), Gain) | T.IsAbove(*_starts, T.All(1));
        T mayGoOn = T.IsAbove(T.All(MostEvaluations), *_evaluations) & IsFinite(*_deviance) & IsFinite(_slope);
        _acceptable = T.Bits(isAcceptable);
        return T.Bits(PlaceTrial(mayGoOn & (isAcceptable | ~isSettled)));
    }

    /// <summary>The fall in deviance that the next step is expected to bring.</summary>
    private readonly T Gain
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => -_slope * _step * T.All(0.5);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T IsFinite(T value) => Lanes.IsWithin(value, double.PositiveInfinity);

    private readonly FitStatus Status(int lane) =>
        !double.IsFinite(Lanes.At(_deviance, lane)) ? FitStatus.NotFinite
        : (_acceptable & (1 << lane)) != 0 ? FitStatus.Converged
        : FitStatus.NearUnitRoot;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void Begin(int lane, scoped ReadOnlySpan<double> coefficients, int observations)
    {
        Span<double> inverseHessian = stackalloc double[_size * _size];
        FisherInformation.InverseHessian(coefficients, _order, observations, inverseHessian);
        Lanes.Scatter(coefficients, _trial, lane);
        Lanes.Scatter(inverseHessian, _inverseHessian, lane);
        Lanes.At(_evaluations, lane) = 0;
    }

    /// <summary>The minimum of the parabola through both values, kept from shrinking too little or too much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T Shrinkage(T deviance)
    {
        T share = -_slope * _step / (T.All(2) * (deviance - *_deviance - (_slope * _step)));
        return T.IfAbove(share, T.All(0.1), T.IfAbove(share, T.All(0.5), T.All(0.5), share), T.All(0.1));
    }

    /// <summary>Moves some lanes to the trial. The others' directions come out as they were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Accept(T mask, T deviance, T* gradient)
    {
        *_deviance = T.Select(mask, deviance, *_deviance);
        for (int i = 0; i < _size; i++)
        {
            _point[i] = T.Select(mask, _trial[i], _point[i]);
            _gradient[i] = T.Select(mask, gradient[i], _gradient[i]);
        }

        TimesInverseHessian(_gradient, _direction);
        _slope = -Lanes.Dot(_gradient, _direction, _size);
    }

    /// <summary>Halves steps until they stay in the region. Returns the lanes whose step is worth taking.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T PlaceTrial(T mask)
    {
        while (true)
        {
            mask &= T.IsAbove(Gain, T.All(Tolerance));
            for (int i = 0; i < _size; i++)
                _trial[i] = T.Select(mask, _point[i] - (_step * _direction[i]), _point[i]);
            T isOutside = mask & ~RootsExceed(_trial, 1);
            if (T.Bits(isOutside) == 0)
                return mask;
            _step = T.Select(isOutside, _step * T.All(0.5), _step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly void LearnCurvature(T mask, T* gradient)
    {
        // The usual names: s is the step, y the change in the gradient, and H the inverse Hessian.
        int size = _size;
        T* s = _work;
        T* y = s + size;
        T* hy = y + size;
        for (int i = 0; i < size; i++)
        {
            s[i] = _trial[i] - _point[i];
            y[i] = gradient[i] - _gradient[i];
        }

        // Where the slope barely flattened or grew steeper, pretend that it flattened by a fifth:
        // the matrix stays positive definite and the next step is five times as long.
        T sy = Lanes.Dot(s, y, size);
        T least = T.All(-0.2) * _step * _slope;
        T isShort = T.IsAbove(least, sy);
        T shortfall = (least - sy) / (-_step * _slope);
        for (int i = 0; i < size; i++)
            y[i] = T.Select(isShort, y[i] - (shortfall * _gradient[i]), y[i]);

        TimesInverseHessian(y, hy);
        T inverse = T.All(1) / T.Select(isShort, least, sy);
        T stretch = T.All(1) + (Lanes.Dot(y, hy, size) * inverse);
        for (int i = 0; i < size; i++)
        {
            T* row = _inverseHessian + (i * size);
            for (int j = 0; j < size; j++)
                row[j] += mask & (inverse * ((stretch * (s[i] * s[j])) - ((s[i] * hy[j]) + (hy[i] * s[j]))));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void TimesInverseHessian(T* vector, T* product)
    {
        for (int i = 0; i < _size; i++)
            product[i] = Lanes.Dot(_inverseHessian + (i * _size), vector, _size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T RootsExceed(T* coefficients, double radius) =>
        LanePolynomial<T>.RootsExceed(coefficients, _order.P, radius, _work)
        & LanePolynomial<T>.RootsExceed(coefficients + _order.P, _order.Q, radius, _work);
}
