namespace Armar.Studies.Methods.Kinds;

/// <summary>LASSO on the predictors, their lags and the target's lags.</summary>
internal static class ArdlLasso
{
    public static MethodKind Kind { get; } =
        new("ardl-lasso", "LASSO on lags of the predictors and the target")
        {
            Keys = DirectLasso.Keys,
            Nests = [Method.Benchmark],
            Selects = true,
            Create = settings => DirectLasso.WithLags(settings, InputForms.Lags),
        };
}
