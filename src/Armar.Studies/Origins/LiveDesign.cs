using Armar.Studies.Core;
using Armar.Studies.Methods.Users;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>
/// The settings of a study that fits at the latest origin. They are a backtest's, so that both give the same numbers
/// there.
/// </summary>
internal static class LiveDesign
{
    private const string ShortWindowAdvice = "Try a shorter --window or a larger --max-gap.";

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
        DesignKeys.Outliers,
        DesignKeys.FirstOrigin with
        {
            Help = "Choose codes, and the default window, as a backtest from this date would.",
        },
    ];

    public static ForecastDesign Read(
        SettingTable settings,
        Panel panel,
        IReadOnlyList<IForecastMethod>? ownMethods = null,
        bool quotesGrowth = false
    ) =>
        panel.Releases.Count > 0
            ? throw new InputException(
                "The data is a folder of releases, which only a backtest or a nowcast can use. "
                    + "Name the latest release's file."
            )
            : new ForecastDesign(settings, panel, live: true, ownMethods) { QuotesGrowth = quotesGrowth };

    /// <summary>Names the targets that are not fitted at the data's last row.</summary>
    public static IEnumerable<Warning> Warnings(ForecastDesign design, IEnumerable<int> fitted)
    {
        ILookup<bool, int> targets = design.Targets.ToLookup(fitted.ToHashSet().Contains);
        IEnumerable<Mention> early =
            from j in targets[true]
            let origin = Origin(design, j)
            where origin < design.Timeline.Length - 1
            where origin < design.LastOrigin || design.Series[j].LastObserved <= design.LastOrigin
            select new Mention($"{design.Series[j].Name} in {design.Timeline.Label(origin)}", design.Series[j].Name);
        IEnumerable<string> leftOut = targets[true].Any() ? targets[false].Select(j => design.Series[j].Name) : [];
        return
        [
            .. Warning.About(WarningCode.EarlyOrigin, early, names =>
                $"The origin is the latest value of a target that ends before the data do: {names}."
            ),
            .. Warning.About(WarningCode.TargetLeftOut, leftOut, names =>
                design.SkipsOldTargets
                    ? $"Left out for want of a full, recent window: {names}."
                    : $"Left out for want of a full window of {design.Window} periods: {names}. {ShortWindowAdvice}"
            ),
        ];
    }

    public static string NothingFitted(ForecastDesign design) =>
        $"No target has a full window of {design.Window} periods up to its latest value. {ShortWindowAdvice}";

    public static int Origin(ForecastDesign design, int target) =>
        Schedule.Latest(design.Series[target], design.LastOrigin);
}
