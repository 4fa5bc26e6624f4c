namespace Armar.Studies.Methods.Kinds;

/// <summary>LASSO on the predictors alone.</summary>
internal static class PlainLasso
{
    public static MethodKind Kind { get; } =
        new("lasso", "LASSO on the predictors")
        {
            Keys = [.. LassoKeys.Penalty, .. InputKeys.All],
            Selects = true,
            Create = settings => new DirectLasso(LassoKeys.Read(settings)) { Inputs = InputKeys.Read(settings) },
        };
}
