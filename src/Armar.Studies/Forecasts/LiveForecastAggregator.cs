using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>Gathers the forecasts of the future, and the past ones that give their intervals.</summary>
internal sealed class LiveForecastAggregator(LiveDesign design, WantedFigures wanted)
{
    private readonly Dictionary<int, PastForecasts> _past = [];
    private readonly List<(int Origin, StoredForecast Forecast)> _latest = [];

    /// <summary>The baseline's, of the methods asked for, by target, horizon and method.</summary>
    public List<LiveForecast> LiveForecasts { get; } = [];

    /// <summary>The same for each scenario in turn, failed ones included.</summary>
    public List<LiveForecast> UnderScenarios { get; } = [];

    /// <summary>Those of every method, at the latest origin.</summary>
    public List<FailedFit> Failures { get; } = [];

    /// <summary>Those at the origins before it.</summary>
    public List<FailedFit> WarmUpFailures { get; } = [];

    public void Add(OriginResult stored)
    {
        _latest.AddRange(stored.Forecasts.Concat(stored.UnderScenarios).Select(forecast => (stored.Origin, forecast)));
        Failures.AddRange(FailedAmong(stored.Forecasts, stored.Origin));
        WarmUpFailures.AddRange(FailedAmong(stored.WarmUp, stored.Origin));
        foreach (StoredForecast forecast in stored.WarmUp.Concat(stored.Forecasts))
        {
            if (!_past.TryGetValue(forecast.Target, out PastForecasts? past))
                _past[forecast.Target] = past = new PastForecasts(design, forecast.Target);
            past.Add(stored.Origin, forecast);
        }
    }

    public void Finish()
    {
        foreach (PastForecasts past in _past.Values)
            past.Settle(design.Levels);

        var outlooks = _latest
            .Where(made => IsAsked(made.Forecast))
            .GroupBy(made => KeyOf(made.Forecast))
            .ToDictionary(alike => alike.Key, alike => OutlookOf([.. alike]));
        var cases =
            from made in _latest
            let forecast = made.Forecast
            where design.AskedHorizons.Contains(forecast.Horizon)
            group forecast by (forecast.Scenario, forecast.Target, forecast.Horizon) into alike
            orderby alike.Key.Scenario, Array.IndexOf(design.Targets, alike.Key.Target), alike.Key.Horizon
            select alike.OrderBy(forecast => forecast.Method).ToArray();
        foreach (StoredForecast[] byMethod in cases)
        {
            foreach (StoredForecast forecast in byMethod.Where(IsAsked))
            {
                var live = new LiveForecast(design, _past[forecast.Target], outlooks[KeyOf(forecast)], forecast);
                if (live.IsBaseline)
                    live.SettleTerms(byMethod);
                (live.IsBaseline ? LiveForecasts : UnderScenarios).Add(live);
            }
        }
    }

    private static (int Scenario, int Target, int Method) KeyOf(StoredForecast forecast) =>
        (forecast.Scenario, forecast.Target, forecast.Method);

    private Outlook OutlookOf((int Origin, StoredForecast Forecast)[] made) =>
        new(design, wanted, _past[made[0].Forecast.Target], made[0].Origin, [.. made.Select(one => one.Forecast)]);

    private IEnumerable<FailedFit> FailedAmong(IEnumerable<StoredForecast> forecasts, int origin) =>
        forecasts.Where(forecast => forecast.Failure.Length > 0).Select(failed => FailedFit.Of(design, origin, failed));

    private bool IsAsked(StoredForecast forecast) => design.Asked.Contains(design.Methods[forecast.Method]);
}
