using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Google.Protobuf;

namespace Armar.Studies.Forecasts;

/// <summary>
/// Forecasts of the future: a backtest's last origin, with enough origins before it to give the intervals.
/// </summary>
internal sealed class ForecastStudy : IOriginStudy
{
    public const string Kind = "forecast";

    private readonly IReadOnlyList<string> _groups;

    public ForecastStudy(
        SettingTable settings,
        Panel panel,
        IReadOnlyList<string> groups,
        IReadOnlyList<IForecastMethod>? ownMethods = null
    )
    {
        settings = settings.Fresh();
        Design = LiveDesign.Read(settings, panel, ownMethods, quotesGrowth: true);
        _groups = groups;
        Units = new OriginUnits(Design);
        Definition = new StudyDefinition(Kind, settings.Resolved, PanelFormat.Store(panel, groups).ToByteString(), Keys)
        {
            Notes = panel.Notes,
            Descriptions = panel.SeriesDescriptions,
        };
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
        DesignKeys.Levels,
        DesignKeys.Intervals,
        DesignKeys.ErrorWindow,
        .. DesignKeys.OfMethods,
    ];

    public ForecastDesign Design { get; }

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
        };

    public string Title => $"Forecast of {Figures.Some(Design.TargetNames, 3)}";

    public StudyDefinition Definition { get; }

    public IEnumerable<(string Label, string Value)> Description => DesignDescription.Of(Design);

    public IEnumerable<string> Files => ForecastSummary.Files;

    public IUserCode? Code => Design.Code;

    public JsonObject DescribeMethods() => Method.Describe(Design.Methods);

    public IEnumerable<string> UnheededFlags(SettingTable given) => Method.UnheededFlags(Design.Methods, given);

    public UnitPlan Plan() => Units.Plan;

    public byte[] Compute(string unit) => Units.Compute(unit);

    public ISummary StartSummary() =>
        new ForecastSummary(Design, _groups, new SeriesGlossary(Design, Definition.Descriptions));
}
