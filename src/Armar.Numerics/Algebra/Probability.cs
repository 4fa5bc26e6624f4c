using System.Globalization;
using MathNet.Numerics.Distributions;

namespace Armar.Numerics.Algebra;

/// <summary>
/// Tail probabilities for tables. Math.NET calls the platform's logarithm, whose last bit varies by
/// machine, so they are rounded to ten significant digits.
/// </summary>
internal static class Probability
{
    public static double StudentBelow(double statistic, int freedom) => Rounded(StudentT.CDF(0, 1, freedom, statistic));

    public static double NormalQuantile(double probability) => Rounded(Normal.InvCDF(0, 1, probability));

    public static double ChiSquaredAbove(double statistic, int freedom) =>
        Rounded(MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(freedom / 2.0, statistic / 2));

    public static double Rounded(double value) =>
        double.Parse(value.ToString("G10", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
