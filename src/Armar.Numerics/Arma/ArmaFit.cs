using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>A fitted model x − μ = Σ φᵢ Bⁱ(x − μ) + e + Σ θⱼ Bʲe.</summary>
public sealed class ArmaFit
{
    private readonly double[] _coefficients;
    private readonly double[] _residuals;

    internal ArmaFit(SeriesMoments series, ArmaOrder order, double[] coefficients)
    {
        Order = order;
        Mean = series.Mean;
        _coefficients = coefficients;
        _residuals = new double[series.Length];
        double standardised = Innovations.Filter(series.Values, coefficients, order, _residuals).LogLikelihood;
        LogLikelihood = standardised - (series.Length * PortableMath.Log(series.Scale));
        Kernels.Scale(_residuals, series.Scale);
    }

    /// <summary>The orders chosen.</summary>
    public ArmaOrder Order { get; }

    /// <summary>The sample mean μ.</summary>
    public double Mean { get; }

    /// <summary>The autoregressive coefficients φ.</summary>
    public IReadOnlyList<double> Ar => [.. _coefficients.Take(Order.P).Select(a => -a)];

    /// <summary>The moving-average coefficients θ.</summary>
    public IReadOnlyList<double> Ma => _coefficients[Order.P..];

    /// <summary>The exact Gaussian log-likelihood, in the series' own units. Infinite for a constant.</summary>
    public double LogLikelihood { get; }

    /// <summary>The one-step errors, scaled to a common variance. There is one for every period.</summary>
    public ReadOnlyMemory<double> Residuals => _residuals;

    /// <summary>The exact forecasts of the periods after a series, which is usually the one fitted.</summary>
    internal double[] Forecast(double[] series, int periods)
    {
        double[] centred = Array.ConvertAll(series, value => value - Mean);
        double[] forecasts = new double[periods];
        Innovations.Filter(centred, _coefficients, Order, new double[series.Length], forecasts);
        return Array.ConvertAll(forecasts, forecast => forecast + Mean);
    }
}
