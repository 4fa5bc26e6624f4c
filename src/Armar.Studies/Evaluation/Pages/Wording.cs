using Armar.Studies.Core;
using Armar.Studies.Evaluation.Significance;
using Armar.Studies.Panels;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>Phrases that the parts of a report on forecasts share.</summary>
internal static class Wording
{
    /// <summary>The most dates that are named for several forecast sets together.</summary>
    private const int MostDates = 4;

    public static string Ahead(int horizon, EvaluationRules rules) => $"{rules.Timeline.Duration(horizon)} ahead";

    public static string When(ForecastSet set, EvaluationRules rules) => set.Label?.Words ?? Ahead(set.Horizon, rules);

    public static string Subject(ForecastEvaluation evaluation, EvaluationRules rules) =>
        $"{evaluation.Target}, {When(evaluation.ForecastSet, rules)}";

    /// <summary>What tells the files of one target's sets apart.</summary>
    public static string Suffix(ForecastSet set) => set.Label?.Words ?? $"h{set.Horizon}";

    /// <summary>The name of a forecast set's table or chart.</summary>
    public static string File(string what, ForecastEvaluation evaluation) =>
        $"{what} {evaluation.Target} {Suffix(evaluation.ForecastSet)}";

    /// <summary>The first of the methods is not called the most accurate where a naive benchmark beat it.</summary>
    public static string First(bool isBehindNaive) => isBehindNaive ? "the best method tried" : "the most accurate";

    /// <summary>Follows the name of the Diebold–Mariano test, where some of its p-values are not those of R.</summary>
    public static string SizeCorrection(IEnumerable<ForecastEvaluation> evaluations) =>
        evaluations.Any(evaluation => evaluation.HasOversizedTests) ? " (corrected for size)" : "";

    /// <summary>Why the confidence set can rule out a benchmark that the stepwise test does not.</summary>
    public static string WhySetDiffers(EvaluationRules rules) =>
        rules.Tests.Mcs == McsDrawing.Bootstrap ? "its bootstrap rules methods out too readily"
        : rules.Confidence < 95
            ? $"it is another test, at {100 - rules.Confidence}% and not 5%, so the evidence is borderline"
        : "it is another test, which drops the worst methods first, so the evidence is borderline";

    public static string PValue(double? p) => p < 0.001 ? "<0.001" : Figures.Fixed(p, 3);

    public static string List(IReadOnlyList<string> names) =>
        names.Count == 1 ? names[0] : $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}";

    /// <summary>
    /// Sentences on the few dates that make most of a lead, to go before a full stop; empty if there are no such dates.
    /// </summary>
    public static string FewDates(IEnumerable<Lead> leads, EvaluationRules rules)
    {
        if (DecisiveDates.Of(leads, rules.Loss) is not (int[] dates, double ratio))
            return "";
        (ForecastSet set, int method, int rival, _) = leads.First();
        string named =
            leads.Skip(1).Any() && dates.Length > MostDates
                ? $"a few dates in each case, most often {List([.. Spans(dates[..MostDates], rules.Timeline)])}"
                : List([.. Spans(dates, rules.Timeline)]);
        string them = dates.Length == 1 ? "it" : "them";
        return $". Most of the lead of {set.Methods[method]} comes from {named}. Without {them}, "
            + $"its {rules.Score} is {Margin(ratio)} that of {set.Methods[rival]}";
    }

    /// <summary>Rows in their order, with three or more that follow one another as a range.</summary>
    private static IEnumerable<string> Spans(int[] rows, Timeline timeline) =>
        from run in rows.Order().Index().GroupBy(row => row.Item - row.Index, row => timeline.Label(row.Item))
        from span in run.Count() < 3 ? run.AsEnumerable() : [$"{run.First()} to {run.Last()}"]
        select span;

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
