using Armar.Numerics.Arma;
using Armar.Numerics.Evaluation;
using Armar.Numerics.Lasso;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

/// <summary>A backtest's settings. Whatever is left null takes the same default as on the command line.</summary>
public sealed record BacktestOptions
{
    private readonly IntervalRule? _intervals;

    /// <summary>The series to forecast, or just <c>all</c>.</summary>
    public required IReadOnlyList<string> Targets { get; init; }

    /// <summary>Periods ahead.</summary>
    public IReadOnlyList<int>? Horizons { get; init; }

    /// <summary>
    /// Method specs, such as <c>ar</c> or <c>lasso(max-selected=5|10)</c>, and combinations such as
    /// <c>mean:ar+lasso-y</c>. The benchmark <c>ar</c> always runs.
    /// </summary>
    public IReadOnlyList<string>? Methods { get; init; }

    /// <summary>Methods of your own, which run beside those.</summary>
    public IReadOnlyList<CustomMethod> CustomMethods { get; init; } = [];

    /// <summary>Periods in the rolling window, or in the shortest expanding one.</summary>
    public int? Window { get; init; }

    /// <summary>Whether every window starts at the first period.</summary>
    public bool Expanding { get; init; }

    /// <summary>The first date that forecasts are made at, such as <c>2007-01</c>.</summary>
    public string? FirstOrigin { get; init; }

    /// <summary>The last date that forecasts are made at.</summary>
    public string? LastOrigin { get; init; }

    /// <summary>How many of the target's latest values are regressors.</summary>
    public int? YLags { get; init; }

    /// <summary>Lags of each predictor in <c>ardl-lasso</c>.</summary>
    public int? XLags { get; init; }

    /// <summary>Whether the target's lags are kept out of the penalty.</summary>
    public bool UnpenalisedLags { get; init; }

    /// <summary>What is forecast for a target that is differenced.</summary>
    public TargetForm TargetForm { get; init; }

    /// <summary>Transform codes by series, over the panel's own.</summary>
    public IReadOnlyDictionary<string, int>? Transforms { get; init; }

    /// <summary>
    /// Whether unit-root tests on the first window choose the codes that <see cref="Transforms"/> does not give.
    /// </summary>
    public bool AutoTransform { get; init; }

    /// <summary>By series, the periods until a value is published.</summary>
    public IReadOnlyDictionary<string, int>? PublicationLags { get; init; }

    /// <summary>For a panel of releases, the one that forecasts are scored against.</summary>
    public OutcomeRelease? Outcomes { get; init; }

    /// <summary>The coverage of the prediction intervals, in percent.</summary>
    public int? Level { get; init; }

    /// <summary>Further levels, each with its own columns in forecasts.csv and rows in intervals.csv.</summary>
    public IReadOnlyList<int> FurtherLevels { get; init; } = [];

    /// <summary>Whether the intervals follow the target's volatility.</summary>
    public IntervalRule Intervals
    {
        get => _intervals ?? IntervalRule.Seasonal;
        init => _intervals = value;
    }

    /// <summary>How many origins' errors the intervals and weights rest on.</summary>
    public int? ErrorWindow { get; init; }

    /// <summary>
    /// Whether the origins before the first are forecast from too, unscored, so that it has intervals.
    /// </summary>
    public bool WarmUp { get; init; }

    /// <summary>The principal components in <c>diffusion-index</c>.</summary>
    public int? Factors { get; init; }

    /// <summary>Groups by series, for the selection tables.</summary>
    public IReadOnlyDictionary<string, string>? Groups { get; init; }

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

    /// <summary>The probabilities of the quantiles that quantiles.csv is to have.</summary>
    public IReadOnlyList<double> Quantiles { get; init; } = [];

    /// <summary>How the tests score a forecast.</summary>
    public Loss Loss { get; init; }

    /// <summary>Dates forecast that are not scored, such as <c>2020</c> or <c>2020-03..2021-06</c>.</summary>
    public IReadOnlyList<string>? LeaveOut { get; init; }

    /// <summary>How the predictors' ARMA filters are chosen.</summary>
    public ArmaOptions Filter { get; init; } = new();

    /// <summary>How the LASSO's penalty is chosen.</summary>
    public LassoOptions Lasso { get; init; } = new();

    /// <summary>The longest autoregression for the errors of <c>gls-lasso</c>.</summary>
    public int? MaxErrorOrder { get; init; }

    /// <summary>A fixed order for that autoregression instead.</summary>
    public int? ErrorOrder { get; init; }

    /// <summary>The most factors in <c>farm-select</c>.</summary>
    public int? MaxFactors { get; init; }

    /// <summary>Forecasts are made from every this many origins, counting from the first.</summary>
    public int? OriginStep { get; init; }

    /// <summary>The tests' options, the sub-periods, and what the report shows in detail.</summary>
    public EvaluationOptions Evaluation { get; init; } = new();

    /// <summary>
    /// Methods of your own that have options. Each runs with its defaults, unless <see cref="Methods"/> has a spec that
    /// uses it.
    /// </summary>
    public IReadOnlyList<IForecastMethod> OwnMethods { get; init; } = [];

    /// <summary>
    /// Any option by its study key, such as <c>["max-factors"] = 8</c>, with a value as a study file would give it. It
    /// wins over a property.
    /// </summary>
    public IReadOnlyDictionary<string, object>? Keys { get; init; }

    /// <summary>The folder, the threads and the progress reports.</summary>
    public ExecutionOptions Execution { get; init; } = new();

    internal SettingTable ToSettings() =>
        Library.Settings(
            BacktestKeys.All,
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
                (DesignKeys.Level, DesignKeys.LevelsOf(Level, FurtherLevels)),
                (DesignKeys.Intervals, _intervals),
                (MethodKeys.YLags, YLags),
                .. FilterKeys.Values(Filter),
                .. LassoKeys.Values(Lasso),
                (DesignKeys.Methods, Methods),
                (DesignKeys.LastOrigin, LastOrigin),
                (DesignKeys.OriginStep, OriginStep),
                (DesignKeys.PublicationLag, Library.Pairs(PublicationLags)),
                (DesignKeys.Outcomes, Outcomes),
                (DesignKeys.ErrorWindow, ErrorWindow),
                (DesignKeys.WarmUp, WarmUp),
                (GlsLasso.MaxErrorOrderKey, MaxErrorOrder),
                (GlsLasso.ErrorOrderKey, ErrorOrder),
                (FarmSelect.MaxFactorsKey, MaxFactors),
                (DiffusionIndex.FactorsKey, Factors),
                (MethodKeys.XLags, XLags),
                (LassoKeys.UnpenalisedLags, UnpenalisedLags),
                (DesignKeys.Quantiles, Quantiles),
                (EvaluationKeys.Loss, Loss),
                (EvaluationKeys.LeaveOut, LeaveOut),
                .. Evaluation.Values(),
            ],
            Keys
        );
}
