using Armar.Numerics.Arma;
using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Origins;

/// <summary>An earlier run of the same design.</summary>
/// <param name="Design">Its own.</param>
/// <param name="Indices">Its number for each method that it shares with this study.</param>
/// <param name="ResultOf">Its result for a unit, or null.</param>
internal sealed record EarlierRun(
    ForecastDesign Design,
    IReadOnlyDictionary<Method, int> Indices,
    Func<string, byte[]?> ResultOf
);

/// <summary>What earlier runs hold of one unit.</summary>
internal sealed class EarlierForecasts
{
    private readonly HashSet<Method> _methods = [];
    private readonly Dictionary<(int Target, int Horizon, Method Method), StoredForecast> _forecasts = [];

    private readonly Dictionary<MethodForecast, StoredForecast> _loaded = new(ReferenceEqualityComparer.Instance);

    public EarlierForecasts(ForecastDesign design, IEnumerable<EarlierRun> runs, string unit)
    {
        foreach (EarlierRun run in runs.Where(run => !_methods.IsSupersetOf(run.Indices.Keys)))
        {
            if (run.ResultOf(unit) is not { } bytes)
                continue;

            OriginResult result = OriginResult.Parser.ParseFrom(bytes);
            Add(result, run.Indices);
            if (ReportedFilters(run.Design).SequenceEqual(ReportedFilters(design)))
                Windows = result.Windows;
        }
    }

    /// <summary>
    /// The windows of a run that reports the same filters, which then need not be fitted to be listed.
    /// </summary>
    public IReadOnlyList<StoredWindow> Windows { get; } = [];

    public bool Has(Method method) => _methods.Contains(method);

    public MethodForecast Load(int target, int horizon, Method method)
    {
        StoredForecast stored = _forecasts[(target, horizon, method)];
        MethodForecast forecast = ForecastFormat.Load(stored);
        _loaded[forecast] = stored;
        return forecast;
    }

    /// <summary>A copy of all that was stored of a forecast that was loaded; null for any other.</summary>
    public StoredForecast? StoredFormOf(MethodForecast forecast) => _loaded.GetValueOrDefault(forecast)?.Clone();

    private static IEnumerable<(int, bool, bool, ArmaOptions?)> ReportedFilters(ForecastDesign design) =>
        design
            .Samples.Where(sample => sample.Filter is not null)
            .Select(sample => (sample.Window, sample.Expanding, sample.Seasonal, sample.Filter))
            .Distinct();

    private void Add(OriginResult result, IReadOnlyDictionary<Method, int> indices)
    {
        ILookup<int, Method> methods = indices.ToLookup(pair => pair.Value, pair => pair.Key);
        foreach (StoredForecast forecast in result.Forecasts.Concat(result.WarmUp))
        {
            foreach (Method method in methods[forecast.Method])
                _forecasts[(forecast.Target, forecast.Horizon, method)] = forecast;
        }

        _methods.UnionWith(indices.Keys);
    }
}
