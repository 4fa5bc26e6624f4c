using Armar.Numerics.Lasso;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>A LASSO with some ridge in its penalty, which keeps correlated predictors together.</summary>
internal static class ElasticNet
{
    public static SettingKey<double> L1Ratio { get; } =
        Key.Number(
            "l1-ratio",
            0.5,
            new NumberRange(share => share is >= 0.001 and <= 1, "a number from 0.001 to 1. For 0, use ridge"),
            "The LASSO's share of the penalty in elastic-net, which glmnet calls alpha"
        );

    public static MethodKind Kind { get; } =
        new("elastic-net", "a mix of the LASSO's and ridge's penalties")
        {
            Keys = [.. DirectLasso.Keys, L1Ratio],
            Nests = [Method.Benchmark],
            Selects = true,
            Create = settings =>
                DirectLasso.WithLags(settings) with
                {
                    Shape = new PenaltyShape { L1Ratio = settings.Get(L1Ratio) },
                },
        };
}
