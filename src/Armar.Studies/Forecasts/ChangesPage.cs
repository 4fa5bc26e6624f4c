using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>
/// What a forecast says of its changes since an earlier round: in its answer, its tables and its charts.
/// </summary>
internal sealed class ChangesPage(LiveDesign design, ForecastChanges changes, IReadOnlyList<string> groups)
{
    private const int MostParagraphs = 3;
    private const int MostInFull = 6;

    private static readonly (string, string)[] Meanings =
    [
        ("before", "The earlier round's forecast."),
        ("now", "This round's forecast."),
        (NewsPart.NewValues.InWords, "The part that is due to values which the earlier round lacked."),
        (NewsPart.Revisions.InWords, "The part that is due to changes in the values which it had."),
        (
            NewsPart.Assumptions.InWords,
            "The part that is due to changes in a scenario, or in a series that is known ahead."
        ),
        (NewsPart.Refitting, "The rest: the model is fitted again, perhaps with other series or settings."),
    ];

    /// <summary>
    /// Each has one method's changes for one target, by date. The baseline's come first, except after a change of
    /// assumptions. An unchanged scenario has the baseline's news, mixed with that of its not having come true so far.
    /// </summary>
    private readonly ForecastChange[][] _paths =
    [
        .. changes
            .All.GroupBy(change => change.Live.Outlook, (_, alike) => alike.ToArray())
            .OrderByDescending(IsMovedByAssumptions)
            .ThenByDescending(path => path[0].Live.IsBaseline),
    ];

    private readonly PastRoundErrors _errors = new(design, changes.Earlier);

    /// <summary>The changes by date, or for many targets at the farthest date. A summary shows the first.</summary>
    public Exhibit[] Exhibits => field ??= [.. Overview(), .. InFull.SelectMany(Tables), .. _errors.Table(Since)];

    public EarlierRound Earlier => changes.Earlier;

    private string Since => changes.Earlier.InWords;

    private bool HasManyTargets => design.Targets.Length > ForecastExhibits.MostTargetsInFull;

    private IEnumerable<ForecastChange[]> InFull => HasManyTargets ? [] : _paths.Take(MostInFull);

    public IEnumerable<string> Paragraphs()
    {
        if (_paths.Length == 0)
            return [$"No date is forecast both now and in {Since}.{_errors.Sentence(design.Targets[0], null)}"];
        if (!HasManyTargets)
            return _paths.Take(MostParagraphs).Select(Paragraph);

        ForecastChange[] farthest =
        [
            .. _paths.Select(path => path[^1]).Where(one => one.Live.IsBaseline).DistinctBy(one => one.Live.Target),
        ];
        int risen = farthest.Count(change => change.Parts.After > change.Parts.Before);
        int fallen = farthest.Count(change => change.Parts.After < change.Parts.Before);
        return
        [
            $"Since {Since}, at the farthest date that both rounds have, the forecast has risen for {risen} series and "
                + $"fallen for {fallen}. {ForecastChanges.File} says what moved each.",
        ];
    }

    public Section Section(SeriesGlossary glossary)
    {
        var charts = new FanCharts(design);
        List<Block> blocks = [.. Overview()];
        foreach (ForecastChange[] path in _paths.Take(MostInFull))
        {
            ForecastChange last = path[^1];
            LiveForecast[] today = [.. changes.Today.Where(live => live.Outlook == last.Live.Outlook)];
            blocks.Add(charts.BothRounds(today, last.Kind, changes.Earlier, Subject(last)));
            if (HasManyTargets)
                continue;
            blocks.Add(ByDate(path));
            blocks.AddRange(BySeries(last).Select(table => glossary.Described(table, Account(last).Listed)));
            string title = $"{Subject(last)} in {last.Live.Date}: what moved the forecast most";
            string units = Measure.Heading(last.Kind);
            if (Account(last).Chart($"changes chart {Subject(last)}", title, groups, units) is { } chart)
                blocks.Add(chart);
        }
        return new Section($"Changes since {Since}", [.. blocks, .. _errors.Table(Since)]);
    }

    private static bool IsMovedByAssumptions(ForecastChange[] path) =>
        path[0].Live is { IsBaseline: false, Outlook.IsAssumed: false }
        && path.Any(change => change.Parts.Impacts.Any(impact => impact.Assumptions != 0));

    private static NewsPart[] Parts(IEnumerable<ForecastChange> shown) =>
        shown.Any(change => !change.Live.IsBaseline || change.Parts.Impacts.Any(impact => impact.Assumptions != 0))
            ? [NewsPart.NewValues, NewsPart.Revisions, NewsPart.Assumptions]
            : [NewsPart.NewValues, NewsPart.Revisions];

    /// <summary>Growth has two decimals. A level has as many as show the largest part to two digits, or more.</summary>
    private static Func<double, string> Rounding(IEnumerable<ForecastChange> alike)
    {
        const int MostMoreDecimals = 2;
        if (alike.All(change => change.Kind == MeasureKind.YearOnYear))
            return value => Figures.Fixed(value, 2);
        int ofLevel = Figures.Decimals(Figures.Significant(alike.Max(change => Math.Abs(change.Parts.After)), 3));
        double largest = alike.Max(change => Math.Abs(change.Parts.After - change.Parts.Before));
        int ofChange = Figures.Decimals(Figures.Significant(largest, 2));
        return value => Figures.Fixed(value, Math.Clamp(ofChange, ofLevel, ofLevel + MostMoreDecimals));
    }

