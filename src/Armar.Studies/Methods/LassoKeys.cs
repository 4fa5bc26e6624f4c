using Armar.Numerics.Lasso;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>The options of the LASSO's penalty.</summary>
internal static class LassoKeys
{
    public static SettingKey<bool> UnpenalisedLags { get; } =
        Key.Switch("unpenalised-lags", "Keep the target's lags out of the LASSO's penalty");

    public static SettingKey<PenaltyCriterion> Criterion { get; } =
        Key.Choice("criterion", PenaltyCriterion.Bic, "How the LASSO's penalty is chosen");

    public static SettingKey<double?> Lambda { get; } =
        Key.OptionalNumber("lambda", NumberRange.Positive, "A fixed penalty instead, in the target's units");

    public static SettingKey<int?> MaxSelected { get; } =
        Key.OptionalInt("max-selected", (0, 1_000_000), "The most non-zero coefficients", "half the training rows");

    public static IReadOnlyList<SettingKey> Penalty { get; } = [Criterion, Lambda, MaxSelected];

    /// <summary>Those of a LASSO that has the target's lags among its regressors.</summary>
    public static IReadOnlyList<SettingKey> WithLags { get; } = [MethodKeys.YLags, UnpenalisedLags, .. Penalty];

    public static LassoOptions Read(MethodSettings settings) =>
        new()
        {
            Criterion = settings.Get(Criterion),
            Lambda = settings.Get(Lambda),
            MaxSelected = settings.Get(MaxSelected),
        };

    public static (SettingKey, object?)[] Values(LassoOptions? options) =>
        [(Criterion, options?.Criterion), (Lambda, options?.Lambda), (MaxSelected, options?.MaxSelected)];
}
