using Armar.Studies.Documents;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Nowcasts;

/// <summary>What a nowcast from today's data has to say, in the terminal and in its report.</summary>
internal sealed class LivePage(
    NowcastDesign design,
    NowcastAggregator found,
    IReadOnlyList<string> groups,
    int earlierMonth
)
{
    private string Today => Months.Label(design.Publication.Today.Month);

    /// <summary>Without an earlier release revisions are unknown, which a zero would hide.</summary>
    private NewsPart[] Parts =>
        design.Publication.ShowsRevisions ? [NewsPart.NewValues, NewsPart.Revisions] : [NewsPart.NewValues];

    private IEnumerable<int> Detailed => design.Targets.Take(NowcastUnits.MostTargetsInDetail);

    private IEnumerable<NowcastNews> News => found.News.Where(news => news.Parts.Withheld == "");

    public IEnumerable<Exhibit> Exhibits() => [Nowcasts(), .. News.Select(Movers)];

    public Page Build(SeriesGlossary glossary)
    {
        NowcastCharts[] charts = [.. Detailed.Select(target => new NowcastCharts(design, found, target))];
        IEnumerable<string> moves = News.Where(news => news.Target == design.Targets[0]).Take(1).Select(Move);
        return new Page(
            [.. Detailed.Take(1).Select(Answer), .. moves, .. Detailed.Skip(1).Select(Answer)],
            [
                new Section("Nowcasts", [Nowcasts() with { Name = "nowcasts" }, .. charts.Select(one => one.Fan())]),
                new Section("From month to month", [.. charts.Select(one => one.ThroughThePeriod())]),
                new Section("What moved it", [.. News.SelectMany(news => NewsBlocks(news, glossary))]),
                new Section("Past errors", [.. charts.Select(PastErrors)]),
                glossary.Section(Detailed),
            ]
        );
    }

    private static LineChart PastErrors(NowcastCharts charts) =>
        charts.ErrorByAsOf("RMSFE", (history, method) => history.PastRmsfe(method)) with
        {
            Note = "Of the nowcasts that today's data gives for past periods, with today's ragged edge.",
        };

    private bool IsPercent(int target) => design.Series[target].Transform.Code == 5;

    private string Figure(int target, double value) => NowcastWording.Figure(design, target, value);

    private NewsAccount Account(NowcastNews news) =>
        new(design, news.Parts, Parts, value => Figure(news.Target, value));

    private string Answer(int target)
    {
        string lead = design.Methods[design.Lead].Name;
        string[] nowcasts =
        [
            .. from history in found.Histories
            where history.Case.Target == target && double.IsFinite(history.Set.Forecasts[design.Lead][0])
            select Phrase(history),
        ];
        string measure = NowcastWording.Quantity(design, target);
        string subject = $"the {measure} of {design.Series[target].Name}";
        return nowcasts.Length == 0
            ? $"As of {Today}, {lead} has no nowcast of {subject}."
            : $"As of {Today}, {lead} puts {subject} at {Wording.List(nowcasts)}.";
    }

    private string Phrase(NowcastHistory history)
    {
        int target = history.Case.Target;
        double value = history.Set.Forecasts[design.Lead][0];
        (double lower, double upper) = history.Set.Intervals[design.Lead][0].Bounds(0, value);
        bool isFirst = history == Array.Find(found.Histories, one => one.Case.Target == target);
        string unit = IsPercent(target) ? "%" : "";
        string interval =
            isFirst && double.IsFinite(lower)
                ? $" ({design.Levels[0]}% interval: {Figure(target, lower)}{unit} to {Figure(target, upper)}{unit})"
                : "";
        return $"{Figure(target, value)}{unit} in {design.Timeline.Label(history.Case.Last)}{interval}";
    }

    private string Move(NowcastNews news)
    {
        NewsAccount account = Account(news);
        string date = design.Timeline.Label(news.Date);
        return $"{Since()} the nowcast for {date} has gone {account.Way}: {account.Sums}.{account.Movers}";
    }

    private string Since() =>
        earlierMonth < design.Publication.Today.Month
            ? $"Since {Months.Label(earlierMonth)}"
            : "Since the earlier release";

    private Exhibit Nowcasts()
    {
        bool isOneTarget = design.Targets.Length == 1;
        IEnumerable<Entry[]> rows =
            from method in Enumerable.Range(0, design.Methods.Length).OrderBy(method => method != design.Lead)
            from history in found.Histories
            let target = history.Case.Target
            let value = history.Set.Forecasts[method][0]
            let bounds = history.Set.Intervals[method][0].Bounds(0, value)
            select (Entry[])
                [
                    isOneTarget ? "" : history.Set.Target,
                    history.Set.Methods[method],
                    design.Timeline.Label(history.Case.Last),
                    Months.Signed(history.Case.AsOf),
                    .. new[] { value, bounds.Lower, bounds.Upper, history.PastRmsfe(method) }.Select(one =>
                        Figure(target, one)
                    ),
                ];
        string subject = isOneTarget
            ? $"{design.TargetNames[0]}: {NowcastWording.Units(design, design.Targets[0])}"
            : $"{design.Targets.Length} targets";
        return new Exhibit(
            $"{subject}, as of {Today}, with {design.Levels[0]}% intervals",
            ["target", "method", "date", "as-of", "nowcast", "lower", "upper", "past RMSFE"],
            [.. rows],
            Labels: 3,
            Note: "The as-of counts months from the period's last month."
                + (design.Targets.Any(IsPercent) ? $" {DesignDescription.AnnualisedGrowth}" : "")
        ).WithoutEmptyColumns();
    }

    private Exhibit Movers(NowcastNews news)
    {
        string revisions = design.Publication.ShowsRevisions ? "" : " Revisions show only against an earlier release.";
        string note =
            $"{Since()}. A new value counts by how far it is from the series' usual change. Refitting is the "
            + $"rest: with more data out, the model weighs the older values differently.{revisions} news.csv has "
            + "every series.";
        return Account(news).Table($"{design.Series[news.Target].Name} in {design.Timeline.Label(news.Date)}", note);
    }

    /// <summary>The table, and a chart of the same by group, or by series where the data has no groups.</summary>
    private IEnumerable<Block> NewsBlocks(NowcastNews news, SeriesGlossary glossary)
    {
        string subject = $"{design.Series[news.Target].Name} {design.Timeline.Label(news.Date)}";
        yield return glossary.Described(Movers(news), Account(news).Listed) with
        {
            Name = $"news {subject}",
            Footers = 2,
        };

        string title = $"{subject}: what moved the nowcast most";
        string units = NowcastWording.Units(design, news.Target);
        if (Account(news).Chart($"news chart {subject}", title, groups, units) is { } chart)
            yield return chart;
    }
}
