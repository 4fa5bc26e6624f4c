using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>Runs one form of exponential smoothing through one series.</summary>
internal sealed unsafe class EtsLikelihood<T>(double[] values, EtsForm form, EtsStart start)
    : GaussianLikelihood<T>(values.Length)
    where T : unmanaged, IComparableLanes<T>
{
    private readonly EtsParameter[] _parameters = form.Parameters;
    private readonly T[] _pattern = new T[start.Pattern.Length];
    private T _alpha;
    private T _beta;
    private T _gamma;
    private T _phi;
    private T _level;
    private T _slope;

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
    public EtsFit FitAt(ReadOnlySpan<double> point, int parameterCount)
    {
        using var scratch = Scratch.Open();
        T* parameters = scratch.Lanes<T>(point.Length);
        for (int i = 0; i < point.Length; i++)
            parameters[i] = T.All(point[i]);
        Deviance(parameters, scratch.Lanes<T>(1), stride: 0);

        double[] pattern = new double[_pattern.Length];
        for (int ahead = 0; ahead < pattern.Length; ahead++)
            pattern[ahead] = T.Largest(_pattern[(values.Length + ahead) % pattern.Length]);
        return new EtsFit(form, pattern)
        {
            Alpha = T.Largest(_alpha),
            Beta = T.Largest(_beta),
            Gamma = T.Largest(_gamma),
            Phi = T.Largest(_phi),
            Level = T.Largest(_level),
            Slope = T.Largest(_slope),
            Variance = T.Largest(Variance) * values.Length / (values.Length - parameterCount),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Begin(T* parameters)
    {
        T* all = stackalloc T[(int)EtsParameter.GammaShare + 1];
        all[(int)EtsParameter.Phi] = T.All(1);
        for (int i = 0; i < _parameters.Length; i++)
            all[(int)_parameters[i]] = parameters[i];

        _alpha = all[(int)EtsParameter.Alpha];
        _beta = all[(int)EtsParameter.BetaShare] * _alpha;
        _gamma = all[(int)EtsParameter.GammaShare] * (T.All(1) - _alpha);
        _phi = all[(int)EtsParameter.Phi];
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
        (bool isRelative, _, EtsSeason season) = form;
        (T alpha, T beta, T gamma, T phi) = (_alpha, _beta, _gamma, _phi);
        (T level, T slope, T sum) = (_level, _slope, squares);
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
            sum += error * error;
            errors[(nint)t * stride] = error;
        }

        (_level, _slope, squares) = (level, slope, sum);
        return T.IfAbove(lowest, default, product, T.All(double.NaN));
    }
}