    private NewsAccount Account(ForecastChange change) =>
        new(design, change.Parts, Parts([change]), Rounding([change]));

    private static string Subject(ForecastChange change) =>
        $"{change.Live.Name} by {change.Live.Method}{Under(change)}";

    private static string Under(ForecastChange change) =>
        change.Live.IsBaseline ? "" : $" under {change.Live.Outlook.ScenarioInWords}";

    private string Paragraph(ForecastChange[] path)
    {
        ForecastChange last = path[^1];
        LiveForecast live = last.Live;
        NewsAccount account = Account(last);
        string by = design.Asked.Length > 1 ? $" by {live.Method}" : "";
        string what =
            last.Kind == MeasureKind.YearOnYear
                ? $"the percent change in {live.Name} over the year to {live.Date}"
                : $"{live.Name} in {live.Date}";
        string opening = $"Since {Since}, the forecast{by} of {what}{Under(last)}";
        string error = live.IsBaseline ? _errors.Sentence(live.Target, live.Method) : "";
        string whole = last.IsWhole
            ? $" The parts are not split by series, and include the refitting of {live.Method} to that data."
            : "";
        return last.Parts is { Impacts.Count: 0, Refitting: 0 } ? $"{opening} has not changed.{error}"
            : !last.IsSplit ? $"{opening} has gone {account.Way}.{error}"
            : $"{opening} has gone {account.Way}: {account.Sums}.{account.Movers}{whole}{error}";
    }

    private IEnumerable<Exhibit> Overview() =>
        HasManyTargets && _paths.Length > 0
            ?
            [
                Changes($"Changes since {Since}, at the farthest date", [.. _paths.Select(path => path[^1])]) with
                {
                    Name = "changes",
                },
            ]
            : [];

    private IEnumerable<Exhibit> Tables(ForecastChange[] path) => [ByDate(path), .. BySeries(path[^1])];

    private Exhibit ByDate(ForecastChange[] path) =>
        Changes($"{Subject(path[^1])}: changes since {Since}", path) with
        {
            Name = $"changes {Subject(path[^1])}",
        };

    private IEnumerable<Exhibit> BySeries(ForecastChange last)
    {
        if (!Account(last).Listed.Any())
            yield break;
        string given = last.Live.IsBaseline
            ? ""
            : " under the scenario, so an assumption that has not come true is news";
        string note =
            "The earlier round's model is held fixed. A new value counts by how far it is from what that model "
            + $"expected{given}. Refitting is the rest: new coefficients, and for auto a new direct forecast of the "
            + $"first step. {ForecastChanges.File} has every series and date.";
        yield return Account(last)
            .Table($"{Subject(last)} in {last.Live.Date}, {Measure.Heading(last.Kind)}", note) with
        {
            Name = $"changes by series {Subject(last)}",
            Footers = 2,
        };
    }

    private Exhibit Changes(string title, ForecastChange[] rows)
    {
        ILookup<(int, MeasureKind), ForecastChange> alike = rows.ToLookup(row => (row.Live.Target, row.Kind));
        bool isOneKind = rows.DistinctBy(row => row.Kind).Count() == 1;
        Exhibit table = Exhibit.Of(
            title,
            rows,
            [
                ("target", row => HasManyTargets ? row.Live.Name : ""),
                ("method", row => HasManyTargets && design.Asked.Length > 1 ? row.Live.Method : ""),
                ("scenario", row => HasManyTargets && design.Scenarios.Count > 0 ? row.Live.Outlook.ScenarioName : ""),
                ("date", row => row.Live.Date),
                ("figure", row => isOneKind ? "" : Measure.ShortHeading(row.Kind)),
                ("before", row => Figure(row, row.Parts.Before)),
                ("now", row => Figure(row, row.Parts.After)),
                ("change", row => Change(row, row.Parts.After - row.Parts.Before)),
                .. Parts(rows).Select(Column),
                (NewsPart.Refitting, row => Change(row, row.Parts.Refitting)),
            ]
        );
        string units =
            !isOneKind ? "y/y is on a year before. "
            : rows[0].Kind == MeasureKind.YearOnYear ? "In percent on a year before. "
            : "Levels, in the data's units. ";
        return (
            table with
            {
                Labels = 5,
                Note = $"{units}The parts add up to the change.",
                Meanings = Meanings,
            }
        ).WithoutEmptyColumns();

        (string, Func<ForecastChange, Entry>) Column(NewsPart part) =>
            (part.InWords, row => Change(row, row.Parts.Impacts.Sum(part.Size)));
        string Figure(ForecastChange row, double value) => Rounding(alike[(row.Live.Target, row.Kind)])(value);
        string Change(ForecastChange row, double value) => Figures.Signed(Figure(row, value));
    }
}
