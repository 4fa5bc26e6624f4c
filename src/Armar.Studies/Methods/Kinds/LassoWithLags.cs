namespace Armar.Studies.Methods.Kinds;

/// <summary>LASSO on the predictors and the target's lags.</summary>
internal static class LassoWithLags
{
    public static MethodKind Kind { get; } =
        new("lasso-y", "LASSO on the predictors and the target's lags")
        {
            Keys = DirectLasso.Keys,
            Nests = [Method.Benchmark],
            Selects = true,
            Create = settings => DirectLasso.WithLags(settings),
        };
}
