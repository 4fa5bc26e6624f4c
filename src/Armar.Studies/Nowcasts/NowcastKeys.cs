using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Keys;

namespace Armar.Studies.Nowcasts;

/// <summary>A nowcast's options, in the order of its help.</summary>
internal static class NowcastKeys
{
    public static SettingKey<int[]?> AsOf { get; } =
        Key.Ints(
            "as-of",
            (-36, 36),
            "Score past nowcasts, made this many months after the period's last month: 0 is in that month",
            "nowcast from today's data"
        ) with
        {
            Hint = "-2,-1,0,1",
        };

    public static SettingKey<string?> FirstDate { get; } =
        Key.Text(
            "first-date",
            "DATE",
            "The first period that is scored: a date that is nowcast, and not an origin",
            "the earliest with a long enough window"
        );

    public static SettingKey<string?> LastDate { get; } =
        Key.Text("last-date", "DATE", "The last period that is scored", "the latest with an outcome");

    /// <summary>It names files, so it is never stored: the earlier levels are, with the data.</summary>
    public static SettingKey Since { get; } =
        new(
            "since",
            "RUN|FILE",
            "An earlier nowcast's folder, or an earlier release of each data file: write what has moved the nowcast "
                + "since to news.csv (the month before, by the releases or the publication lags).",
            KeyShape.Repeated
        );

    public static SettingKey<bool> DatedByLatest { get; } =
        Key.Switch("dated-by-latest", "Date the data by its latest value, even in a column that runs ahead") with
        {
            Former = "true",
            Since = 3,
        };

    /// <summary>Those that mean nothing without an as-of.</summary>
    public static IReadOnlyList<SettingKey> OfScoring { get; } =
    [FirstDate, LastDate, DesignKeys.WarmUp, DesignKeys.Outcomes, .. EvaluationKeys.All];

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        DesignKeys.Target with
        {
            Help = "The series to nowcast.",
        },
        AsOf,
        DesignKeys.PublicationLag with
        {
            Help =
                "Months from a period's last month until its value is published, for all series or for some; a "
                + "backtest counts periods (what the ragged edge shows).",
        },
        DatedByLatest,
        DesignKeys.Methods with
        {
            Help = "Any of a backtest's methods, grids and combinations, or your own (auto).",
        },
        DesignKeys.Aggregate,
        DesignKeys.Window with
        {
            Help = "The most periods of the target in a window (quarterly: 160).",
        },
        DesignKeys.Expanding,
        DesignKeys.Transform with
        {
            Help = "Transform codes 1 to 7, over the files' own; unit-root tests choose for a series that has none.",
        },
        DesignKeys.TransformVersion,
        DesignKeys.Exclude,
        DesignKeys.MaxGap,
        DesignKeys.Seasonal,
        DesignKeys.SeasonalVersion,
        DesignKeys.Outliers,
        DesignKeys.Levels,
        DesignKeys.Intervals,
        DesignKeys.Bounds,
        DesignKeys.ErrorWindow with
        {
            Help = "How many periods' errors the intervals and weights rest on (quarterly: 80).",
        },
        .. OfScoring,
        .. DesignKeys.OfMethods.Select(key => key == Auto.VersionKey ? NowcastAuto.VersionKey : key),
    ];
}
