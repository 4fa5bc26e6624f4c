using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>Gathers the forecasts of the future, and the past ones that give their intervals.</summary>
internal sealed class LiveForecastAggregator(LiveDesign design)
{
    private readonly Dictionary<int, PastForecasts> _past = [];
    private readonly List<(int Origin, StoredForecast Forecast)> _latest = [];

    /// <summary>Those of the methods asked for, by target, horizon and method.</summary>
    public List<LiveForecast> LiveForecasts { get; } = [];

    /// <summary>Those of every method, at the latest origin.</summary>
    public List<FailedFit> Failures { get; } = [];

    /// <summary>Those at the origins before it.</summary>
    public List<FailedFit> WarmUpFailures { get; } = [];

    public void Add(OriginResult stored)
    {
        _latest.AddRange(stored.Forecasts.Select(forecast => (stored.Origin, forecast)));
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
            past.Settle([.. design.Levels.Union(LiveForecast.InnerLevels)]);

        var cases =
            from made in _latest
            where design.AskedHorizons.Contains(made.Forecast.Horizon)
            group made.Forecast by (made.Origin, made.Forecast.Target, made.Forecast.Horizon) into alike
            orderby Array.IndexOf(design.Targets, alike.Key.Target)
            select (alike.Key.Origin, ByMethod: alike.ToArray());
        foreach ((int origin, StoredForecast[] byMethod) in cases)
        {
            foreach (StoredForecast forecast in byMethod.Where(IsAsked))
            {
                var live = new LiveForecast(design, _past[forecast.Target], origin, forecast);
                live.SettleTerms(byMethod);
                LiveForecasts.Add(live);
            }
        }
    }

    private IEnumerable<FailedFit> FailedAmong(IEnumerable<StoredForecast> forecasts, int origin) =>
        forecasts.Where(forecast => forecast.Failure.Length > 0).Select(failed => FailedFit.Of(design, origin, failed));

    private bool IsAsked(StoredForecast forecast) => design.Asked.Contains(design.Methods[forecast.Method]);
}
