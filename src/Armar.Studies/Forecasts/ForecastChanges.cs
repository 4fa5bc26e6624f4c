using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Panels;

namespace Armar.Studies.Forecasts;

/// <summary>
/// How one of today's forecasts has changed since the earlier round, in a figure that both rounds have.
/// </summary>
internal sealed record ForecastChange(LiveForecast Live, MeasureKind Kind, StoredNews Parts)
{
    public bool IsWhole => Parts.Impacts.Any(impact => impact.Series == NewsAccount.NoSeries);

    public bool IsSplit => Parts.Withheld.Length == 0;
}

/// <summary>Sets today's forecasts beside an earlier round's, and writes changes.csv.</summary>
internal sealed class ForecastChanges
{
    public const string File = "changes.csv";

    /// <summary>With more, a row for every series would make the table grow with the square of their number.</summary>
    private const int MostTargetsBySeries = 12;

    private const int SeriesNamedOfMany = 5;

    private static readonly NewsPart[] Parts = [NewsPart.NewValues, NewsPart.Revisions, NewsPart.Assumptions];

    private readonly LiveDesign _design;
    private readonly Dictionary<(int Target, int Horizon, int Method, int Scenario), StoredChange> _stored;

    /// <param name="design">Today's study.</param>
    /// <param name="earlier">The earlier round.</param>
    /// <param name="forecasts">Today's, the baseline's first.</param>
    /// <param name="stored">What the units found.</param>
    public ForecastChanges(
        LiveDesign design,
        EarlierRound earlier,
        LiveForecast[] forecasts,
        IEnumerable<StoredChange> stored
    )
    {
        _design = design;
        Today = forecasts;
        _stored = stored.ToDictionary(one => (one.Target, one.Horizon, one.Method, one.Scenario));
        Earlier = earlier;
        All = [.. forecasts.Select(Of).OfType<ForecastChange>()];
    }

    public EarlierRound Earlier { get; }

    public LiveForecast[] Today { get; }

    /// <summary>In the order of forecasts.csv.</summary>
    public ForecastChange[] All { get; }

    public static double FigureOf(StoredFigure? forecast, MeasureKind kind) =>
        (kind == MeasureKind.YearOnYear ? forecast?.YearOnYear : forecast?.Level) ?? double.NaN;

    /// <summary>The rows of one forecast add up to its change.</summary>
    public Table Table(IReadOnlyList<string> groups) =>
        new Columns<(ForecastChange Of, Line Line)>()
            .Text("target", row => row.Of.Live.Name)
            .Date("date", row => row.Of.Live.Date)
            .Text("method", row => row.Of.Live.Method)
            .Number("before", row => row.Of.Parts.Before)
            .Number("now", row => row.Of.Parts.After)
            .Text("part", row => row.Line.Part)
            .Text("series", row => row.Line.Series)
            .Number("change", row => row.Line.Size)
            .Text("group", row => row.Line.Group)
            .Text("measure", row => Measure.NameOf(row.Of.Kind))
            .Include(ForecastTables.Scenario(_design), row => row.Of.Live.Outlook)
            .ToTable(File, All.SelectMany(change => Lines(change.Parts, groups), (change, line) => (change, line)));

    public IEnumerable<Warning> Warnings()
    {
        string[] added = [.. _design.Panel.Series.Where(one => Earlier.Find(one) is null).Select(one => one.Name)];
        IEnumerable<string> dropped = Earlier.Panel.Names.Where(name => _design.Panel.FindSeries(name) is null);
        IEnumerable<string> differences =
        [
            .. Earlier.OtherSettings,
            .. added.Select(name => $"{name} (added)"),
            .. dropped.Select(name => $"{name} (dropped)"),
        ];
        HashSet<Outlook> compared = [.. All.Select(change => change.Live.Outlook)];
        IEnumerable<Mention> alone =
            from outlook in Today.Select(live => live.Outlook).Distinct()
            where !compared.Contains(outlook)
            let under = outlook.Scenario == 0 ? "" : $" under {outlook.ScenarioInWords}"
            select new Mention($"{outlook.Name} by {outlook.MethodName}{under}", outlook.Name, outlook.MethodName);
        IEnumerable<string> ended = Earlier
            .Scenarios.Except(_design.Scenarios.Select(scenario => scenario.Name))
            .Except([ForecastScenario.Baseline]);
        return
        [
            .. Warning.About(WarningCode.RoundsDiffer, differences, names =>
                $"The two rounds also differ in {names}. The effect of that is counted as refitting."
            ),
            .. Warning.About(WarningCode.NoNews, alone, names =>
                $"{File} has no rows for {names}, as the two rounds do not forecast its level at any one date."
                + AdviceOnHorizons()
            ),
            .. Warning.About(WarningCode.UnitsChanged, Rebased(), names =>
                $"The data has another base or unit than the earlier round's: {names}. That round's levels are not "
                + "converted, so their changes, parts and errors mostly show the new base."
            ),
            .. Warning.About(WarningCode.NoNews, ended, names =>
                $"{File} has no rows for the earlier round's scenario {names}, which this round lacks."
            ),
            .. All.Where(change => !change.IsSplit)
                .GroupBy(change => change.Parts.Withheld, change => change.Live)
                .SelectMany(alike =>
                    Warning.About(
                        WarningCode.NoNews,
                        alike.Select(live => new Mention($"{live.Name} by {live.Method}", live.Name, live.Method)),
                        names => $"The change in {names} is not split, as {alike.Key}. It is all given as refitting."
                    )
                ),
        ];
    }

