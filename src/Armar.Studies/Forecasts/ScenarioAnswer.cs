using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>What the scenarios change, and how unusual they are, in sentences.</summary>
internal sealed class ScenarioAnswer(LiveDesign design, ScenarioPath[] paths)
{
    public const string Caveat = "A scenario is a conditional forecast, and its difference is no causal effect.";

    private const string Explanation =
        "This is a conditional forecast and no causal effect: it shows what has usually come with such a path, "
        + "whatever brought it about.";

    private const int MostTargets = 2;

    /// <summary>A difference below this share of the baseline's figure is not worth a sentence.</summary>
    private const double Slight = 0.05;

    /// <summary>Below this share of the baseline's paths, the data has seen little like the scenario.</summary>
    private const double Rare = 0.01;

    /// <summary>A paragraph for each scenario, by the first method that has it.</summary>
    public IEnumerable<string> Paragraphs() =>
        paths.GroupBy(path => path.Outlook.Scenario).Select((alike, k) => Paragraph([.. alike], isFirst: k == 0));

    /// <summary>Names each scenario that some forecast of the baseline lacks, with the reason.</summary>
    /// <param name="design">The study.</param>
    /// <param name="baseline">The forecasts that were made.</param>
    /// <param name="underScenarios">Those of the scenarios, failed ones included.</param>
    public static IEnumerable<Warning> Warnings(
        LiveDesign design,
        LiveForecast[] baseline,
        IReadOnlyList<LiveForecast> underScenarios
    )
    {
        IEnumerable<Warning> failed = underScenarios
            .Where(live => live.Failure.Length > 0)
            .GroupBy(live => (live.Outlook.ScenarioName, live.Method, live.Failure), live => live.Name)
            .SelectMany(alike =>
                Warning.About(WarningCode.NoScenario, alike, targets =>
                    $"Under the scenario {alike.Key.ScenarioName}, {alike.Key.Method} has no forecast of {targets}, as "
                    + $"{alike.Key.Failure.TrimEnd('.')}."
                )
            );
        HashSet<(int, string)> tried = [.. underScenarios.Select(live => (live.Target, live.Method))];
        IEnumerable<Warning> unable =
            from live in baseline
            where design.Scenarios.Count > 0 && !tried.Contains((live.Target, live.Method))
            group live.Name by live.Method into alike
            from warning in Warning.About(WarningCode.NoScenario, alike, targets =>
                $"For {targets} there is only a baseline from {alike.Key}, which cannot take assumptions there. The method bvar can."
            )
            select warning;
        return [.. failed, .. unable];
    }

    /// <summary>What each scenario assumes, for a table that is read without the answer.</summary>
    public static string Legend(LiveDesign design) =>
        string.Join(' ', design.Scenarios.Select(one => $"The scenario \"{one.Name}\" has {one.Description}."));

    public static string Share(double share) =>
        share < 0.001 ? "under 0.1%" : $"{Figures.Fixed(100 * share, share < 0.1 ? 1 : 0)}%";

    /// <summary>The last date says little of a difference that has faded by then.</summary>
    private static string Peak(ScenarioPath path, int last)
    {
        int peak = Enumerable.Range(0, last + 1).MaxBy(date => Math.Abs(path.Difference(date)));
        double largest = path.Difference(peak);
        string size = path.Kind == MeasureKind.YearOnYear ? Figures.Fixed(largest, 1) : Figures.Significant(largest, 2);
        bool isVisible = Math.Abs(largest) > Slight * Math.Abs(path.Baseline[peak].Quote(path.Kind).Value);
        return isVisible && Math.Abs(largest) > 2 * Math.Abs(path.Difference(last))
            ? $" The difference peaks at {Figures.Signed(size)} in {path.Assumed[peak].Date}."
            : "";
    }

    private string Paragraph(ScenarioPath[] all, bool isFirst)
    {
        Outlook first = all[0].Outlook;
        ForecastScenario scenario = design.Scenarios[first.Scenario - 1];
        HashSet<int> assumed = [.. scenario.Assumptions.Select(assumption => assumption.Series)];
        ScenarioPath[] own = Array.FindAll(all, path => path.Outlook.Method == first.Method);
        ScenarioPath[] free = Array.FindAll(own, path => !assumed.Contains(path.Outlook.Target));
        string name = scenario.Name == ForecastScenario.Assumed ? "" : $" (the scenario {scenario.Name})";
        string by = design.Asked.Length > 1 ? $", by {first.MethodName}" : "";
        string[] sentences =
        [
            $"With {scenario.Description}{name}{by}: "
                + string.Join(' ', (free.Length > 0 ? free : own).Take(MostTargets).Select(Outcome)),
            own.SelectMany(path => path.Outlook.Departures).MinBy(one => one.Share) is { } rarest
                ? Unusual(rarest)
                : "",
            isFirst ? Explanation : "",
        ];
        return string.Join(' ', sentences.Where(sentence => sentence.Length > 0));
    }

    private string Outcome(ScenarioPath path)
    {
        int last = Math.Max(0, Array.FindLastIndex(path.Baseline, live => live.Quote(path.Kind).Exists));
        LiveForecast live = path.Assumed[last];
        (double value, double baseline) = (live.Quote(path.Kind).Value, path.Baseline[last].Quote(path.Kind).Value);
        string subject = path.Kind is null ? $"{live.Name}, as transformed," : live.Name;
        string sentence =
            path.Kind == MeasureKind.YearOnYear
                ? $"{subject} is forecast to change by {Figures.Fixed(value, 1)}% in the year to {live.Date}, against "
                    + $"{Figures.Fixed(baseline, 1)}% in the baseline."
                : $"{subject} is forecast at {Figures.Significant(value)} for {live.Date}, against "
                    + $"{Figures.Significant(baseline)} in the baseline.";
        return sentence + Peak(path, last);
    }

    private string Unusual(StoredDeparture departure) =>
        $"{design.Series[departure.Series].Name} is on average {Figures.Significant(Math.Abs(departure.Mean), 3)} "
        + $"{(departure.Mean < 0 ? "below" : "above")} its baseline of {Figures.Significant(departure.Baseline, 3)}, "
        + $"and {Share(departure.Share)} of the baseline's paths go as far"
        + (departure.Share < Rare ? ", so the data says little about such a case." : ".");
}
