using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

/// <summary>A backtest as a study.</summary>
internal sealed class BacktestStudy : OriginStudy
{
    public const string Kind = "backtest";

    private readonly EvaluationRules _rules;
    private readonly double[] _probabilities;
    private readonly Dictionary<string, string> _descriptions;

    /// <summary>The groups are in the order of the panel's series, empty for a series that has none.</summary>
    public BacktestStudy(
        SettingTable settings,
        Panel panel,
        IReadOnlyList<string> groups,
        IReadOnlyList<IForecastMethod>? ownMethods = null
    )
    {
        Design = new BacktestDesign(settings, panel, ownMethods);
        Groups = groups;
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
        _probabilities = settings.Read(DesignKeys.Quantiles) ?? [];
        Definition = Declaration.Define(settings, [.. Design.Settled, .. _rules.Settled], panel, groups);
    }

    public override ForecastDesign Design { get; }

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

    public override string Title => $"Backtest of {Figures.Some(Design.TargetNames, 3)}";

    public override StudyDefinition Definition { get; }

    public override IEnumerable<(string Label, string Value)> Description =>
        DesignDescription.Of(Design).Concat(_rules.Description);

    public override IEnumerable<string> Files => BacktestSummary.Files;

    public override IEnumerable<SettingKey> ScopeKeys => [DesignKeys.LastOrigin, DesignKeys.OriginStep];

    public override IEnumerable<SettingKey> RoundKeys =>
        [DesignKeys.FirstOrigin, DesignKeys.WarmUp, DesignKeys.ErrorWindow, DesignKeys.Outcomes];

    public override UnitPlan Plan() => Units.Plan;

    public override InformationSet? InformationAt(string unit) => Units.InformationAt(unit);

    public override UnitContents Unpack(byte[] result) => OriginUnits.Unpack(result);

    protected override byte[] Compute(string unit, EarlierForecasts? earlier) => Units.Compute(unit, earlier);

    public override ISummary StartSummary() => StartSummary(BacktestSummary.UsualBudget);

    /// <param name="budget">How many bytes the fold holds before it uses the disk.</param>
    public BacktestSummary StartSummary(long budget) =>
        new(Design, Groups, _rules, _probabilities, Units.Plan.Count, budget) { Descriptions = _descriptions };
}
