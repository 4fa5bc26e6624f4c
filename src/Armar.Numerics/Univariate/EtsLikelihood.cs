using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>Runs one form of exponential smoothing through one series.</summary>
internal sealed unsafe class EtsLikelihood<T>(double[] values, EtsForm form, EtsStart start)
    : GaussianLikelihood<T>(values.Length)
    where T : unmanaged, IComparableLanes<T>
{
    private readonly T[] _pattern = new T[start.Pattern.Length];
    private T _alpha;
    private T _beta;
    private T _gamma;
    private T _phi;
    private T _rho;
    private T _error;
    private T _level;
    private T _slope;

    public EtsParameter[] Parameters { get; } = form.Parameters();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Deviance(T* parameters, T* errors, int stride)
    {
        Begin(parameters);
        T squares = default;
        T logMultiples = default;
        for (int first = 0; first < values.Length; first += LongestProduct)
        {
            int end = Math.Min(first + LongestProduct, values.Length);
            T product = Smooth(first, end, errors, stride, ref squares);
            if (form.HasRelativeErrors)
                logMultiples += T.All(2) * Log(product);
        }

        return Concentrate(squares, logMultiples);
    }

    /// <summary>The weights at a point, and the states that they lead to after the last value.</summary>
    public EtsFit FitAt(ReadOnlySpan<double> point)
    {
        using var scratch = Scratch.Open();
        Deviance(InEveryLane(scratch, point), scratch.Lanes<T>(1), stride: 0);

        double[] pattern = new double[_pattern.Length];
        for (int ahead = 0; ahead < pattern.Length; ahead++)
            pattern[ahead] = T.Largest(_pattern[(values.Length + ahead) % pattern.Length]);
        return new EtsFit(form, pattern)
        {
            Alpha = T.Largest(_alpha),
            Beta = T.Largest(_beta),
            Gamma = T.Largest(_gamma),
            Phi = T.Largest(_phi),
            Rho = T.Largest(_rho),
            Error = T.Largest(_error),
            Level = T.Largest(_level),
            Slope = T.Largest(_slope),
            Variance = T.Largest(Variance) * values.Length / (values.Length - point.Length - start.FreeEffects),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(T* parameters)
    {
        T* all = stackalloc T[(int)EtsParameter.Rho + 1];
        all[(int)EtsParameter.Phi] = T.All(1);
        for (int i = 0; i < Parameters.Length; i++)
            all[(int)Parameters[i]] = parameters[i];

        _alpha = all[(int)EtsParameter.Alpha];
        _beta = all[(int)EtsParameter.BetaShare] * _alpha;
        _gamma = all[(int)EtsParameter.GammaShare] * (T.All(1) - _alpha);
        _phi = all[(int)EtsParameter.Phi];
        _rho = all[(int)EtsParameter.Rho];
        _error = default;
        _level = T.All(start.Level) + (all[(int)EtsParameter.Level] * T.All(start.Unit));
        _slope = all[(int)EtsParameter.Slope] * T.All(start.Unit);
        for (int place = 0; place < _pattern.Length; place++)
            _pattern[place] = T.All(start.Pattern[place]);
    }

    /// <summary>
    /// Smooths a stretch of the series, and returns the product of the errors' scales. That is not a number once a
    /// forecast that scales an error is not positive.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Smooth(int first, int end, T* errors, int stride, ref T squares)
    {
        (bool isRelative, _, EtsSeason season, _) = form;
        (T alpha, T beta, T gamma, T phi, T rho) = (_alpha, _beta, _gamma, _phi, _rho);
        (T level, T slope, T lastError, T sum) = (_level, _slope, _error, squares);
        double[] series = values;
        T[] pattern = _pattern;
        var product = T.All(1);
        var lowest = T.All(1);
        for (int t = first, place = first % pattern.Length; t < end; t++)
        {
            var value = T.All(series[t]);
            T effect = pattern[place];
            slope *= phi;
            level += slope;
            T forecast;
            T surprise;
            if (season == EtsSeason.Multiplicative)
            {
                forecast = level * effect;
                surprise = (value / effect) - level;
            }
            else
            {
                forecast = level + effect;
                surprise = value - effect - level;
            }

            T error = surprise;
            if (isRelative)
            {
                error = (value - forecast) / forecast;
                product *= forecast;
                lowest = T.IfAbove(lowest, forecast, forecast, lowest);
            }

            if (season != EtsSeason.None)
            {
                pattern[place] = effect + (gamma * (season == EtsSeason.Additive ? surprise : effect * error));
                place = place + 1 == pattern.Length ? 0 : place + 1;
            }

            level += alpha * surprise;
            slope += beta * surprise;
            T shock = error - (rho * lastError);
            lastError = error;
            sum += shock * shock;
            errors[(nint)t * stride] = shock;
        }

        (_level, _slope, _error, squares) = (level, slope, lastError, sum);
        return T.IfAbove(lowest, default, product, T.All(double.NaN));
    }
}
