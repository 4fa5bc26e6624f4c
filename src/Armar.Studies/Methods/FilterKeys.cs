using Armar.Numerics.Arma;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>The options of the predictors' ARMA filters.</summary>
internal static class FilterKeys
{
    public static SettingKey<int> MaxP { get; } =
        Key.Int(
            "max-p",
            12,
            (0, ArmaOptions.OrderLimit),
            "The most AR terms in a predictor's filter",
            "12; simulations: 2"
        );

    public static SettingKey<int> MaxQ { get; } =
        Key.Int(
            "max-q",
            12,
            (0, ArmaOptions.OrderLimit),
            "The most MA terms in a predictor's filter; 0 gives AR filters",
            "12; simulations: 2"
        );

    public static SettingKey<OrderSearch> Search { get; } =
        Key.Choice("filter-search", OrderSearch.Stepwise, "Which filter orders are tried; fixed takes max-p and max-q");

    public static SettingKey<OrderCriterion> Criterion { get; } =
        Key.Choice("filter-criterion", OrderCriterion.Bic, "How filter orders are compared");

    public static IReadOnlyList<SettingKey> All { get; } = [MaxP, MaxQ, Search, Criterion];

    public static ArmaOptions Read(MethodSettings settings) =>
        new()
        {
            MaxP = settings.Get(MaxP),
            MaxQ = settings.Get(MaxQ),
            Search = settings.Get(Search),
            Criterion = settings.Get(Criterion),
        };

    public static (SettingKey, object?)[] Values(ArmaOptions? options) =>
        [(MaxP, options?.MaxP), (MaxQ, options?.MaxQ), (Search, options?.Search), (Criterion, options?.Criterion)];
}
