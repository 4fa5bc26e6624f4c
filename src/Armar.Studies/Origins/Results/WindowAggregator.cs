using Armar.Studies.Core;

namespace Armar.Studies.Origins.Results;

internal enum Treatment
{
    Filled,
    Incomplete,
    Constant,
}

/// <summary>How many origins, from a first to a last, treated a series in one way.</summary>
internal readonly record struct TreatmentSpan(int Origins, int First, int Last);

/// <summary>Gathers what happened to the predictors in each window: gaps filled and series left out.</summary>
internal sealed class WindowAggregator
{
    private int _origin = -1;

    public SortedDictionary<(Treatment Treatment, int Series), TreatmentSpan> Treatments { get; } = [];

    /// <summary>By target, method and reason, the origins at which the method fell back on a simpler one.</summary>
    public OrderedDictionary<(int Target, int Method, string Reason), TreatmentSpan> Fallbacks { get; } = [];

    public void Add(byte[] result) => Add(OriginResult.Parser.ParseFrom(result));

    public void Add(OriginResult stored)
    {
        _origin = stored.Origin;
        foreach (StoredForecast forecast in stored.Forecasts.Where(forecast => forecast.Fallback.Length > 0))
            Count(Fallbacks, (forecast.Target, forecast.Method, forecast.Fallback));
        foreach (StoredWindow window in stored.Windows)
        {
            Count(Treatment.Filled, window.Filled);
            Count(Treatment.Incomplete, window.Incomplete);
            Count(Treatment.Constant, window.Constant);
        }
    }

    private void Count(Treatment treatment, IEnumerable<int> series)
    {
        foreach (int j in series)
            Count(Treatments, (treatment, j));
    }

    private void Count<TKey>(IDictionary<TKey, TreatmentSpan> spans, TKey key)
    {
        if (!spans.TryGetValue(key, out TreatmentSpan span))
            spans[key] = new TreatmentSpan(1, _origin, _origin);
        else if (span.Last != _origin)
            spans[key] = span with { Origins = span.Origins + 1, Last = _origin };
    }
}
