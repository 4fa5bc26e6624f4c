namespace Armar.Numerics.Methods;

/// <summary>A way to forecast, under the name that studies know it by.</summary>
/// <param name="Name">As in study files and tables.</param>
/// <param name="Forecast">A pure function of its arguments.</param>
/// <param name="Selects">Whether it picks among the predictors.</param>
/// <param name="Filters">Whether it uses their ARMA filters.</param>
internal sealed record Method(
    string Name,
    Func<ForecastProblem, MethodOptions, Forecast> Forecast,
    bool Selects = true,
    bool Filters = false
)
{
    /// <summary>The method that relative accuracy is measured against.</summary>
    public const string Benchmark = "ar";

    public const string Auto = "auto";

    public static IReadOnlyList<Method> All { get; } =
    [
        new("rw", RandomWalk.Forecast, Selects: false) { HasLags = false },
        new(Benchmark, Autoregression.Forecast, Selects: false),
        new("ar-full", FullAutoregression.Forecast, Selects: false),
        new("lasso", PlainLasso.Forecast) { HasLags = false },
        new("lasso-y", LassoWithLags.Forecast),
        new("gls-lasso", GlsLasso.Forecast) { HasLags = false },
        new("ardl-lasso", ArdlLasso.Forecast),
        new("farm-select", FarmSelect.Forecast),
        new("armar-lasso", ArmarLasso.Forecast, Filters: true),
        new("armar-anchored", ArmarAnchored.Forecast, Filters: true),
        new("diffusion-index", DiffusionIndex.Forecast, Selects: false),
        new(Auto, Recommended.Forecast, Filters: true),
    ];

    /// <summary>Whether it regresses on the target's lags, and so nests the benchmark.</summary>
    public bool HasLags { get; init; } = true;

    /// <summary>What it pools, if it is a combination.</summary>
    public Combination? Combination { get; init; }

    public static Method Named(string name) => All.First(method => method.Name == name);
}
