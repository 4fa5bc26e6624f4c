using Armar.Studies.Core;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Designs;

/// <summary>
/// The settings of a study that fits at the latest origin. They are a backtest's, so that both give the same numbers
/// there.
/// </summary>
internal sealed class LiveDesign : ForecastDesign
{
    private const string ShortWindowAdvice = "Try a shorter --window or a larger --max-gap.";

    /// <summary>The origins of each target that ends before the first origin, which no other target need share.</summary>
    private readonly Dictionary<int, (int First, int Last)> _oldTargets = [];
    private readonly bool _hasOldTargets;

    /// <param name="table">The settings.</param>
    /// <param name="panel">The data.</param>
    /// <param name="userMethods">A C# program's methods.</param>
    /// <param name="quotesGrowth">Whether the forecasts are quoted as growth on a year or a quarter before.</param>
    public LiveDesign(
        SettingTable table,
        Panel panel,
        IReadOnlyList<IForecastMethod>? userMethods = null,
        bool quotesGrowth = false
    )
        : base(table, WithoutReleases(panel), new MethodList(table, [Auto.Kind], userMethods ?? []), isScored: false)
    {
        int asked = ReadDate(DesignKeys.Origin, isLast: true) ?? End;
        int[] latest = Array.ConvertAll(Targets, target => Provisional(target).Linear.LatestBy(asked));
        LastOrigin = latest.Max();
        RequireWindow(table.Has(DesignKeys.Origin) ? DesignKeys.Origin : DesignKeys.Target, LastOrigin);
        RequireWindow(DesignKeys.FirstOrigin, GivenFirstOrigin ?? LastOrigin);
        FirstOrigin = latest.Where(row => row >= Math.Max(Earliest, LastOrigin - Window + 1)).Min();
        foreach ((int target, int row) in Targets.Zip(latest))
        {
            int earliest = Math.Max(Earliest, StartOf(target, Provisional(target).Transform) + Window - 1);
            if (row >= earliest && row < FirstOrigin)
                _oldTargets[target] = ((int)Math.Max(earliest, row - WarmUp), row);
        }
        _hasOldTargets = _oldTargets.Count > 0;
        if (SkipsOldTargets)
            _oldTargets.Clear();
        Scenarios = new ScenarioReader(table, panel, LastOrigin, AskedHorizons[^1]).Read(Choices);
        Complete();
        Horizons = quotesGrowth ? [.. AskedHorizons.Union(BaseHorizons()).Order()] : AskedHorizons;
    }

    /// <summary>The keys of every such study, but for its horizons, level and methods.</summary>
    public static IReadOnlyList<SettingKey> Keys { get; } =
    [
        DesignKeys.Origin,
        DesignKeys.RecentOnly,
        DesignKeys.Window,
        DesignKeys.Expanding,
        DesignKeys.Transform,
        DesignKeys.Form,
        DesignKeys.Exclude,
        DesignKeys.Aggregate,
        DesignKeys.MaxGap,
        DesignKeys.Seasonal,
        DesignKeys.SeasonalVersion,
        DesignKeys.Outliers,
        DesignKeys.FirstOrigin with
        {
            Help = "Choose codes, and the default window, as a backtest from this date would.",
        },
    ];

    public override bool IsLive => true;

    public override IReadOnlyList<ForecastScenario> Scenarios { get; }

    /// <summary>Those asked for, and any shorter ones that their growth rates are measured from.</summary>
    public override int[] Horizons { get; }

    public override string AdviceForMoreErrors => "A shorter --window leaves more.";

    /// <summary>The key on old targets is stored only where there are some, so that other studies keep their ids.</summary>
    public override IEnumerable<Setting> Settled =>
        [
            .. base.Settled,
            DesignKeys.Origin.Is(Timeline.Label(LastOrigin)),
            new Setting(ScenarioKeys.Stored, Table[ScenarioKeys.Stored]),
            _hasOldTargets ? DesignKeys.RecentOnly.Is(SkipsOldTargets) : DesignKeys.RecentOnly.Omitted,
        ];

    public bool SkipsOldTargets => _hasOldTargets && Table.Read(DesignKeys.RecentOnly);

    /// <summary>The row that a target's future is forecast from: that of its latest value.</summary>
    public int LatestOrigin(int target) => Series[target].Latest.Linear.LatestBy(LastOrigin);

    public override (int First, int Last) OriginsOf(int target) =>
        _oldTargets.TryGetValue(target, out (int First, int Last) span) ? span : base.OriginsOf(target);

    public override bool IsShown(int target, int origin) =>
        origin == LatestOrigin(target) && (origin >= FirstOrigin || _oldTargets.ContainsKey(target));

    /// <summary>Names the targets that are not fitted at the data's last row.</summary>
    public IEnumerable<Warning> Warnings(IEnumerable<int> fitted)
    {
        IEnumerable<Mention> early =
            from j in Targets.Intersect(fitted)
            let origin = LatestOrigin(j)
            where origin < Timeline.Length - 1
            where origin < LastOrigin || Series[j].Latest.Levels.Last <= LastOrigin
            select new Mention($"{Series[j].Name} in {Timeline.Label(origin)}", Series[j].Name);
        return Warning.About(WarningCode.EarlyOrigin, early, names =>
            $"The origin is the latest value of a target that ends before the data do: {names}."
        );
    }

    public string NothingFitted =>
        $"No target has a full window of {Window} periods up to its latest value. {ShortWindowAdvice}";

    protected override void CheckData()
    {
        base.CheckData();
        foreach (int target in Targets)
            Series[target].Latest.CheckLatest(Timeline, LastOrigin);
    }

    private static Panel WithoutReleases(Panel panel) =>
        panel.ReleaseOrigins.Length == 0
            ? panel
            : throw new InputException(
                "The data is a folder of releases, which only a backtest or a nowcast can use. "
                    + "Name the latest release's file."
            );

    private IEnumerable<int> BaseHorizons()
    {
        if (!Targets.Any(target => Series[target].Transform.Code is 5 or 6))
            return [];
        int[] steps = Timeline.Frequency switch
        {
            Frequency.Undated => [],
            Frequency.Quarterly => [1, 4],
            _ => [Timeline.PeriodsPerYear],
        };
        return AskedHorizons.SelectMany(_ => steps, (horizon, step) => horizon - step).Where(horizon => horizon > 0);
    }
}
