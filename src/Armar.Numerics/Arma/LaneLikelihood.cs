using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>
/// The exact Gaussian likelihood of a(B) x = m(B) e and its gradient, one series per lane.
/// <para>
/// Write x = m(B) w, so that w is a pure autoregression. Its exact quadratic form is
/// Q(w) = |a(B) w|² − |H w|², where the Hankel matrix H[i, t] = a[i + t + 1] corrects the first p terms.
/// The data fix w up to q presample values s: w = w₀ + Σ s[k] Bᵏπ, with π the impulse response of
/// 1/m(B). Integrating s out, and σ² too, leaves
/// </para>
/// <code>deviance = n log S + log |K| − log |M|,  S = min Q(w),  K[j, k] = Q(Bʲπ, Bᵏπ),</code>
/// <para>
/// with M the precision of p values of w. Unlike the Kalman filter this has no division along time,
/// and running the same filters backwards gives the gradient at the cost of one more evaluation.
/// </para>
/// </summary>
internal readonly unsafe ref struct LaneLikelihood<T>
    where T : unmanaged, IComparableLanes<T>
{
    /// <summary>Keeps π from decaying into subnormal numbers, which are slow.</summary>
    private const double ImpulseFloor = 1e-100;

    private readonly int _n;
    private readonly int _p;
    private readonly int _q;
    private readonly int _length;
    private readonly T* _x;
    private readonly T* _impulse;
    private readonly T* _w;
    private readonly T* _pi;
    private readonly T* _e;
    private readonly T* _g;
    private readonly T* _gBar;
    private readonly T* _wBar;
    private readonly T* _piBar;
    private readonly T* _coefficients;
    private readonly T* _gradient;
    private readonly T* _k;
    private readonly T* _edgeW;
    private readonly T* _edgePi;
    private readonly T* _s;
    private readonly T* _taps;
    private readonly T* _totals;
    private readonly T* _gamma;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LaneLikelihood(Scratch scratch, int observations, ArmaOrder order)
    {
        _n = observations;
        _p = order.P;
        _q = order.Q;
        _length = observations + order.Q;
        int padding = Math.Max(_p, _q) + 1;
        int track = _length + padding;
        _x = scratch.Lanes<T>(padding + (7 * track)) + padding;
        _impulse = _x + track;
        _w = _q > 0 ? _impulse + track : _x;
        _pi = _impulse + (2 * track);
        _e = _p > 0 ? _pi + track : _w;
        _g = _p > 0 ? _pi + (2 * track) : _pi;
        _gBar = _pi + (3 * track);
        // Each takes the place of a series that is no longer needed by then, so that more of the work stays in cache.
        _piBar = _pi + (2 * track);
        _wBar = _gBar;
        for (int t = 0; t < _length; t++)
            _impulse[t] = T.All(t == 0 ? 1 : ImpulseFloor);

        _coefficients = scratch.Lanes<T>(_p + _q);
        _gradient = scratch.Lanes<T>(_p + _q);
        _k = scratch.Lanes<T>((_q * _q) + 1);
        _edgeW = scratch.Lanes<T>(_p);
        _edgePi = scratch.Lanes<T>(_p * _q);
        _s = scratch.Lanes<T>(_q + 1);
        _taps = scratch.Lanes<T>((2 * (_p + _q)) + 4);
        _totals = scratch.Lanes<T>(2);
        _gamma = scratch.Lanes<T>(_p);
    }

    /// <summary>Where to evaluate: the coefficients of a(B), then those of m(B).</summary>
    public T* Coefficients => _coefficients;

    /// <summary>The deviance's, where it was last evaluated.</summary>
    public T* Gradient => _gradient;

    private T* Ar => _coefficients;

    private T* Ma => _coefficients + _p;

    private ref T SumOfSquares => ref _totals[0];

    private ref T Determinant => ref _totals[1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetSeries(int lane, ReadOnlySpan<double> series) => Lanes.Scatter(series[.._n], _x + _q, lane);

    /// <summary>Returns the deviance, which is −2 log L − n log(2πe/n), and sets its <see cref="Gradient"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T Evaluate()
    {
        if (_q > 0)
            new LaneRecursion<T>(Ar, _p, Ma, _q).Forward(_x, _w, _e, _impulse, _pi, _g, _length);
        else
            LaneFilters<T>.AddLags(_e, _w, _w - 1, Ar, _p, 1, _length);
        Determinant = T.All(1);
        if (_q > 0)
            IntegratePresample();

        Edge(_w, _edgeW);
        SumOfSquares = LaneFilters<T>.SumOfSquares(_e, _length) - Lanes.Dot(_edgeW, _edgeW, _p);
        Differentiate();
        if (_p > 0)
            DivideByPrecision();

        Logarithms.ApplyToAny(new Span<double>(_totals, 2 * T.Count));
        return (T.All(_n) * _totals[0]) + _totals[1];
    }

    /// <summary>Brings in −log |M|. The score has mean zero, which gives its derivative in autocovariances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DivideByPrecision()
    {
        Determinant /= LanePolynomial<T>.Autocovariances(Ar, _p, _gamma, _p, _taps);
        for (int j = 0; j < _p; j++)
        {
            for (int i = 0; i < _p; i++)
                _gradient[j] += T.All(2 * (i + 1)) * Ar[i] * _gamma[Math.Abs(i - j)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clear(T* values, int count)
    {
        for (int i = 0; i < count; i++)
            values[i] = default;
    }

    /// <summary>edge = H · series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Edge(T* series, T* edge)
    {
        for (int i = 0; i < _p; i++)
            edge[i] = Lanes.Dot(Ar + i, series, _p - i);
    }

    /// <summary>Leaves K⁻¹ in place of K, and moves w and e = a(B) w to the best presample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void IntegratePresample()
    {
        T* slope = _taps;
        Clear(slope, _q + 1);
        Clear(_k, _q + 1);
        LaneFilters<T>.AddLagProducts(_k, _g, _g, slope, _e, _g, _q, _length);
        for (int j = 1; j < _q; j++)
        {
            // Shifting both responses by one period only drops their last product.
            for (int k = j; k < _q; k++)
                _k[(j * _q) + k] = _k[((j - 1) * _q) + k - 1] - (_g[_length - j] * _g[_length - k]);
        }

        Edge(_w, _edgeW);
        for (int k = 0; k < _q; k++)
        {
            Edge(_pi - k, _edgePi + (k * _p));
            slope[k] -= Lanes.Dot(_edgePi + (k * _p), _edgeW, _p);
            for (int j = 0; j <= k; j++)
                _k[(k * _q) + j] = _k[(j * _q) + k] -= Lanes.Dot(_edgePi + (j * _p), _edgePi + (k * _p), _p);
        }

        InvertK();
        for (int k = 0; k < _q; k++)
            _s[k] = -Lanes.Dot(_k + (k * _q), slope, _q);
        LaneFilters<T>.AddLags(_w, _w, _pi, _s, _q, 1, _length);
        if (_p > 0)
            LaneFilters<T>.AddLags(_e, _e, _g, _s, _q, 1, _length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void InvertK()
    {
        for (int k = 0; k < _q; k++)
        {
            T* pivotRow = _k + (k * _q);
            Determinant *= pivotRow[k];
            T inverse = T.All(1) / pivotRow[k];
            pivotRow[k] = T.All(1);
            for (int j = 0; j < _q; j++)
                pivotRow[j] *= inverse;
            for (T* row = _k; row < _k + (_q * _q); row += _q)
            {
                if (row == pivotRow)
                    continue;
                T factor = row[k];
                row[k] = default;
                for (int j = 0; j < _q; j++)
                    row[j] -= factor * pivotRow[j];
            }
        }
    }

    /// <summary>
    /// The gradient of n log S + log |K|, in reverse mode: a name ending in Bar is the derivative
    /// with respect to that quantity. The presample is at its minimum, so it can be held fixed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differentiate()
    {
        T* ofS = _taps;
        T* ofK = _taps + _p + _q + 1;
        if (_q > 0)
            DifferentiateLogK();
        Clear(_taps, 2 * (_p + _q + 1));

        T* wBar = _p > 0 ? _wBar : _e;
        T* piBar = _p > 0 ? _piBar : _gBar;

        // The edge changes the first p periods between the two filters. The recursion applies a short a(F) to the rest.
        int head = _p <= LaneRecursion<T>.NearTerms ? Math.Min(_p, _length) : _length;
        if (_q > 0)
        {
            LaneFilters<T>.AddLagProducts(ofS, _e, _w - 1, ofK, _gBar, _pi - 1, _p, _length);
            LaneFilters<T>.AddLags(piBar, _gBar, _gBar + 1, Ar, _p, -1, head);
            LaneFilters<T>.AddLags(wBar, _e, _e + 1, Ar, _p, -1, head);
        }
        else
        {
            LaneFilters<T>.AddLagProducts(ofS, _e, _w - 1, _p, _length);
        }

        for (int i = 0; i < _p; i++)
        {
            DifferentiateEdge(i, _edgeW[i], _w, wBar, ofS, 0);
            for (int k = 0; k < _q; k++)
            {
                T edgeBar = default;
                for (int j = 0; j < _q; j++)
                    edgeBar += _k[(k * _q) + j] * _edgePi[(j * _p) + i];
                DifferentiateEdge(i, edgeBar, _pi, piBar, ofK, k);
            }
        }

        if (_q > 0)
        {
            ofS[_p] = ofK[_p] = default;
            new LaneRecursion<T>(Ar, _p, Ma, _q).Backward(
                _e + head,
                _wBar + head,
                _gBar + head,
                _piBar + head,
                _length - head
            );
            new LaneRecursion<T>(Ar, 0, Ma, _q).Backward(wBar, _wBar, piBar, _piBar, head);
            LaneFilters<T>.AddLagProducts(ofS + _p, _wBar, _w - 1, ofK + _p, _piBar, _pi - 1, _q, _length);
        }

        T weight = T.All(_n) / SumOfSquares;
        for (int i = 0; i < _p + _q; i++)
            _gradient[i] = T.All(i < _p ? 2 : -2) * ((weight * ofS[i]) + ofK[i]);
    }

    /// <summary>gBar[t] = Σ K⁻¹[j, k] · g[t + j − k], over the j that keep t + j in the sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DifferentiateLogK()
    {
        int span = (2 * _q) - 1;
        Clear(_taps, span);
        for (int j = 0; j < _q; j++)
        {
            for (int k = 0; k < _q; k++)
                _taps[_q - 1 + k - j] += _k[(j * _q) + k];
            int t = _length - 1 - j;
            _gBar[t] = default;
            for (int d = 0; d < span; d++)
                _gBar[t] += _taps[d] * _g[t + _q - 1 - d];
        }

        LaneFilters<T>.SetLags(_gBar, _g + _q - 1, _taps, span, _length - _q);
    }

    /// <summary>Passes the derivative of row i of −H · (series delayed by a shift) back to a and the series.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void DifferentiateEdge(int i, T edgeBar, T* series, T* seriesBar, T* arBar, int shift)
    {
        for (int t = 0; i + t + shift < _p; t++)
        {
            arBar[i + t + shift] -= edgeBar * series[t];
            seriesBar[t] -= edgeBar * Ar[i + t + shift];
        }
    }
}
