using Armar.Numerics.Lasso;
using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Origins.Engine;

/// <summary>A forecast as a journal holds it.</summary>
internal static class ForecastFormat
{
    /// <summary>
    /// Its predictors must be numbered as the panel's series. Terms and draws are kept only for forecasts of the future.
    /// </summary>
    public static StoredForecast Store(MethodForecast forecast, bool withTerms)
    {
        if (forecast.Failure is { } failure)
            return new StoredForecast { Failure = failure };

        var stored = new StoredForecast
        {
            Value = forecast.Value,
            Fallback = forecast.Fallback,
            ChoseLastPoint = forecast.Fit is { ChoseLastPoint: true },
            PathEndedEarly = forecast.Fit is { End: not PathEnd.Complete },
        };
        List<int> selected = [.. forecast.Selected];
        foreach (Term term in forecast.Terms)
        {
            selected.Add(term.Predictor);
            if (withTerms)
            {
                stored.Terms.Add(
                    new StoredTerm
                    {
                        Series = term.Predictor,
                        Lag = term.Lag,
                        Coefficient = term.Coefficient,
                        Contribution = term.Contribution,
                    }
                );
            }
        }

        selected.Sort();
        for (int k = 0; k < selected.Count; k++)
        {
            if (k == 0 || selected[k] != selected[k - 1])
                stored.Selected.Add(selected[k]);
        }
        foreach ((int series, double share) in forecast.Importances)
            stored.Importances.Add(new StoredImportance { Series = series, Share = (float)share });
        if (withTerms)
            stored.Draws.AddRange(forecast.Distribution?.Draws ?? []);
        foreach ((int series, double mean, double baseline, double share) in forecast.Departures)
        {
            stored.Departures.Add(
                new StoredDeparture
                {
                    Series = series,
                    Mean = mean,
                    Baseline = baseline,
                    Share = share,
                }
            );
        }
        if (forecast.Interval is { } interval)
            (stored.Lower, stored.Upper) = interval;
        if (forecast.Distribution is var (probabilities, quantiles))
        {
            stored.Quantiles.AddRange(quantiles);
            stored.Probabilities.AddRange(probabilities == Distribution.Grid ? [] : probabilities);
        }
        return stored;
    }

    public static Distribution? DistributionOf(StoredForecast stored) =>
        stored.Quantiles.Count == 0
            ? null
            : new Distribution(
                stored.Probabilities.Count == 0 ? Distribution.Grid : [.. stored.Probabilities],
                [.. stored.Quantiles]
            );

    /// <summary>As much of a stored forecast as a combination needs of its members.</summary>
    public static MethodForecast Load(StoredForecast stored) =>
        stored.Failure.Length > 0
            ? MethodForecast.Failed(stored.Failure)
            : new MethodForecast(
                stored.Value,
                [.. stored.Terms.Select(term => new Term(term.Series, term.Lag, term.Coefficient, term.Contribution))]
            )
            {
                Selected = stored.Selected,
                Importances = [.. stored.Importances.Select(one => (one.Series, (double)one.Share))],
                Interval = stored.HasLower ? (stored.Lower, stored.Upper) : null,
                Distribution = DistributionOf(stored),
            };
}
