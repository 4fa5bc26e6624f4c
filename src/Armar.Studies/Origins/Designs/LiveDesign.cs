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
    /// <summary>A series that ends within this many rows of the origin has a ragged edge. A later one has a future.</summary>
    private const int RaggedRows = 2;

    private const string ShortWindowAdvice = "Try a shorter --window or a larger --max-gap.";

    /// <summary>The origins of each target that ends before the first origin, which no other target need share.</summary>
    private readonly Dictionary<int, (int First, int Last)> _oldTargets = [];
    private readonly bool _hasOldTargets;
    private readonly MethodList _methods;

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
        : this(table, WithoutReleases(panel), new MethodList(table, [Auto.Kind], userMethods ?? []), quotesGrowth, null)
    {
        if (panel.ReleaseOrigins.Length > 0 && ReadDate(DesignKeys.Origin, isLast: true) < End)
        {
            throw table.Error(
                DesignKeys.Origin,
                "the latest release holds revisions from after that date. Name that date's release, or run a backtest."
            );
        }
    }

    private LiveDesign(SettingTable table, Panel panel, MethodList methods, bool quotesGrowth, LiveDesign? original)
        : base(table, panel, methods, isScored: false)
    {
        _methods = methods;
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
        Complete(original);
        Scenarios = new ScenarioReader(table, panel, LastOrigin, AskedHorizons[^1], LastPublished).Read(Choices);
        if (Scenarios.Count > 0 && !HasJointMethod)
        {
            string advice = Array.Exists(Methods, method => method.Name == "auto")
                ? "Add bvar to --methods, or leave out --auto-version."
                : "Add auto or bvar to --methods.";
            throw new InputException($"A scenario needs a method that models the series together. {advice}");
        }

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
        DesignKeys.TransformVersion,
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

    /// <summary>It is not so where the origin was put before some target's latest value.</summary>
    public override bool IsToday(int target, int origin) => IsShown(target, origin) && IsAtEnd;

    public override int Cutoff(int series, int origin, bool isToday) =>
        !isToday || Known.Contains(series) || Publication.Lags[series] > 0
            ? base.Cutoff(series, origin, isToday)
            : Publication.Edge(series, HasFuture(series) ? LastOrigin : LastOrigin + RaggedRows);

    /// <summary>The same methods on other data, which has the same series and dates.</summary>
    /// <exception cref="InputException">The settings do not suit that data.</exception>
    public LiveDesign On(Panel panel, SettingTable settings) =>
        new(settings, WithoutReleases(panel), _methods, false, this);

    /// <summary>
    /// The last row that no scenario may set for a series. One that is known ahead holds a plan, which may be replaced.
    /// </summary>
    public int LastPublished(int series)
    {
        Series finest = Panel.Series[series].Finer ?? Panel.Series[series];
        return !IsAtEnd || Known.Contains(series) || HasFuture(series) || finest.Levels.IsEmpty
            ? LastOrigin
            : Timeline.LastEndedBy(finest.Timeline.Start(finest.Levels.Last)) + 1;
    }

    /// <summary>Names the series whose later values are not used, and those that are known for too few dates.</summary>
    public IEnumerable<Warning> FutureWarnings()
    {
        IEnumerable<int> ignored = Predictors.Except(Known).Where(j => IsAtEnd && HasFuture(j));
        int lastDate = LastOrigin + AskedHorizons[^1];
        IEnumerable<int> missing = Known.Where(j =>
            Series[j].Latest.Levels.Window(LastOrigin + 1, lastDate).Contains(double.NaN)
        );
        return
        [
            .. Warning.About(WarningCode.FutureIgnored, ignored.Select(j => Panel.Names[j]), names =>
                $"The values of {names} after {Timeline.Label(LastOrigin)} are not used. If they are published ahead, "
                + "give them at the target's dates and name the series with --known. If they are "
                + "assumptions, move them to a file for --scenario."
            ),
            .. Warning.About(WarningCode.KnownMissing, missing.Select(j => Panel.Names[j]), names =>
                $"Some values of {names} up to {Timeline.Label(lastDate)} are missing, so those dates are forecast "
                + "without them."
            ),
        ];
    }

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

    private bool IsAtEnd => Array.TrueForAll(Targets, target => Series[target].Latest.Levels.Last <= LastOrigin);

    private bool HasFuture(int series) =>
        Series[series].Latest.Levels.Last > Publication.Edge(series, LastOrigin + RaggedRows);

    /// <summary>The future is forecast from the latest release of each series.</summary>
    private static Panel WithoutReleases(Panel panel) =>
        panel.ReleaseOrigins.Length == 0
            ? panel
            : panel.With(series => series with { Vintages = [], HasNamedDates = false }, panel.Notes);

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
