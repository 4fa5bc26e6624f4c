using Armar.Studies.Core;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>Phrases that the parts of a report on forecasts share.</summary>
internal static class Wording
{
    public static string Ahead(int horizon, EvaluationRules rules) => $"{rules.Timeline.Duration(horizon)} ahead";

    public static string When(ForecastSet set, EvaluationRules rules) => set.Label?.Words ?? Ahead(set.Horizon, rules);

    public static string Subject(ForecastEvaluation evaluation, EvaluationRules rules) =>
        $"{evaluation.ForecastSet.Target}, {When(evaluation.ForecastSet, rules)}";

    /// <summary>What tells the files of one target's sets apart.</summary>
    public static string Suffix(ForecastSet set) => set.Label?.Words ?? $"h{set.Horizon}";

    /// <summary>The name of a forecast set's table or chart.</summary>
    public static string File(string what, ForecastEvaluation evaluation) =>
        $"{what} {evaluation.ForecastSet.Target} {Suffix(evaluation.ForecastSet)}";

    /// <summary>The first of the methods is not called the most accurate where a naive benchmark beat it.</summary>
    public static string First(bool isBehindNaive) => isBehindNaive ? "the best method tried" : "the most accurate";

    public static string PValue(double? p) => p < 0.001 ? "<0.001" : Figures.Fixed(p, 3);

    public static string List(IReadOnlyList<string> names) =>
        names.Count == 1 ? names[0] : $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}";

    /// <summary>A ratio as "12% below" or "2.5 times".</summary>
    public static string Margin(double ratio)
    {
        string percent = Figures.Fixed(100 * Math.Abs(ratio - 1), ratio is > 0.9 and < 1.1 ? 1 : 0);
        return ratio switch
        {
            >= 2 => $"{Figures.Fixed(ratio, 1)} times",
            > 0.9995 and < 1.0005 => "within 0.1% of",
            _ => $"{percent}% {(ratio < 1 ? "below" : "above")}",
        };
    }
}
