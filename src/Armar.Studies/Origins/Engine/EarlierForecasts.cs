using Armar.Numerics.Arma;
using Armar.Numerics.Seasonality;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Origins.Engine;

/// <summary>A unit's result, whichever kind of study stored it.</summary>
/// <param name="Forecasts">Each with its target, its date and its method's number.</param>
/// <param name="Windows">With their filters, if the study reports any.</param>
internal sealed record UnitContents(
    IEnumerable<(int Target, int Date, int Method, StoredForecast Forecast)> Forecasts,
    IReadOnlyList<StoredWindow> Windows
);

/// <summary>What earlier runs hold of one unit, with series and methods numbered as in this study.</summary>
internal sealed class EarlierForecasts(Design design)
{
    private readonly OrderedDictionary<(int Target, int Date, Method Method), StoredForecast> _forecasts = [];

    /// <summary>The windows of a run that reports the same filters, which then need no fitting to be listed.</summary>
    public IReadOnlyList<StoredWindow> Windows { get; private set; } = [];

    /// <summary>Null for an empty head start.</summary>
    public static EarlierForecasts? Parse(Design design, byte[] headStart)
    {
        if (headStart.Length == 0)
            return null;
        OriginHeadStart stored = OriginHeadStart.Parser.ParseFrom(headStart);
        var earlier = new EarlierForecasts(design) { Windows = stored.Windows };
        foreach (ReusedForecast one in stored.Forecasts)
            earlier._forecasts[(one.Target, one.Date, design.Methods[one.Method])] = one.Forecast;
        return earlier;
    }

    public StoredForecast? Find(int target, int date, Method method) =>
        _forecasts.GetValueOrDefault((target, date, method));

    /// <summary>Takes what a run has of the unit, if its origin saw the same there.</summary>
    /// <param name="shared">The run, and the methods that it has too.</param>
    /// <param name="unit">Its name in both studies.</param>
    /// <param name="seen">What its origin sees in this study.</param>
    public void Add(SharedMethods shared, string unit, InformationSet seen)
    {
        if (
            shared.Earlier.InformationAt(unit) is not { } seenThere
            || seen.Match(seenThere, shared.IsSameData) is not { } numbers
            || shared.Run.ResultOf(unit) is not { } result
        )
        {
            return;
        }

        ILookup<int, Method> methods = shared.TrackedIn(result);
        Dictionary<int, Wanted> wanted = seen.Wanted.ToDictionary(one => one.Target);
        HashSet<int> inFullThere = [.. seenThere.Wanted.Where(one => one.InFull).Select(one => one.Target)];
        UnitContents contents = shared.Earlier.Unpack(result);
        foreach ((int there, int date, int index, StoredForecast forecast) in contents.Forecasts)
        {
            if (!wanted.TryGetValue(numbers[there], out Wanted? here) || !here.Dates.Contains(date))
                continue;
            var fit = new Fit("", forecast.Failure);
            if (here.InFull != inFullThere.Contains(there) || fit.IsStale(shared.Run.Redo) || fit.WasStopped)
                continue;
            Renumber(forecast, numbers);
            foreach (Method method in methods[index].Where(method => !NeedsItsModel(method, here)))
                _forecasts.TryAdd((here.Target, date, method), forecast);
        }

        if (Windows.Count == 0 && ReportedFilters(shared.Earlier.Design).SequenceEqual(ReportedFilters(design)))
            Windows = [.. contents.Windows.Select(window => FiltersOf(window, numbers))];
    }

    public HeadStart ToHeadStart()
    {
        if (_forecasts.Count == 0)
            return new HeadStart([], 0, []);
        Dictionary<Method, int> places = design.Methods.Index().ToDictionary(one => one.Item, one => one.Index);
        var stored = new OriginHeadStart { Windows = { Windows } };
        foreach (((int target, int date, Method method), StoredForecast forecast) in _forecasts)
        {
            stored.Forecasts.Add(
                new ReusedForecast
                {
                    Target = target,
                    Date = date,
                    Method = places[method],
                    Forecast = forecast,
                }
            );
        }

        IEnumerable<string> methods = _forecasts.Keys.Select(key => key.Method.Name).Distinct();
        return new HeadStart(stored.ToByteArray(), _forecasts.Count, methods);
    }

    private static void Renumber(StoredForecast forecast, Dictionary<int, int> numbers)
    {
        for (int k = 0; k < forecast.Selected.Count; k++)
            forecast.Selected[k] = Here(forecast.Selected[k]);
        foreach (StoredTerm term in forecast.Terms)
            term.Series = Here(term.Series);
        foreach (StoredImportance importance in forecast.Importances)
            importance.Series = Here(importance.Series);

        // Negative numbers stand for the target's own lags and for factors.
        int Here(int series) => series < 0 ? series : numbers[series];
    }

    private static StoredWindow FiltersOf(StoredWindow window, Dictionary<int, int> numbers)
    {
        foreach (StoredFilter filter in window.Filters)
            filter.Series = numbers[filter.Series];
        return new StoredWindow { Length = window.Length, Filters = { window.Filters } };
    }

    private static IEnumerable<(int, bool, SeasonalRules, ArmaOptions?)> ReportedFilters(Design design) =>
        design
            .Samples.Where(sample => sample.Filter is not null)
            .Select(sample => (sample.Window, sample.Expanding, sample.Adjustment, sample.Filter))
            .Distinct();

    /// <summary>A stored forecast cannot be made again under a scenario.</summary>
    private bool NeedsItsModel(Method method, Wanted wanted) =>
        wanted.InFull && method.Forecaster.IsJoint && design.Scenarios.Count > 0;
}
