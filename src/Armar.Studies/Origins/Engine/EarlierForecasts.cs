using Armar.Numerics.Arma;
using Armar.Numerics.Seasonality;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Runs;

namespace Armar.Studies.Origins.Engine;

/// <summary>An earlier run of the same design.</summary>
/// <param name="Study">Its study.</param>
/// <param name="Indices">Its number for each method that it shares with this study.</param>
/// <param name="ResultOf">Its result for a unit, or null.</param>
/// <param name="Redo">Which of its forecasts are not to be taken.</param>
internal sealed record EarlierRun(
    OriginStudy Study,
    IReadOnlyDictionary<Method, int> Indices,
    Func<string, byte[]?> ResultOf,
    Redo Redo
);

/// <summary>A unit's result, whichever kind of study stored it.</summary>
/// <param name="Forecasts">Each with its target, its date and its method's number.</param>
/// <param name="Windows">With their filters, if the study reports any.</param>
internal sealed record UnitContents(
    IEnumerable<(int Target, int Date, int Method, StoredForecast Forecast)> Forecasts,
    IReadOnlyList<StoredWindow> Windows
);

/// <summary>What earlier runs hold of one unit.</summary>
internal sealed class EarlierForecasts
{
    private readonly Dictionary<(int Target, int Date, Method Method), StoredForecast> _forecasts = [];

    public EarlierForecasts(Design design, IEnumerable<EarlierRun> runs, string unit)
    {
        foreach (EarlierRun run in runs.Where(run => !Methods.IsSupersetOf(run.Indices.Keys)))
        {
            if (run.ResultOf(unit) is not { } bytes)
                continue;
            UnitContents contents = run.Study.Unpack(bytes);
            HashSet<string> untracked =
            [
                .. run.Study.UntrackedCode,
                .. LateCode.In(run.Study, bytes).Select(late => late.Kind),
            ];
            ILookup<int, Method> methods = run
                .Indices.Where(pair => !untracked.Contains(pair.Key.Kind.Name))
                .ToLookup(pair => pair.Value, pair => pair.Key);
            foreach ((int target, int date, int index, StoredForecast forecast) in contents.Forecasts)
            {
                foreach (Method method in methods[index])
                {
                    var fit = new Fit(method.Name, forecast.Failure);
                    if (fit.IsStale(run.Redo) || fit.WasStopped)
                        continue;
                    _forecasts[(target, date, method)] = forecast;
                    Methods.Add(method);
                }
            }
            if (ReportedFilters(run.Study.Design).SequenceEqual(ReportedFilters(design)))
                Windows = contents.Windows;
        }
    }

    /// <summary>Those that it has some forecast of.</summary>
    public HashSet<Method> Methods { get; } = [];

    /// <summary>The windows of a run that reports the same filters, which then need no fitting to be listed.</summary>
    public IReadOnlyList<StoredWindow> Windows { get; } = [];

    public StoredForecast? Find(int target, int date, Method method) =>
        _forecasts.GetValueOrDefault((target, date, method));

    private static IEnumerable<(int, bool, SeasonalRules, ArmaOptions?)> ReportedFilters(Design design) =>
        design
            .Samples.Where(sample => sample.Filter is not null)
            .Select(sample => (sample.Window, sample.Expanding, sample.Adjustment, sample.Filter))
            .Distinct();
}
