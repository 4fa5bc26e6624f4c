namespace Armar.Studies.Methods.Kinds;

/// <summary>LASSO on the target's lags and the predictors' ARMA residuals, which have no persistence.</summary>
internal static class ArmarLasso
{
    public static MethodKind Kind { get; } =
        new("armar-lasso", "LASSO on ARMA residuals and the target's lags")
        {
            Keys = [.. LassoKeys.WithLags, .. FilterKeys.All],
            Nests = [Method.Benchmark],
            Selects = true,
            Create = Create,
        };

    public static DirectLasso Create(MethodSettings settings) =>
        DirectLasso.WithLags(settings) with
        {
            Filter = FilterKeys.Read(settings),
        };
}
