using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Runs;

namespace Armar.Studies.Forecasts;

/// <summary>What a forecast shows to people: the answer, the tables that it prints, and its report.</summary>
internal sealed class ForecastPage
{
    private const int MostFans = 24;
    private const int MostScenarioFans = 6;

    private readonly LiveDesign _design;
    private readonly EventProbability[] _probabilities;
    private readonly LiveForecast[][] _paths;
    private readonly ScenarioPath[] _scenarios;
    private readonly ForecastExhibits _baseline;
    private readonly Exhibit[] _ofScenarios;
    private readonly Exhibit[] _ofEvents;

    /// <param name="design">The study.</param>
    /// <param name="forecasts">The baseline's, and then each scenario's.</param>
    /// <param name="probabilities">Those of the events that were asked about.</param>
    /// <param name="changes">Null unless the forecast is compared with an earlier round.</param>
    public ForecastPage(
        LiveDesign design,
        LiveForecast[] forecasts,
        EventProbability[] probabilities,
        ChangesPage? changes
    )
    {
        _design = design;
        Changes = changes;
        _probabilities = probabilities;
        LiveForecast[] baseline = Array.FindAll(forecasts, live => live.IsBaseline);
        _paths = [.. baseline.GroupBy(live => live.Outlook, (_, path) => path.ToArray())];
        _scenarios = ScenarioPath.Of(forecasts);
        _baseline = new ForecastExhibits(design, baseline);
        var scenarios = new ScenarioExhibits(design, _scenarios);
        _ofScenarios = [.. scenarios.Comparisons().Append(scenarios.Departures()).Where(table => table.Rows.Count > 0)];
        _ofEvents = probabilities.Length > 0 ? [EventProbability.Table(design, probabilities)] : [];
        Outlook[] outlooks = [.. forecasts.Select(live => live.Outlook).Distinct()];
        Committee = CommitteeTable.Of(design, outlooks, changes?.Earlier) is { } table ? [table] : [];
    }

    /// <summary>The committee's table, if the forecasts fill one.</summary>
    public Exhibit[] Committee { get; }

    private ChangesPage? Changes { get; }

    /// <summary>
    /// A summary shows the first: any changes, else the committee's table for several targets, and for one its every
    /// date.
    /// </summary>
    public Exhibit[] Exhibits =>
        _design.Targets.Length > 1
            ? [.. Changes?.Exhibits ?? [], .. Committee, .. _ofScenarios, .. _baseline.All, .. _ofEvents]
            : [.. Changes?.Exhibits ?? [], .. _ofScenarios, .. _baseline.All, .. Committee, .. _ofEvents];

    /// <summary>What was asked about comes before the baseline.</summary>
    public Page Build(SeriesGlossary glossary, Section importances)
    {
        var charts = new FanCharts(_design);
        IEnumerable<LineChart> ofScenarios = _scenarios
            .GroupBy(path => path.Baseline[0].Outlook)
            .OrderBy(alike => alike.Any(path => path.Outlook.IsAssumed))
            .Take(MostScenarioFans)
            .SelectMany(alike => charts.Of(alike.ToArray()));
        Section[] sections =
        [
            Changes?.Section(glossary) ?? new("Changes", []),
            new("Outlook", Committee) { IsFolded = _design.Targets.Length > MostFans },
            new("Scenarios", [.. ofScenarios, .. _ofScenarios]),
            new("Probabilities", _ofEvents),
            new("Fan charts", [.. _paths.Take(MostFans).SelectMany(charts.Of)]),
            new("Tables", _baseline.All),
            importances,
            glossary.Section(_baseline.NamedSeries),
        ];
        string[] answer =
        [
            .. Changes?.Paragraphs() ?? [],
            .. new ScenarioAnswer(_design, _scenarios).Paragraphs(),
            .. EventProbability.Paragraphs(_design, _probabilities),
            .. new ForecastAnswer(_design).Paragraphs(_paths),
        ];
        return new Page(answer, sections)
        {
            Subtitle = glossary.Subtitle,
            Command = RunReport.OnData($"forecast study.toml --data FILE{(Changes is null ? "" : " --since RUN")}"),
        };
    }
}
