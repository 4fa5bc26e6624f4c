using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Keys;

namespace Armar.Studies.Backtests;

/// <summary>A backtest's options, in the order of its help.</summary>
internal static class BacktestKeys
{
    public static IReadOnlyList<SettingKey> All { get; } =
    [
        DesignKeys.Target,
        DesignKeys.Horizons,
        DesignKeys.Window,
        DesignKeys.Expanding,
        DesignKeys.FirstOrigin,
        DesignKeys.LastOrigin,
        DesignKeys.OriginStep,
        DesignKeys.Methods,
        DesignKeys.Benchmark,
        DesignKeys.Transform,
        DesignKeys.TransformVersion,
        DesignKeys.Form,
        DesignKeys.Exclude,
        DesignKeys.Aggregate,
        DesignKeys.MaxGap,
        DesignKeys.Seasonal,
        DesignKeys.SeasonalVersion,
        DesignKeys.Outliers,
        DesignKeys.Levels,
        DesignKeys.Quantiles,
        DesignKeys.Intervals,
        DesignKeys.Bounds,
        DesignKeys.ErrorWindow,
        DesignKeys.WarmUp,
        DesignKeys.PublicationLag,
        ScenarioKeys.Known,
        DesignKeys.Outcomes,
        DesignKeys.TrainingRows,
        .. DesignKeys.OfMethods,
        .. EvaluationKeys.All,
    ];
}
