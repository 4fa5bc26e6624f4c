using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Origins.Keys;

/// <summary>The options of a backtest or a forecast of independent series.</summary>
internal static class IndependentKeys
{
    public static SettingKey<bool> Independent { get; } =
        Key.Switch("independent", "Forecast each key of a long file, or each series of a wide one, by itself");

    public static SettingKey<int?> LastOrigins { get; } =
        Key.OptionalInt(
            "last-origins",
            (1, 100_000),
            "Forecast from each series' last N origins that have all their outcomes",
            "3, without --first-origin"
        );

    public static SettingKey<int[]?> Season { get; } =
        Key.Ints(
            "season",
            (1, 100_000),
            "The periods in a season of independent series, or in each of two",
            "from the dates"
        ) with
        {
            Hint = "12|24,168",
        };

    public static SettingKey<TableFormat> Format { get; } =
        Key.Choice("format", TableFormat.Csv, "How the tables with rows for every series are written") with
        {
            ChangesUnits = false,
        };

    /// <summary>Those that only a study of independent series has.</summary>
    public static IReadOnlyList<SettingKey> Own(bool isLive) =>
        isLive ? [Independent, Season, Format] : [Independent, LastOrigins, Season, Format];

    public static IReadOnlyList<SettingKey> All(bool isLive) =>
        [
            .. Own(isLive),
            DesignKeys.Target,
            DesignKeys.Horizons,
            DesignKeys.Window,
            DesignKeys.Expanding,
            .. isLive
                ? [DesignKeys.Origin]
                : new SettingKey[]
                {
                    DesignKeys.FirstOrigin,
                    DesignKeys.LastOrigin,
                    DesignKeys.OriginStep,
                    DesignKeys.Benchmark,
                },
            DesignKeys.Methods,
            DesignKeys.Transform,
            DesignKeys.Exclude,
            ScenarioKeys.Known,
            // Intervals and quantiles are worked out and scored with the forecasts, and not in the fold.
            DesignKeys.Levels with
            {
                ChangesUnits = true,
            },
            DesignKeys.Quantiles with
            {
                ChangesUnits = true,
            },
            DesignKeys.Bounds with
            {
                ChangesUnits = true,
                Former = null,
            },
            .. DesignKeys.OfMethods.Where(key => key.Former is null),
        ];
}
