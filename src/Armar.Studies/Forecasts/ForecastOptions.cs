using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Runs;

namespace Armar.Studies.Forecasts;

/// <summary>A forecast's settings.</summary>
public sealed record ForecastOptions : LatestOriginOptions
{
    private readonly IntervalRule? _intervals;

    /// <summary>Method specs and combinations, as in a backtest; <c>auto</c> if null.</summary>
    public IReadOnlyList<string>? Methods { get; init; }

    /// <summary>Further levels of the intervals, each with its own columns in forecasts.csv.</summary>
    public IReadOnlyList<int> FurtherLevels { get; init; } = [];

    /// <summary>Whether the intervals follow the target's volatility.</summary>
    public IntervalRule Intervals
    {
        get => _intervals ?? IntervalRule.Seasonal;
        init => _intervals = value;
    }

    /// <summary>How many origins' errors the intervals and weights rest on.</summary>
    public int? ErrorWindow { get; init; }

    /// <summary>The probabilities of the quantiles that quantiles.csv is to have.</summary>
    public IReadOnlyList<double> Quantiles { get; init; } = [];

    /// <summary>Events such as <c>UNRATE&gt;5</c>, whose probabilities probabilities.csv is to have.</summary>
    public IReadOnlyList<string> Events { get; init; } = [];

    /// <summary>How many joint paths paths.parquet is to have.</summary>
    public int? Paths { get; init; }

    /// <summary>Series that are published ahead, whose values at the dates forecast may be used.</summary>
    public IReadOnlyList<string> Known { get; init; } = [];

    /// <summary>One scenario's assumptions, such as <c>FEDFUNDS=4.5</c> or <c>OILPRICEx=+30%</c>.</summary>
    public IReadOnlyList<string> Assume { get; init; } = [];

    /// <summary>Data files with some series' future levels, each of which is a scenario.</summary>
    public IReadOnlyList<string> Scenarios { get; init; } = [];

    /// <summary>The folder of an earlier round. changes.csv then says what has moved each forecast since.</summary>
    public string? Since { get; init; }

    /// <summary>Lags of each predictor in <c>ardl-lasso</c>.</summary>
    public int? XLags { get; init; }

    /// <summary>Whether the target's lags are kept out of the penalty.</summary>
    public bool UnpenalisedLags { get; init; }

    /// <summary>The principal components in <c>diffusion-index</c>.</summary>
    public int? Factors { get; init; }

    /// <summary>The longest autoregression for the errors of <c>gls-lasso</c>.</summary>
    public int? MaxErrorOrder { get; init; }

    /// <summary>A fixed order for that autoregression instead.</summary>
    public int? ErrorOrder { get; init; }

    /// <summary>The most factors in <c>farm-select</c>.</summary>
    public int? MaxFactors { get; init; }

    /// <summary>
    /// Methods of your own that have options. Each runs with its defaults, unless <see cref="Methods"/> has a spec that
    /// uses it.
    /// </summary>
    public IReadOnlyList<IForecastMethod> OwnMethods { get; init; } = [];

    internal SettingTable ToSettings() =>
        Library.Settings(
            [.. ForecastStudy.Keys, .. ForecastStudy.Declaration.FileKeys],
            [
                .. SharedValues(),
                (DesignKeys.Methods, Methods),
                (DesignKeys.Levels, DesignKeys.LevelsOf(Level, FurtherLevels)),
                (DesignKeys.Intervals, _intervals),
                (DesignKeys.ErrorWindow, ErrorWindow),
                (DesignKeys.Quantiles, Quantiles),
                (ForecastKeys.Probability, Events),
                (ForecastKeys.Paths, Paths),
                (ScenarioKeys.Known, Known),
                (ScenarioKeys.Assume, Assume),
                (ScenarioKeys.Files, Scenarios),
                (ForecastKeys.Since, Since),
                (GlsLasso.MaxErrorOrderKey, MaxErrorOrder),
                (GlsLasso.ErrorOrderKey, ErrorOrder),
                (FarmSelect.MaxFactorsKey, MaxFactors),
                (DiffusionIndex.FactorsKey, Factors),
                (MethodKeys.XLags, XLags),
                (LassoKeys.UnpenalisedLags, UnpenalisedLags),
            ],
            Keys
        );
}
