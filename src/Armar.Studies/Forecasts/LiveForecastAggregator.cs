using Armar.Studies.Core;
using Armar.Studies.Origins;
using Armar.Studies.Runs;

namespace Armar.Studies.Forecasts;

/// <summary>Gathers the forecasts of the future, and the past ones that give their intervals.</summary>
internal sealed class LiveForecastAggregator(ForecastDesign design) : IAggregator
{
    private readonly Dictionary<int, PastForecasts> _past = [];
    private readonly List<(int Origin, StoredForecast Forecast)> _latest = [];

    public string Name => "forecasts";

    /// <summary>Those of the methods asked for, by target, horizon and method.</summary>
    public List<LiveForecast> LiveForecasts { get; } = [];

    public void Add(byte[] result)
    {
        OriginResult stored = OriginResult.Parser.ParseFrom(result);
        _latest.AddRange(stored.Forecasts.Select(forecast => (stored.Origin, forecast)));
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

        foreach (
            var alike in _latest
                .Where(made => design.AskedHorizons.Contains(made.Forecast.Horizon))
                .GroupBy(made => (made.Origin, made.Forecast.Target, made.Forecast.Horizon), made => made.Forecast)
                .OrderBy(alike => Array.IndexOf(design.Targets, alike.Key.Target))
        )
        {
            foreach (
                StoredForecast forecast in alike.Where(forecast =>
                    design.Asked.Contains(design.Methods[forecast.Method])
                )
            )
            {
                LiveForecasts.Add(new LiveForecast(design, _past[alike.Key.Target], alike.Key.Origin, forecast));
                LiveForecasts[^1].SettleTerms([.. alike]);
            }
        }
    }
}
