using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Inspections;

/// <summary>
/// Says in plain words what a panel holds, whether pre-whitening matters for it, and what to distrust.
/// </summary>
internal static class Advice
{
    /// <summary>
    /// Between two series this persistent, a chance correlation has twice the variance of white noise's.
    /// </summary>
    private const double Persistent = 0.6;

    private const int MostNamed = 3;

    /// <summary>The first paragraphs of the answer, which need no filters.</summary>
    public static List<string> Answer(PanelInspection inspection) =>
        [
            $"The data holds {Contents(inspection.Panel)}.{OnReleases(inspection.Panel)}{HowRead(inspection.Panel)}"
                + OnOthers(inspection.Others),
            OnPersistence(inspection.Usable),
        ];

    /// <summary>Such as "12 series, monthly, 1990-01 to 2019-12 (360 periods)".</summary>
    public static string Contents(Panel panel) =>
        $"{panel.Names.Count} series, {panel.Timeline.Cadence}, {Span(panel)} "
        + $"({Figures.Count(panel.Length, "period")})";

    public static string Span(Panel panel) => $"{panel.Timeline.Label(0)} to {panel.Timeline.Label(panel.Length - 1)}";

    public static IEnumerable<string> OnFiltering(PanelInspection inspection, Prewhitening prewhitening)
    {
        CorrelatedPairs pairs = prewhitening.Pairs;
        if (pairs.Series < 2)
            yield break;
        int left = inspection.Usable.Count(profile =>
            Math.Abs(prewhitening.AutocorrelationLeft(profile)) >= Persistent
        );
        string counts = FormattableString.Invariant(
            $"Of {pairs.Count:N0} pairs, {pairs.LargeBefore:N0} correlate by {CorrelatedPairs.Large:F1} or more"
        );
        string persistent = left == 0 ? "no series is" : $"{left} series {(left == 1 ? "is" : "are")}";
        yield return $"After filtering, {persistent} that persistent. "
            + FormattableString.Invariant($"{counts} before filtering, and {pairs.LargeAfter:N0} after it.");
    }

    /// <summary>The reader's notes, and then what is wrong with single series.</summary>
    public static List<Warning> Warnings(PanelInspection inspection)
    {
        string[] uncoded = Names(inspection.Profiles.Where(profile => profile.NeedsCode));
        string look = uncoded.Length == 1 ? "looks" : "look";
        return
        [
            .. inspection.Panel.Notes.Select(Warning.FromNote),
            .. Warning.About(
                WarningCode.NonStationary,
                uncoded,
                names =>
                    $"No transform code is given for {uncoded.Length} series that {look} non-stationary: {names}. "
                    + "Try --transform auto.",
                MostNamed
            ),
            .. Warning.About(
                WarningCode.Seasonal,
                Names(inspection.Usable.Where(profile => profile.IsSeasonal)),
                names =>
                    $"There are seasonal patterns in {names}. The method auto removes them by itself, "
                    + "and --seasonal does so for every method.",
                MostNamed
            ),
            .. inspection
                .Profiles.Where(profile => profile.Remark != "" && !profile.NeedsCode)
                .GroupBy(profile => profile.Remark)
                .SelectMany(OnFault),
        ];
    }

    private static IEnumerable<Warning> OnFault(IGrouping<string, SeriesProfile> alike)
    {
        (WarningCode code, string fault) = alike.First().Series.LosesLevels
            ? (WarningCode.UnsuitableCode, "Some values do not suit the transform code of")
            : (WarningCode.NotExamined, $"Not examined ({alike.Key}):");
        return Warning.About(code, Names(alike), names => $"{fault} {names}.", MostNamed);
    }

    private static string OnOthers(List<Panel> others) =>
        others.Count == 0
            ? ""
            : " It also holds "
                + $"{string.Join("; ", others.Select(Contents).Take(3))}{(others.Count > 3 ? "; and more" : "")}. "
                + "Name one of those with --target to examine them.";

    private static string[] Names(IEnumerable<SeriesProfile> profiles) =>
        [.. profiles.Select(profile => profile.Series.Name)];

    /// <summary>
    /// Where the dates were found and how they were taken, which is what a misreading most often gets wrong.
    /// </summary>
    private static string OnReleases(Panel panel) =>
        panel.Series is [{ Vintages: [var first, .., var last] vintages }, ..]
            ? $" It has {vintages.Count} releases, dated {first.Date:yyyy-MM} to {last.Date:yyyy-MM}."
            : "";

    private static string HowRead(Panel panel)
    {
        string? Fact(string label) => panel.Description.FirstOrDefault(fact => fact.Key == label).Value;
        string? place = Fact("dates run") ?? (Fact("date column") is { } column ? $"down {column}" : null);
        string sheet = Fact("sheet") is { } name ? $" of sheet '{name}'" : "";
        string? form = Fact("date form");
        string how = form?.StartsWith("stored", StringComparison.Ordinal) == true ? form : $"as {form}";
        return place is null || panel.Frequency == Frequency.Undated ? "" : $" The dates run {place}{sheet}, {how}.";
    }

    private static string OnPersistence(SeriesProfile[] usable)
    {
        if (usable.Length < 2)
            return "With fewer than two usable series there is no correlation for pre-whitening to mend.";
        int persistent = usable.Count(profile => Math.Abs(profile.Autocorrelation) >= Persistent);
        string count =
            $"{persistent} of {usable.Length} series {(persistent == 1 ? "has" : "have")} "
            + $"an autocorrelation of {Figures.Fixed(Persistent, 1)} or more in size";
        if (persistent < 2)
        {
            return $"Pre-whitening matters little here: {count}, "
                + "so chance correlations are about as small as for noise.";
        }

        return 10 * persistent < usable.Length
            ? $"Pre-whitening matters for a few series here: {count}."
            : $"Pre-whitening matters here: {count}. Such series correlate by chance and mislead the LASSO.";
    }
}
