using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>The user's generator draws the data. Their estimators estimate, and Armar's methods forecast.</summary>
internal sealed class GeneratedExperiment : ForecastExperiment
{
    /// <summary>The metrics of a number that has no truth to be held to.</summary>
    public static IReadOnlyList<string> Distribution { get; } = ["mean", "q05", "median", "q95"];

    public override string Name => "generated";

    public override IReadOnlyList<MethodKind> Kinds { get; } = [.. MethodCatalog.Simulated];

    public override IEnumerable<string> UsualMethods => [];

    public override string[] Headline =>
        [
            .. base.Headline,
            "bias",
            "empirical_se",
            "model_se",
            "rmse",
            "coverage",
            "width",
            "rejection",
            .. Distribution,
        ];

    public override string[] Leading => [.. base.Leading, "bias", "rmse", "coverage", "rejection", .. Distribution];

    /// <summary>The predictors may differ from one replication to the next, so no table lists them.</summary>
    public override bool Selects => false;

    /// <summary>Whether it is in Python or R, or is a C# delegate, which makes no forecaster.</summary>
    public static bool IsEstimator(Method method) => method.Kind.TakesAnyKey || method.Kind.Create is null;
}
