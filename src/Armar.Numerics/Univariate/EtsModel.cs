using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>Exponential smoothing, in the form with the least AICc, as in Hyndman and Khandakar (2008).</summary>
internal sealed record EtsModel : LikelihoodModel
{
    /// <summary>A form is tried only on this many more values than it has parameters.</summary>
    private const int SpareValues = 5;

    /// <summary>
    /// From a season this long, errors may be correlated. Otherwise the level follows each hour's error, which is best
    /// for the next hour and poor for the next day.
    /// </summary>
    private const int LongSeason = 24;

    /// <summary>The values are as for <see cref="LikelihoodModel.Forecast"/>.</summary>
    public static EtsFit Choose<T>(double[] values, int season)
        where T : unmanaged, IComparableLanes<T>
    {
        bool isPositive = Array.TrueForAll(values, value => value > 0);
        Candidate<T>? best = null;
        for (EtsSeason kind = EtsSeason.None; kind <= LastSeason(season, isPositive); kind++)
        {
            var start = new EtsStart(values, season, kind);
            for (EtsTrend trend = EtsTrend.None; trend <= EtsTrend.Damped; trend++)
            {
                var form = new EtsForm(HasRelativeErrors: false, trend, kind, HasLastingErrors: season >= LongSeason);
                EtsParameter[] parameters = form.Parameters();
                if (values.Length < parameters.Length + start.FreeEffects + SpareValues)
                    continue;

                // Additive errors with a multiplicative season are unstable, and are left out.
                double[] point = Array.ConvertAll(parameters, parameter => FirstValue(parameter, form, start));
                if (kind != EtsSeason.Multiplicative)
                    best = Better(best, Fit<T>(values, form, start, point));

                // Relative errors start from the fit of additive ones, which is seldom far off.
                if (isPositive)
                    best = Better(best, Fit<T>(values, form with { HasRelativeErrors = true }, start, [.. point]));
            }
        }

        // The simplest form is always tried, and cannot fail, since its level stays among the values.
        return best!.Likelihood.FitAt(best.Point);
    }

    protected override void Forecast<T>(double[] values, int season, Span<double> points, Span<double> spreads) =>
        Choose<T>(values, season).Forecast(points, spreads);

    private static Candidate<T> Fit<T>(double[] values, EtsForm form, EtsStart start, double[] point)
        where T : unmanaged, IComparableLanes<T>
    {
        var likelihood = new EtsLikelihood<T>(values, form, start);
        double deviance = GaussNewton<T>.Fit(likelihood, Array.ConvertAll(likelihood.Parameters, BoundsOf), point);
        return new(likelihood, point, likelihood.Aicc(deviance, point.Length + start.FreeEffects));
    }

    private static Candidate<T> Better<T>(Candidate<T>? best, Candidate<T> other)
        where T : unmanaged, IComparableLanes<T> => best is null || other.Aicc < best.Aicc ? other : best;

    private static EtsSeason LastSeason(int season, bool isPositive)
    {
        if (season == 1)
            return EtsSeason.None;
        return isPositive ? EtsSeason.Multiplicative : EtsSeason.Additive;
    }

    private static Bounds BoundsOf(EtsParameter parameter) =>
        parameter switch
        {
            EtsParameter.Level or EtsParameter.Slope => Bounds.None,
            EtsParameter.Phi => new(0.8, 0.98),
            EtsParameter.Rho => new(0, 0.99),
            _ => new(0.0001, 0.9999),
        };

    private static double FirstValue(EtsParameter parameter, EtsForm form, EtsStart start) =>
        parameter switch
        {
            EtsParameter.Alpha => form.HasLastingErrors ? 0.1 : 0.3,
            EtsParameter.BetaShare => 0.01,
            EtsParameter.GammaShare => 0.05,
            EtsParameter.Slope => start.Slope,
            EtsParameter.Phi => 0.97,
            EtsParameter.Rho => 0.5,
            _ => 0,
        };

    private sealed record Candidate<T>(EtsLikelihood<T> Likelihood, double[] Point, double Aicc)
        where T : unmanaged, IComparableLanes<T>;
}
