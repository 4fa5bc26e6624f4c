using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Backtests;

/// <summary>A backtest as a study.</summary>
internal sealed class BacktestStudy : IOriginStudy
{
    public const string Kind = "backtest";

    private readonly EvaluationRules _rules;
    private readonly Dictionary<string, string> _descriptions;

    /// <summary>The groups are in the order of the panel's series, empty for a series that has none.</summary>
    public BacktestStudy(
        SettingTable settings,
        Panel panel,
        IReadOnlyList<string> groups,
        IReadOnlyList<IForecastMethod>? ownMethods = null
    )
    {
        settings = settings.Fresh();
        (Design, Groups) = (new ForecastDesign(settings, panel, ownMethods: ownMethods), groups);
        Units = new OriginUnits(Design);
        _descriptions = panel
            .Series.Where(series => series.Description.Length > 0)
            .ToDictionary(series => series.Name, series => series.Description);
        (int, int) dates = (
            Design.FirstOrigin + Design.Horizons[0],
            Math.Min(Design.LastOrigin + Design.Horizons[^1], Design.Timeline.Length - 1)
        );
        string[] methods = Array.ConvertAll(Design.Methods, method => method.Name);
        _rules = new EvaluationRules(settings, Design.Timeline, dates, Design.TargetNames, Design.Horizons, methods);
        Definition = new StudyDefinition(
            Kind,
            settings.Resolved,
            PanelFormat.Store(panel, groups).ToByteString(),
            BacktestKeys.All
        )
        {
            Notes = panel.Notes,
            Descriptions = panel.SeriesDescriptions,
        };
    }

    public ForecastDesign Design { get; }

    public IReadOnlyList<string> Groups { get; }

    public OriginUnits Units { get; }

    public static StudyKind Declaration { get; } =
        new(
            Kind,
            "backtest",
            "Forecast from each past origin with each method, and compare the errors.",
            BacktestKeys.All,
            (settings, panel, groups) => new BacktestStudy(settings, panel, groups)
        )
        {
            Examples =
            [
                "armar backtest us-macro.csv --target CPIAUCSL --horizons 1,12",
                "armar backtest us-macro.csv --target UNRATE --methods 'auto,lasso-y(criterion=aic|bic)'",
            ],
            Usual =
            [
                DesignKeys.Target,
                DesignKeys.Horizons,
                DesignKeys.Methods,
                DesignKeys.FirstOrigin,
                DesignKeys.LastOrigin,
                DesignKeys.Window,
                DesignKeys.Transform,
            ],
            NextCommand = "forecast",
        };

    public string Title => $"Backtest of {Figures.Some(Design.TargetNames, 3)}";

    public StudyDefinition Definition { get; }

    public IEnumerable<(string Label, string Value)> Description =>
        DesignDescription.Of(Design).Concat(_rules.Description);

    public IEnumerable<string> Files => BacktestSummary.Files;

    public IUserCode? Code => Design.Code;

    public JsonObject DescribeMethods() => Method.Describe(Design.Methods);

    public IEnumerable<string> UnheededFlags(SettingTable given) => Method.UnheededFlags(Design.Methods, given);

    public UnitPlan Plan() => Units.Plan;

    public byte[] Compute(string unit) => Units.Compute(unit);

    public ISummary StartSummary() =>
        new BacktestSummary(Design, Groups, _rules, Units.Plan.Count) { Descriptions = _descriptions };
}
