using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Origins.Designs;

namespace Armar.Studies.Origins.Results;

/// <summary>One of the causes of a change in a forecast, as the tables name it.</summary>
internal sealed record NewsPart(string Name, Func<StoredImpact, double> Size)
{
    /// <summary>The part that no series has a share in.</summary>
    public const string Refitting = "refitting";

    public static NewsPart NewValues { get; } = new("new-values", impact => impact.NewValues);

    public static NewsPart Revisions { get; } = new("revisions", impact => impact.Revisions);

    public static NewsPart Assumptions { get; } = new("assumptions", impact => impact.Assumptions);

    public string InWords => Name.Replace('-', ' ');
}

/// <summary>What moved a forecast or a nowcast, in words, as a table and as a chart.</summary>
/// <param name="design">The study.</param>
/// <param name="news">The change, in parts.</param>
/// <param name="parts">Those to show, besides refitting.</param>
/// <param name="figure">Rounds a number in the forecast's units.</param>
internal sealed class NewsAccount(Design design, StoredNews news, NewsPart[] parts, Func<double, string> figure)
{
    /// <summary>Stands for the series in parts that are not split by series.</summary>
    public const int NoSeries = -1;

    private const int SeriesNamed = 3;
    private const int SeriesListed = 12;

    public string Way => $"from {figure(news.Before)} to {figure(news.After)}";

    /// <summary>As in "+0.20 from new values, -0.01 from revisions and +0.04 from refitting".</summary>
    public string Sums =>
        Wording.List([
            .. parts.Select(part => $"{Change(news.Impacts.Sum(part.Size))} from {part.InWords}"),
            $"{Change(news.Refitting)} from {NewsPart.Refitting}",
        ]);

    /// <summary>A sentence, with a space before it; empty if no series has a part that shows.</summary>
    public string Movers
    {
        get
        {
            IEnumerable<StoredImpact> most = Largest
                .Where(one => figure(Math.Abs(Total(one))) != figure(0))
                .OrderByDescending(one => Math.Abs(Total(one)))
                .Take(SeriesNamed);
            string[] named = [.. most.Select(one => $"{Name(one)} ({Change(Total(one))})")];
            return named.Length == 0 ? "" : $" It was moved most by {Wording.List(named)}.";
        }
    }

    /// <summary>The series that the table names.</summary>
    public IEnumerable<int> Listed => Largest.Take(SeriesListed).Select(impact => impact.Series);

    private StoredImpact[] Largest =>
        field ??= [
            .. news
                .Impacts.Where(impact => impact.Series != NoSeries)
                .OrderByDescending(impact => parts.Sum(part => Math.Abs(part.Size(impact)))),
        ];

    public static double Total(StoredImpact impact) => impact.NewValues + impact.Revisions + impact.Assumptions;

    /// <summary>One impact for each series that has any, in the series' order.</summary>
    public static IEnumerable<StoredImpact> Merged(IEnumerable<StoredImpact> impacts) =>
        from impact in impacts
        where impact is not { NewValues: 0, Revisions: 0, Assumptions: 0 }
        group impact by impact.Series into alike
        orderby alike.Key
        select new StoredImpact
        {
            Series = alike.Key,
            NewValues = alike.Sum(one => one.NewValues),
            Revisions = alike.Sum(one => one.Revisions),
            Assumptions = alike.Sum(one => one.Assumptions),
        };

    public string Change(double value) => Figures.Signed(figure(value));

    /// <summary>The series that moved it most, then the others, refitting and the sum.</summary>
    public Exhibit Table(string subject, string note)
    {
        IEnumerable<Entry[]> rows = Largest.Take(SeriesListed).Select(impact => Row(Name(impact), [impact]));
        StoredImpact[] others = [.. news.Impacts.Except(Largest.Take(SeriesListed))];
        if (others.Length > 0)
        {
            rows = rows.Append(
                Row(Largest.Length > SeriesListed ? $"{Largest.Length - SeriesListed} others" : "the data", others)
            );
        }
        return new Exhibit(
            $"{subject}: {Way}",
            ["series", .. parts.Select(part => part.InWords), "total"],
            [
                .. rows,
                [NewsPart.Refitting, .. parts.Select(_ => ""), Change(news.Refitting)],
                [.. Row("all", [.. news.Impacts])[..^1], Change(news.After - news.Before)],
            ],
            Note: note
        );

        Entry[] Row(string label, StoredImpact[] impacts) =>
            [label, .. parts.Select(part => Change(impacts.Sum(part.Size))), Change(impacts.Sum(Total))];
    }

    /// <summary>The same by group, or by series where the data has no groups; null if no series has a part.</summary>
    public DotPlot? Chart(string name, string title, IReadOnlyList<string> groups, string units)
    {
        IGrouping<string, StoredImpact>[] rows =
        [
            .. Largest
                .OrderBy(impact => impact.Series)
                .GroupBy(impact => groups[impact.Series] is [_, ..] group ? GroupName(group) : Name(impact))
                .OrderByDescending(alike => Math.Abs(alike.Sum(Total)))
                .Take(SeriesListed),
        ];
        if (rows.Length == 0)
            return null;
        return new DotPlot(
            name,
            title,
            Array.ConvertAll(rows, alike => alike.Key),
            [.. parts.Select(part => (part.InWords, Array.ConvertAll(rows, alike => alike.Sum(part.Size))))]
        )
        {
            Level = 0,
            XLabel = $"effect on {units}",
        };
    }

    /// <summary>FRED-MD only numbers its groups.</summary>
    private static string GroupName(string group) => group.All(char.IsAsciiDigit) ? $"group {group}" : group;

    private string Name(StoredImpact impact) => design.Series[impact.Series].Name;
}
