using Armar.Numerics.Arma;
using Armar.Numerics.Lasso;
using Armar.Numerics.Methods;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>The methods' options, which backtests and simulations spell alike.</summary>
internal static class MethodKeys
{
    public const int MostLags = 1000;

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        new("y-lags", "N", "How many of the target's latest values are regressors (monthly: 12; simulations: 3)."),
        new("x-lags", "N", "Lags of each predictor in ardl-lasso (monthly: 2)."),
        new("unpenalised-lags", "", "Keep the target's lags out of the LASSO's penalty.", KeyShape.Switch),
        new("criterion", SettingTable.Choices<PenaltyCriterion>(), "How the LASSO's penalty is chosen (bic)."),
        new("lambda", "X", "A fixed penalty instead, in the target's units."),
        new("max-selected", "N", "The most non-zero coefficients (half the training rows)."),
        new("max-p", "N", "The most AR terms in a predictor's filter (12; simulations: 2)."),
        new("max-q", "N", "The most MA terms in a predictor's filter (12; simulations: 2); 0 gives AR filters."),
        new(
            "filter-search",
            SettingTable.Choices<OrderSearch>(),
            "Which filter orders are tried (stepwise); fixed takes max-p and max-q."
        ),
        new("filter-criterion", SettingTable.Choices<OrderCriterion>(), "How filter orders are compared (bic)."),
        new("max-error-order", "N", "The longest autoregression for the errors of gls-lasso (12; simulations: 2)."),
        new("error-order", "N", "A fixed order for that autoregression instead."),
        new("max-factors", "N", "The most factors in farm-select (20)."),
        new("factors", "N", "The principal components in diffusion-index (3)."),
    ];

    public static MethodOptions Read(SettingTable table, MethodOptions defaults) =>
        new()
        {
            YLags = table.Int("y-lags", defaults.YLags, 0, MostLags),
            XLags = table.Int("x-lags", defaults.XLags, 0, MostLags),
            UnpenalisedLags = table.Switch("unpenalised-lags", defaults.UnpenalisedLags),
            Lasso = new LassoOptions
            {
                Criterion = table.Choice("criterion", defaults.Lasso.Criterion),
                Lambda = table.Number("lambda", lambda => lambda > 0, "a positive number") ?? defaults.Lasso.Lambda,
                MaxSelected = table.OptionalInt("max-selected", 0, 1_000_000) ?? defaults.Lasso.MaxSelected,
            },
            Filter = new ArmaOptions
            {
                MaxP = table.Int("max-p", defaults.Filter.MaxP, 0, ArmaOptions.OrderLimit),
                MaxQ = table.Int("max-q", defaults.Filter.MaxQ, 0, ArmaOptions.OrderLimit),
                Search = table.Choice("filter-search", defaults.Filter.Search),
                Criterion = table.Choice("filter-criterion", defaults.Filter.Criterion),
            },
            MaxErrorOrder = table.Int("max-error-order", defaults.MaxErrorOrder, 0, MostLags),
            ErrorOrder = table.OptionalInt("error-order", 0, MostLags) ?? defaults.ErrorOrder,
            MaxFactors = table.Int("max-factors", defaults.MaxFactors, 0, 1000),
            Factors = table.Int("factors", defaults.Factors, 0, 1000),
        };
}
