using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>Exponential smoothing, in the form with the least AICc, as in Hyndman and Khandakar (2008).</summary>
internal sealed record EtsModel : LikelihoodModel
{
    /// <summary>A form is tried only on this many more values than it has parameters.</summary>
    private const int SpareValues = 5;

    /// <summary>In the order of <see cref="EtsParameter"/>.</summary>
    private static readonly Bounds[] AllBounds =
    [
        new(0.0001, 0.9999),
        Bounds.None,
        new(0.0001, 0.9999),
        Bounds.None,
        new(0.8, 0.98),
        new(0.0001, 0.9999),
    ];

    public static EtsFit Choose<T>(double[] values, int season)
        where T : unmanaged, IComparableLanes<T>
    {
        bool isPositive = Array.TrueForAll(values, value => value > 0);
        double leastAicc = double.PositiveInfinity;
        (EtsLikelihood<T> Likelihood, double[] Point, int Count)? best = null;
        for (EtsSeason kind = EtsSeason.None; kind <= LastSeason(season, isPositive); kind++)
        {
            var start = new EtsStart(values, season, kind);
            for (EtsTrend trend = EtsTrend.None; trend <= EtsTrend.Damped; trend++)
            {
                // Relative errors start from the fit of additive ones, which is seldom far off.
                double[]? fitted = null;
                foreach (bool isRelative in (ReadOnlySpan<bool>)[false, true])
                {
                    // Additive errors with a multiplicative season have forecasts of infinite variance.
                    if (isRelative ? !isPositive : kind == EtsSeason.Multiplicative)
                        continue;
                    var form = new EtsForm(isRelative, trend, kind);
                    EtsParameter[] parameters = form.Parameters;
                    int count = parameters.Length + start.Pattern.Length - 1;
                    if (values.Length < count + SpareValues)
                        continue;

                    var likelihood = new EtsLikelihood<T>(values, form, start);
                    double[] point = fitted is null ? FirstPoint(parameters, start) : [.. fitted];
                    Bounds[] bounds = Array.ConvertAll(parameters, parameter => AllBounds[(int)parameter]);
                    double aicc = likelihood.Aicc(GaussNewton<T>.Fit(likelihood, bounds, point), count);
                    fitted = point;
                    if (aicc < leastAicc)
                        (leastAicc, best) = (aicc, (likelihood, point, count));
                }
            }
        }

        // The simplest form always fits, since its level stays among the values.
        return best!.Value.Likelihood.FitAt(best.Value.Point, best.Value.Count);
    }

    protected override void Forecast<T>(double[] values, int season, Span<double> points, Span<double> spreads) =>
        Choose<T>(values, season).Forecast(points, spreads);

    private static EtsSeason LastSeason(int season, bool isPositive)
    {
        if (season == 1)
            return EtsSeason.None;
        return isPositive ? EtsSeason.Multiplicative : EtsSeason.Additive;
    }

    private static double[] FirstPoint(EtsParameter[] parameters, EtsStart start)
    {
        double[] all = [0.3, 0, 0.05, start.Slope, 0.97, 0.05];
        return Array.ConvertAll(parameters, parameter => all[(int)parameter]);
    }
}
