using Armar.Studies.Core;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Results;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Forecasts;

/// <summary>
/// Forecasts of the future: a backtest's last origin, with enough origins before it to give the intervals.
/// </summary>
internal sealed class ForecastStudy : OriginStudy
{
    public const string Kind = "forecast";

    private readonly IReadOnlyList<string> _groups;
    private readonly WantedFigures _wanted;
    private readonly ChangeUnits? _changes;
    private UnitPlan? _plan;

    public ForecastStudy(
        SettingTable settings,
        Panel panel,
        IReadOnlyList<string> groups,
        IReadOnlyList<IForecastMethod>? ownMethods = null,
        StoredRound? earlierRound = null
    )
    {
        settings = ScenarioFiles.Embed(settings, panel);
        Design = new LiveDesign(settings, panel, ownMethods, quotesGrowth: true);
        _groups = groups;
        Units = new OriginUnits(Design);
        _wanted = new WantedFigures(Design);
        Definition = Declaration.Define(
            settings,
            [.. Design.Settled, .. _wanted.Settled],
            panel,
            groups,
            Design.HasJointMethod
        );
        if ((earlierRound ?? new RoundReader(settings, Design, Definition).Read()) is { } round)
        {
            _changes = new ChangeUnits(Design, Definition.Reopen(Keys), round);
            Definition = Definition.Since(round.ToByteString());
        }
    }

    public static IReadOnlyList<SettingKey> Keys { get; } =
    [
        DesignKeys.Target,
        DesignKeys.Horizons with
        {
            Help = "Periods ahead (monthly: 1 to 12).",
        },
        DesignKeys.Methods with
        {
            Help = "Any of a backtest's methods, grids and combinations (auto).",
        },
        .. LiveDesign.Keys,
        ScenarioKeys.Known,
        ScenarioKeys.Assume,
        ScenarioKeys.Stored,
        DesignKeys.Levels,
        DesignKeys.Quantiles,
        ForecastKeys.Probability,
        ForecastKeys.Paths,
        DesignKeys.Intervals,
        ForecastKeys.Rule,
        DesignKeys.Bounds,
        DesignKeys.ErrorWindow,
        DesignKeys.TrainingRows,
        .. DesignKeys.OfMethods,
    ];

    public override LiveDesign Design { get; }

    public OriginUnits Units { get; }

    public static StudyKind Declaration { get; } =
        new(
            Kind,
            "forecast",
            "Forecast from the latest data, with intervals, in the series' own units.",
            Keys,
            (settings, panel, groups) => new ForecastStudy(settings, panel, groups)
        )
        {
            Examples = ["armar forecast us-macro.csv --target CPIAUCSL"],
            Usual =
            [
                DesignKeys.Target,
                DesignKeys.Horizons,
                DesignKeys.Methods,
                DesignKeys.Level,
                DesignKeys.Transform,
            ],
            NextCommand = "backtest",
            FileKeys = [ScenarioKeys.Files, ForecastKeys.Since],
            CreateSince = (settings, panel, groups, round) => new ForecastStudy(settings, panel, groups, null, round),
        };

    public override string Title => $"Forecast of {Figures.Some(Design.TargetNames, 3)}";

    public override StudyDefinition Definition { get; }

    public override IEnumerable<(string Label, string Value)> Description => DesignDescription.Of(Design);

    public override IEnumerable<string> Files => ForecastSummary.Files;

    public override IEnumerable<SettingKey> RoundKeys =>
        [
            DesignKeys.FirstOrigin,
            DesignKeys.Origin,
            DesignKeys.RecentOnly,
            DesignKeys.ErrorWindow,
            ScenarioKeys.Assume,
            ScenarioKeys.Stored,
        ];

    public override UnitPlan Plan() => _plan ??= Units.Plan.FollowedBy(_changes?.Names ?? []);

    public override InformationSet? InformationAt(string unit) => Units.InformationAt(unit);

    public override UnitContents Unpack(byte[] result) => OriginUnits.Unpack(result);

    protected override byte[] Compute(string unit, EarlierForecasts? earlier) =>
        _changes?.Has(unit) == true ? _changes.Compute(unit) : Units.Compute(unit, earlier);

    public override ISummary StartSummary() =>
        new ForecastSummary(
            Design,
            _wanted,
            _groups,
            new SeriesGlossary(Design, Definition.Descriptions),
            Units.Plan.Count,
            _changes?.Earlier
        );
}