    private static IEnumerable<StoredImpact> Shares(StoredNews news, NewsPart part) =>
        news.Impacts.Where(impact => part.Size(impact) != 0);

    private IEnumerable<Line> Lines(StoredNews news, IReadOnlyList<string> groups) =>
        [
            .. Parts.SelectMany(part => Lines(news, part, groups).DefaultIfEmpty(new Line(part.Name, "", "", 0))),
            new Line(NewsPart.Refitting, "", "", news.Refitting),
        ];

    /// <summary>A row for each series with a share. Of many targets, the small shares are summed by group.</summary>
    private Line[] Lines(StoredNews news, NewsPart part, IReadOnlyList<string> groups)
    {
        Line[] all =
        [
            .. Shares(news, part)
                .Select(one =>
                    one.Series == NewsAccount.NoSeries
                        ? new Line(part.Name, "", "", part.Size(one))
                        : new Line(part.Name, _design.Series[one.Series].Name, groups[one.Series], part.Size(one))
                ),
        ];
        if (_design.Targets.Length <= MostTargetsBySeries)
            return all;
        Line[] bySize = [.. all.OrderByDescending(line => Math.Abs(line.Size))];
        IEnumerable<Line> others = bySize
            .Skip(SeriesNamedOfMany)
            .GroupBy(
                line => line.Group,
                (group, alike) => new Line(part.Name, "", group, alike.Sum(line => line.Size))
            );
        return [.. bySize.Take(SeriesNamedOfMany), .. others];
    }

    /// <summary>With a space before it; empty unless the horizons leave gaps for a later origin to fall in.</summary>
    private string AdviceOnHorizons()
    {
        int longest = _design.AskedHorizons[^1];
        return _design.AskedHorizons.Length < longest ? $" With --horizons 1-{longest}, rounds share their dates." : "";
    }

    /// <summary>The targets that are compared by their levels. Growth is the same in any base.</summary>
    private IEnumerable<Mention> Rebased() =>
        from target in _design.Targets
        where !Measure.IsQuotedAsGrowth(_design.Definition(target), _design.Timeline)
        let now = _design.Panel.Series[target]
        let then = Earlier.Find(now)
        where then is not null
        let factor = Revision.Between(then, now.Levels, label => now.Timeline.Find(label)).Factor
        where factor != 1
        select new Mention($"{now.Name} (times {Figures.Significant(factor, 3)})", now.Name);

    private ForecastChange? Of(LiveForecast live)
    {
        Outlook outlook = live.Outlook;
        (StoredChange? Change, double Weight)[] members = Array.ConvertAll(live.Members, one =>
            (_stored.GetValueOrDefault((live.Target, live.Horizon, one.Member, outlook.Scenario)), one.Weight)
        );
        if (members.Length == 0 || members.Any(member => member.Change is null))
            return null;
        MeasureKind kind = members[0].Change!.IsYearOnYear ? MeasureKind.YearOnYear : MeasureKind.Level;
        StoredFigure? then = Earlier.Find(
            live.Target,
            outlook.Method,
            outlook.ScenarioName,
            live.Origin + live.Horizon
        );
        var parts = new StoredNews
        {
            Before = FigureOf(then, kind),
            After = live.Quote(kind).Value,
            Withheld = members.Where(one => one.Weight != 0).Max(one => one.Change!.Withheld) ?? "",
        };
        if (!double.IsFinite(parts.After - parts.Before))
            return null;
        if (parts.Withheld.Length == 0)
            parts.Impacts.AddRange(NewsAccount.Merged(members.SelectMany(one => Weighted(one.Change!, one.Weight))));
        parts.Refitting =
            parts.After - parts.Before - Parts.SelectMany(part => Shares(parts, part).Select(part.Size)).Sum();
        return new ForecastChange(live, kind, parts);
    }

    private static IEnumerable<StoredImpact> Weighted(StoredChange change, double weight) =>
        change.Impacts.Select(impact => new StoredImpact
        {
            Series = impact.Series,
            NewValues = weight * impact.NewValues,
            Revisions = weight * impact.Revisions,
            Assumptions = weight * impact.Assumptions,
        });

    private sealed record Line(string Part, string Series, string Group, double Size);
}
