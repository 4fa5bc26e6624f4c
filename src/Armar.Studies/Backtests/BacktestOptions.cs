using System.Text.Json.Nodes;
using Armar.Numerics.Arma;
using Armar.Numerics.Evaluation;
using Armar.Numerics.Lasso;
using Armar.Studies.Core;

namespace Armar.Studies.Backtests;

/// <summary>A backtest's settings. Whatever is left null takes the same default as on the command line.</summary>
public sealed record BacktestOptions
{
    /// <summary>The series to forecast, or just <c>all</c>.</summary>
    public required IReadOnlyList<string> Targets { get; init; }

    /// <summary>Periods ahead.</summary>
    public IReadOnlyList<int>? Horizons { get; init; }

    /// <summary>The methods' names, and combinations such as <c>mean:ar+lasso-y</c>. The benchmark <c>ar</c> always runs.</summary>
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

    /// <summary>Whether unit-root tests on the first window choose the codes that <see cref="Transforms"/> does not give.</summary>
    public bool AutoTransform { get; init; }

    /// <summary>By series, the periods until a value is published.</summary>
    public IReadOnlyDictionary<string, int>? PublicationLags { get; init; }

    /// <summary>For a panel of releases, the one that forecasts are scored against.</summary>
    public OutcomeRelease? Outcomes { get; init; }

    /// <summary>The coverage of the prediction intervals, in percent.</summary>
    public int? Level { get; init; }

    /// <summary>How many origins' errors the intervals and weights rest on.</summary>
    public int? ErrorWindow { get; init; }

    /// <summary>Whether the origins before the first are forecast from too, unscored, so that it has intervals.</summary>
    public bool WarmUp { get; init; }

    /// <summary>The principal components in <c>diffusion-index</c>.</summary>
    public int? Factors { get; init; }

    /// <summary>Groups by series, for the selection tables.</summary>
    public IReadOnlyDictionary<string, string>? Groups { get; init; }

    /// <summary>Series that are not predictors.</summary>
    public IReadOnlyList<string>? Exclude { get; init; }

    /// <summary>The most missing periods in a row that are filled.</summary>
    public int? MaxGap { get; init; }

    /// <summary>How the tests score an error.</summary>
    public Loss Loss { get; init; }

    /// <summary>Dates forecast that are not scored, such as <c>2020</c> or <c>2020-03..2021-06</c>.</summary>
    public IReadOnlyList<string>? LeaveOut { get; init; }

    /// <summary>How the predictors' ARMA filters are chosen.</summary>
    public ArmaOptions Filter { get; init; } = new();

    /// <summary>How the LASSO's penalty is chosen.</summary>
    public LassoOptions Lasso { get; init; } = new();

    internal SettingTable ToSettings() =>
        new(
            new JsonObject
            {
                ["target"] = List(Targets),
                ["horizons"] = List(Horizons?.Select(horizon => $"{horizon}")),
                ["methods"] = List(Methods),
                ["window"] = Window,
                ["expanding"] = Expanding,
                ["first-origin"] = FirstOrigin,
                ["last-origin"] = LastOrigin,
                ["y-lags"] = YLags,
                ["x-lags"] = XLags,
                ["unpenalised-lags"] = UnpenalisedLags,
                ["target-form"] = SettingTable.Spell(TargetForm),
                ["transform"] = List(Pairs(Transforms).Concat(AutoTransform ? ["auto"] : [])),
                ["publication-lag"] = List(Pairs(PublicationLags)),
                ["outcomes"] = Outcomes is { } release ? SettingTable.Spell(release) : null,
                ["level"] = Level,
                ["error-window"] = ErrorWindow,
                ["warm-up"] = WarmUp,
                ["factors"] = Factors,
                ["exclude"] = List(Exclude),
                ["max-gap"] = MaxGap,
                ["loss"] = SettingTable.Spell(Loss),
                ["leave-out"] = List(LeaveOut),
                ["max-p"] = Filter.MaxP,
                ["max-q"] = Filter.MaxQ,
                ["filter-search"] = SettingTable.Spell(Filter.Search),
                ["filter-criterion"] = SettingTable.Spell(Filter.Criterion),
                ["criterion"] = SettingTable.Spell(Lasso.Criterion),
                ["lambda"] = Lasso.Lambda?.ToString("R", System.Globalization.CultureInfo.InvariantCulture),
                ["max-selected"] = Lasso.MaxSelected,
            }
        );

    private static IEnumerable<string> Pairs(IReadOnlyDictionary<string, int>? values) =>
        values?.Select(pair => $"{pair.Key}={pair.Value}") ?? [];

    private static JsonArray? List(IEnumerable<string>? items) =>
        items is null || !items.Any() ? null : new JsonArray([.. items.Select(item => (JsonNode)item)]);
}
