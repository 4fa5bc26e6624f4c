using Armar.Numerics.Arma;
using Armar.Numerics.Lasso;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Runs;

namespace Armar.Studies.Origins;

/// <summary>
/// The settings of a study that fits on the latest window. Whatever is left null takes the same default as on the
/// command line.
/// </summary>
public abstract record LatestOriginOptions
{
    /// <summary>The series to forecast, or just <c>all</c>.</summary>
    public required IReadOnlyList<string> Targets { get; init; }

    /// <summary>Periods ahead.</summary>
    public IReadOnlyList<int>? Horizons { get; init; }

    /// <summary>The date to forecast from, in place of each target's latest value.</summary>
    public string? Origin { get; init; }

    /// <summary>Whether the targets that end more than a window before the latest does are left out.</summary>
    public bool RecentOnly { get; init; }

    /// <summary>Periods in the rolling window, or in the shortest expanding one.</summary>
    public int? Window { get; init; }

    /// <summary>Whether every window starts at the first period.</summary>
    public bool Expanding { get; init; }

    /// <summary>Codes and the default window are chosen as in a backtest from this date.</summary>
    public string? FirstOrigin { get; init; }

    /// <summary>What is forecast for a target that is differenced.</summary>
    public TargetForm TargetForm { get; init; }

    /// <summary>Transform codes by series, over the panel's own.</summary>
    public IReadOnlyDictionary<string, int>? Transforms { get; init; }

    /// <summary>Whether unit-root tests choose the codes that <see cref="Transforms"/> does not give.</summary>
    public bool AutoTransform { get; init; }

    /// <summary>Series that are not predictors.</summary>
    public IReadOnlyList<string>? Exclude { get; init; }

    /// <summary>How the series of a joined panel that are finer than the target are used.</summary>
    public Aggregation? Aggregate { get; init; }

    /// <summary>The same by series, over <see cref="Aggregate"/>.</summary>
    public IReadOnlyDictionary<string, Aggregation>? Aggregations { get; init; }

    /// <summary>The most missing periods in a row that are filled.</summary>
    public int? MaxGap { get; init; }

    /// <summary>Whether seasonal patterns are removed within each window, and the target's put back.</summary>
    public bool Seasonal { get; init; }

    /// <summary>Dates or ranges that no fit or interval learns from, such as <c>2020-03..2020-09</c>.</summary>
    public IReadOnlyList<string>? Outliers { get; init; }

    /// <summary>The coverage of the intervals, in percent.</summary>
    public int? Level { get; init; }

    /// <summary>How many of the target's latest values are regressors.</summary>
    public int? YLags { get; init; }

    /// <summary>How the predictors' ARMA filters are chosen.</summary>
    public ArmaOptions? Filter { get; init; }

    /// <summary>How the LASSO's penalty is chosen.</summary>
    public LassoOptions? Lasso { get; init; }

    /// <summary>Groups by series, for the tables.</summary>
    public IReadOnlyDictionary<string, string>? Groups { get; init; }

    /// <summary>
    /// Any option by its study key, such as <c>["max-factors"] = 8</c>, with a value as a study file would give it. It
    /// wins over a property.
    /// </summary>
    public IReadOnlyDictionary<string, object>? Keys { get; init; }

    /// <summary>The folder, the threads and the progress reports.</summary>
    public ExecutionOptions Execution { get; init; } = new();

    private protected (SettingKey, object?)[] SharedValues() =>
        [
            (DesignKeys.Target, Targets),
            (DesignKeys.Horizons, Horizons),
            (DesignKeys.Window, Window),
            (DesignKeys.Expanding, Expanding),
            (DesignKeys.FirstOrigin, FirstOrigin),
            (DesignKeys.Form, TargetForm),
            (DesignKeys.Transform, DesignKeys.Codes(Transforms, AutoTransform)),
            (DesignKeys.Exclude, Exclude),
            (DesignKeys.Aggregate, DesignKeys.Rules(Aggregate, Aggregations)),
            (DesignKeys.MaxGap, MaxGap),
            (DesignKeys.Seasonal, Seasonal),
            (DesignKeys.Outliers, Outliers),
            (DesignKeys.Level, Level),
            (MethodKeys.YLags, YLags),
            .. FilterKeys.Values(Filter),
            .. LassoKeys.Values(Lasso),
            (DesignKeys.Origin, Origin),
            (DesignKeys.RecentOnly, RecentOnly),
        ];
}
