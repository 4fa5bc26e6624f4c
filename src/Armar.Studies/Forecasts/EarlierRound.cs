using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Results;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Forecasts;

/// <summary>The round that a forecast is compared with, in terms of today's series and dates.</summary>
internal sealed class EarlierRound
{
    private readonly StoredRound _stored;
    private readonly LiveDesign _design;
    private readonly Dictionary<(string Target, string Method, string Scenario, string Date), StoredFigure> _figures;

    /// <exception cref="InputException">It is damaged.</exception>
    public EarlierRound(StoredRound stored, LiveDesign design)
    {
        _stored = stored;
        _design = design;
        var definition = new StudyDefinition(ForecastStudy.Kind, stored.Settings, stored.Data);
        Span = new SettingTable(definition.Settings());
        Panel = PanelFormat.Load(definition).Panel;
        Origin = design.Timeline.Find(Span.Read(DesignKeys.Origin) ?? "") ?? throw PanelFormat.Damaged();
        _figures = stored.Forecasts.DistinctBy(KeyOf).ToDictionary(KeyOf);
        Scenarios = [.. stored.Forecasts.Select(figure => figure.Scenario).Distinct()];
    }

    /// <summary>The keys that say where a round's forecasts began, and how far they reached.</summary>
    public static string[] SpanKeys { get; } =
    [DesignKeys.Origin, DesignKeys.Horizons, DesignKeys.FirstOrigin, DesignKeys.Window];

    public SettingTable Span { get; }

    public Panel Panel { get; }

    /// <summary>Its origin's row in today's data.</summary>
    public int Origin { get; }

    public string InWords =>
        Origin < _design.LastOrigin ? $"the round from {_design.Timeline.Label(Origin)}" : "the earlier round";

    public IReadOnlyList<StoredFigure> Forecasts => _stored.Forecasts;

    /// <summary>The names of those that it has forecasts under, the baseline among them.</summary>
    public string[] Scenarios { get; }

    public IReadOnlyList<string> OtherSettings => _stored.OtherSettings;

    /// <summary>Its forecast of a date; null if it has none. A new scenario is compared with its baseline.</summary>
    public StoredFigure? Find(int target, int method, string scenario, int row) =>
        _figures.GetValueOrDefault(
            (
                _design.Series[target].Name,
                _design.Methods[method].Name,
                Scenarios.Contains(scenario) ? scenario : ForecastScenario.Baseline,
                _design.Timeline.Label(row)
            )
        );

    /// <summary>The same series in its data; null if that has none at today's frequency.</summary>
    public Series? Find(Series today) =>
        Panel.FindSeries(today.Name) is { } then && then.Timeline.Cadence == today.Timeline.Cadence ? then : null;

    /// <summary>
    /// A target's levels as it had them: observed, and then its baseline up to the first date that it left out. All are
    /// in the path's past, so that figures can be read off them. Null if it did not forecast the next date.
    /// </summary>
    public ForecastPaths? Baseline(int target, int method)
    {
        if (Find(_design.Panel.Series[target])?.LevelsOn(_design.Timeline) is not { } observed)
            return null;
        int latest = observed.LatestBy(Origin);
        List<double> levels = [.. Enumerable.Range(0, latest + 1).Select(row => observed[row])];
        while (Find(target, method, ForecastScenario.Baseline, levels.Count) is { Level: not double.NaN } next)
            levels.Add(next.Level);
        if (levels.Count == latest + 1)
            return null;

        TargetDefinition definition = _design.Definition(target);
        var series = new CodedSeries(_design.Series[target].Name, Observations.Of([.. levels]), definition.Transform);
        return new ForecastPaths(series, definition, levels.Count - 1, count: 1, forecasts: _ => null)
        {
            MaxGap = _design.MaxGap,
            Limits = _ => LevelRange.Any,
        };
    }

    /// <summary>What it assumed in a scenario, of the series that today's data has.</summary>
    public Assumption[] Assumptions(string scenario) =>
        [
            .. from one in _stored.Assumptions
            where one.Scenario == scenario
            let series = NameComparer.IndexOf([.. _design.Panel.Names], one.Series)
            where series >= 0 && one.Step is > 0 and <= ScenarioReader.MostStepsAhead
            orderby series, one.Step
            select new Assumption(series, Origin + one.Step, one.Value, (AssumptionKind)one.Kind),
        ];

    /// <summary>
    /// The same for the dates that are still to come. Those of --assume hold at every horizon of today's.
    /// </summary>
    public Assumption[] AssumptionsToday(string scenario)
    {
        IEnumerable<Assumption> all = Assumptions(scenario);
        if (scenario == ForecastScenario.Assumed && all.GroupBy(one => one.Series).All(IsHeld))
        {
            all =
                from one in all.DistinctBy(one => one.Series)
                from row in Enumerable.Range(_design.LastOrigin + 1, _design.AskedHorizons[^1])
                select one with
                {
                    Row = row,
                };
        }
        return [.. all.Where(one => one.Row > _design.LastPublished(one.Series))];

        static bool IsHeld(IEnumerable<Assumption> ofSeries) => ofSeries.DistinctBy(one => one.Value).Count() == 1;
    }

    private static (string, string, string, string) KeyOf(StoredFigure figure) =>
        (figure.Target, figure.Method, figure.Scenario, figure.Date);
}
