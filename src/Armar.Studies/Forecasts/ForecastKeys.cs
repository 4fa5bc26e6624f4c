using Armar.Studies.Core;

namespace Armar.Studies.Forecasts;

/// <summary>
/// Where the interval of a figure that needs several forecasts comes from, if the method gives no draws.
/// </summary>
internal enum FigureIntervals
{
    /// <summary>Paths that are made from the past errors.</summary>
    Paths,

    /// <summary>
    /// The farthest forecast's interval, times the ratio of the figure's past errors to that forecast's.
    /// </summary>
    Ratios,
}

/// <summary>The options that say what is read off a forecast's paths, and what they are compared with.</summary>
internal static class ForecastKeys
{
    public static SettingKey<string[]?> Probability { get; } =
        Key.List(
            "probability",
            "'A>5,B:year_on_year<=2'",
            "Write these events' probabilities at each date to probabilities.csv. The figure is the level unless named"
        ) with
        {
            ChangesUnits = false,
        };

    public static SettingKey<int?> Paths { get; } =
        Key.OptionalInt(
            "paths",
            (1, 100_000),
            "Write this many joint paths of the targets' levels to paths.parquet"
        ) with
        {
            ChangesUnits = false,
        };

    /// <summary>It names a folder, so it is never stored: the round that it holds is.</summary>
    public static SettingKey<string?> Since { get; } =
        Key.Path(
            "since",
            "RUN",
            "An earlier forecast's folder: write what has moved each forecast since to changes.csv"
        );

    public static SettingKey<FigureIntervals> Rule { get; } =
        Key.Choice(
            "figure-intervals",
            FigureIntervals.Paths,
            "How a figure that needs several forecasts gets its interval from past errors: ratios is as in Armar 0.2, "
                + "and comes with --auto-version 1 or 2"
        ) with
        {
            ChangesUnits = false,
            Former = SettingTable.Spell(FigureIntervals.Ratios),
            Since = 3,
        };
}
