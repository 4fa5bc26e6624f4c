using Armar.Numerics.Lasso;
using Armar.Numerics.Validation;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>The options of the LASSO's penalty.</summary>
internal static class LassoKeys
{
    public static SettingKey<bool> UnpenalisedLags { get; } =
        Key.Switch("unpenalised-lags", "Keep the target's lags out of the LASSO's penalty");

    public static SettingKey<PenaltyCriterion> Criterion { get; } =
        Key.Choice(
            "criterion",
            PenaltyCriterion.Bic,
            "How a penalty is chosen; cv is blocked cross-validation, which the ridges use in place of the default"
        );

    public static SettingKey<int> Folds { get; } =
        Key.Int("folds", BlockedFolds.UsualCount, (2, 100), "Blocks of consecutive rows that cv holds out in turn");

    public static SettingKey<double?> Lambda { get; } =
        Key.OptionalNumber(
            "lambda",
            new NumberRange(number => number >= 0, "zero or a positive number"),
            "A fixed penalty instead, in the target's units"
        );

    public static SettingKey<int?> MaxSelected { get; } =
        Key.OptionalInt(
            "max-selected",
            (0, 1_000_000),
            "The most non-zero coefficients, or a ridge's degrees of freedom",
            "half the training rows"
        );

    public static IReadOnlyList<SettingKey> Penalty { get; } = [Criterion, Lambda, MaxSelected, Folds];

    /// <summary>Those of a LASSO that has the target's lags among its regressors.</summary>
    public static IReadOnlyList<SettingKey> WithLags { get; } = [MethodKeys.YLags, UnpenalisedLags, .. Penalty];

    /// <summary>A fixed penalty leaves nothing to choose, so the other keys are then not read.</summary>
    public static LassoOptions Read(MethodSettings settings) =>
        settings.Get(Lambda) is { } lambda
            ? new() { Lambda = lambda }
            : new()
            {
                Criterion = settings.Get(Criterion),
                MaxSelected = settings.Get(MaxSelected),
                Folds = settings.Get(Criterion) == PenaltyCriterion.Cv ? settings.Get(Folds) : null,
            };

    /// <summary>
    /// The options for one problem, whose outcomes overlap those of the rows less than a horizon away.
    /// </summary>
    public static LassoOptions For(this LassoOptions options, ForecastProblem problem) =>
        options.Criterion == PenaltyCriterion.Cv ? options with { Overlap = problem.Steps - 1 } : options;

    public static (SettingKey, object?)[] Values(LassoOptions? options) =>
        [
            (Criterion, options?.Criterion),
            (Lambda, options?.Lambda),
            (MaxSelected, options?.MaxSelected),
            (Folds, options?.Folds),
        ];
}
