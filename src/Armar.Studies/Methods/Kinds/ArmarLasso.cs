namespace Armar.Studies.Methods.Kinds;

/// <summary>LASSO on the target's lags and the predictors' ARMA residuals, which have no persistence.</summary>
internal static class ArmarLasso
{
    public static MethodKind Kind { get; } =
        new("armar-lasso", "LASSO on ARMA residuals and the target's lags")
        {
            Keys = DirectLasso.Keys,
            Nests = [Method.Benchmark],
            Selects = true,
            Create = settings => DirectLasso.WithLags(settings, InputForms.Residuals),
        };

    /// <summary>On the residuals whatever the inputs, for the methods that build on it.</summary>
    public static DirectLasso Create(MethodSettings settings) =>
        DirectLasso.WithLags(settings) with
        {
            Inputs = new Inputs { Filter = FilterKeys.Read(settings) },
        };
}
