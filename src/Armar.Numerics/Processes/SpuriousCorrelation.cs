using Armar.Numerics.Algebra;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Armar.Numerics.Processes;

/// <summary>
/// The approximate distribution of the sample correlation r of two independent Gaussian AR(1) series:
/// Proposition 1 of Tonini, Chiaromonte and Giovannelli, with the shape k = T²/ξ of its proof.
/// Under it, r/√(1 − r²) is a multiple of Student's t with 2k degrees of freedom.
/// </summary>
public sealed class SpuriousCorrelation
{
    private readonly double _freedom;
    private readonly double _scale;

    /// <summary>The distribution for series of this length and these autoregressive coefficients.</summary>
    /// <exception cref="ArgumentException">The approximation does not exist: see <see cref="IsDefined"/>.</exception>
    public SpuriousCorrelation(int periods, double firstPhi, double secondPhi)
    {
        if (!IsDefined(periods, firstPhi, secondPhi))
        {
            throw new ArgumentException(
                "The coefficients must lie between -1 and 1, and the series be long enough for their persistence."
            );
        }
        double product = firstPhi * secondPhi;
        double terms = Terms(periods, product);
        double xi = 2 * terms;
        double power = 1;
        for (int lag = 1; lag < terms && power > 0; lag++)
        {
            power *= secondPhi * secondPhi;
            xi += 4 * (terms - lag) * power;
        }

        _freedom = 2 * terms * terms / xi;
        _scale = Math.Sqrt(terms * (1 - product) / (1 + product));
    }

    /// <summary>Whether both series are stationary, and their persistence leaves a degree of freedom.</summary>
    public static bool IsDefined(int periods, double firstPhi, double secondPhi) =>
        Math.Abs(firstPhi) < 1 && Math.Abs(secondPhi) < 1 && Terms(periods, firstPhi * secondPhi) >= 1;

    /// <summary>The density at a correlation; zero at ±1 and beyond.</summary>
    public double Density(double correlation)
    {
        double rest = 1 - (correlation * correlation);
        return rest <= 0
            ? 0
            : StudentT.PDF(0, 1, _freedom, _scale * correlation / Math.Sqrt(rest)) * _scale / (rest * Math.Sqrt(rest));
    }

    /// <summary>The probability of a correlation at least this far from zero, to ten significant digits.</summary>
    public double TailProbability(double correlation)
    {
        double square = correlation * correlation;
        double weight = _freedom * (1 - square);
        return square >= 1 ? 0
            : double.IsNaN(square) ? double.NaN
            : Probability.Rounded(
                SpecialFunctions.BetaRegularized(_freedom / 2, 0.5, weight / (weight + (_scale * _scale * square)))
            );
    }

    private static double Terms(int periods, double product) =>
        Math.Round(periods - 1.0 - ((1 + product) / (1 - product)));
}
