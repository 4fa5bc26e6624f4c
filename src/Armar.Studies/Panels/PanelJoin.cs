using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels;

/// <summary>
/// Makes one panel of several. Its rows are at the targets' frequency, and a series that does not fit them keeps its
/// own dates.
/// </summary>
internal sealed class PanelJoin
{
    private static readonly NameComparer AnyCase = NameComparer.AnyCase;

    private readonly IReadOnlyList<PanelPart> _parts;
    private readonly ReadOptions _options;

    /// <summary>The part whose kind of dates the panel has.</summary>
    private readonly PanelPart _main;
    private readonly List<string> _notes;

    private PanelJoin(IReadOnlyList<PanelPart> parts, ReadOptions options)
    {
        _parts = parts;
        _options = options;
        _main = ChooseMain();
        bool namesSources = parts.DistinctBy(part => part.Source).Count() > 1;
        _notes =
        [
            .. parts
                .SelectMany(part => part.Panel.Notes, (part, note) => namesSources ? $"{part.Source}: {note}" : note)
                .Distinct(),
        ];
    }

    /// <exception cref="InputException">
    /// They cannot be lined up, or have no series at the frequency asked for.
    /// </exception>
    public static Panel Of(IReadOnlyList<PanelPart> parts, ReadOptions options)
    {
        var join = new PanelJoin(parts, options);
        return parts is [var only] ? only.Panel : join.Build();
    }

    private static double Hours(Timeline timeline) => Periods.Hours(timeline.Frequency) * timeline.Step;

    private static bool HasReleases(PanelPart part) => part.Panel.Series.Any(series => series.Vintages.Count > 0);

    /// <summary>
    /// The finest frequency at which every target is to be had, and there the first file with a target.
    /// </summary>
    private PanelPart ChooseMain()
    {
        string[] targets = [.. _parts.SelectMany(part => part.Panel.Names).Where(_options.Wants).Distinct(AnyCase)];
        IEnumerable<IGrouping<string, PanelPart>> candidates = _parts
            .Where(part => part.Panel.Frequency == (_options.Frequency ?? part.Panel.Frequency))
            .OrderBy(part => Hours(part.Panel.Timeline))
            .GroupBy(part => part.Panel.Timeline.Cadence);
        foreach (IGrouping<string, PanelPart> alike in candidates)
        {
            if (!targets.Except(alike.SelectMany(part => part.Panel.Names), AnyCase).Any())
                return alike.FirstOrDefault(part => part.Panel.Names.Any(_options.Wants)) ?? alike.First();
        }

        // The finer targets are then averaged over the coarsest one's periods.
        PanelPart? coarsest = _parts
            .Where(part => part.Panel.Names.Any(_options.Wants))
            .MaxBy(part => Hours(part.Panel.Timeline));
        bool canAverage = _parts.All(part => part.Panel.Frequency != Frequency.Undated && !HasReleases(part));
        if (canAverage && coarsest?.Panel.Frequency is { } frequency && frequency == (_options.Frequency ?? frequency))
            return coarsest;

        IEnumerable<string> found =
            from part in _parts
            from name in part.Panel.Names
            where targets.Length == 0 || _options.Wants(name)
            select $"{ReadingNotes.Quote(name)} is {part.Panel.Timeline.Cadence}";
        string advice = _options.Frequency is { } asked
            ? $"Give --target series that are {Periods.Adjective(asked)}, or leave out --frequency."
            : "Give --target series of one frequency at a time.";
        throw new InputException($"In the data, {Figures.Some([.. found.Distinct()], 3)}. {advice}");
    }

    private Panel Build()
    {
        CheckDated();
        Member[] members = Winners();
        ILookup<bool, Member> onRows = members.ToLookup(member => SharesRows(member.Part));
        if (!onRows[true].Any())
            throw new InputException($"Every series of {_main.Source} is also in another file. Name a --target.");
        Timeline timeline = Union([.. onRows[true].Select(member => member.Part.Panel.Timeline).Distinct()]);
        Limits.CheckCells("The files", (double)timeline.Length * members.Length, "together they have");

        Series[] series =
        [
            .. onRows[true].Select(member => OnRows(member, timeline) with { Finer = FinerTwin(member.Series) }),
            .. onRows[false]
                .Select(member => IsFinerTarget(member) ? Averaged(member.Series, timeline) : Apart(member.Series)),
        ];
        string sources = Figures.Some([.. _parts.Select(part => part.Source).Distinct()]);
        return new Panel(timeline, series, _notes)
        {
            Description = [new("files", sources), .. _main.Panel.Description],
            TablesInFile = _main.Panel.TablesInFile,
        };
    }

    private bool IsFinerTarget(Member member) =>
        _options.Wants(member.Series.Name)
        && !HasReleases(member.Part)
        && !HasReleases(_main)
        && 2 * Hours(member.Series.Timeline) <= Hours(_main.Panel.Timeline);

    private Series? FinerTwin(Series series) =>
        !_options.Wants(series.Name)
            ? null
            : _parts
                .SelectMany(part => part.Panel.Series, (part, other) => new Member(part, other))
                .FirstOrDefault(member => AnyCase.Equals(member.Series.Name, series.Name) && IsFinerTarget(member))
                ?.Series;

    private Series Averaged(Series finer, Timeline timeline)
    {
        _notes.Add(
            $"{ReadingNotes.Quote(finer.Name)} is {finer.Timeline.Cadence}, and is averaged over each of the other "
                + $"targets' periods, which are {timeline.Cadence}."
        );
        var levels = new CodedSeries(finer.Name, finer.Levels, new Transform(1));
        Observations means = new RowMeans(levels, finer.Timeline, finer.Levels.Last, timeline).Whole(0);
        return finer with
        {
            Timeline = timeline,
            Levels = means.UpTo(timeline.Length - 1),
            IsStoredWithDates = false,
            Finer = finer,
        };
    }

    private void CheckDated()
    {
        if (_parts.FirstOrDefault(part => part.Panel.Frequency == Frequency.Undated) is not { } undated)
            return;
        if (_parts.Any(part => part.Panel.Frequency != Frequency.Undated || part.Panel.Length != undated.Panel.Length))
        {
            throw new InputException(
                $"{undated.Source} has no dates, so its rows cannot be lined up with the other files'. "
                    + "Add a column of dates, or name one with --date-column."
            );
        }
    }

    /// <summary>
    /// Of the series with one name: a target at the panel's frequency, else the finest, else the first.
    /// </summary>
    private Member[] Winners()
    {
        Member[] all = [.. _parts.SelectMany(part => part.Panel.Series, (part, series) => new Member(part, series))];
        Dictionary<string, PanelPart> winners = all.GroupBy(member => member.Series.Name, AnyCase)
            .ToDictionary(alike => alike.Key, alike => alike.MinBy(Rank)!.Part, AnyCase);
        ILookup<bool, Member> wins = all.ToLookup(member => winners[member.Series.Name] == member.Part);
        foreach (var losers in wins[false].GroupBy(member => (Winner: winners[member.Series.Name], Loser: member.Part)))
        {
            string names = Figures.Some([.. losers.Select(member => member.Series.Name)], 3);
            _notes.Add(
                $"Taken from {Describe(losers.Key.Winner)}, and not from {Describe(losers.Key.Loser)}: {names}."
            );
        }

        return [.. wins[true]];

        double Rank(Member member) =>
            _options.Wants(member.Series.Name) && SharesRows(member.Part) ? -1 : Hours(member.Series.Timeline);

        static string Describe(PanelPart part) => $"{part.Source} ({part.Panel.Timeline.Cadence})";
    }

    private bool SharesRows(PanelPart part)
    {
        (Timeline own, Timeline main) = (part.Panel.Timeline, _main.Panel.Timeline);
        if (part == _main)
            return true;
        if (own.Cadence != main.Cadence || HasReleases(part) || HasReleases(_main))
            return false;

        if (own.Week != main.Week && (own.Week.HasWeekend || main.Week.HasWeekend))
            return false;

        // Weeks may be dated by different days, and rows that are several periods apart may fall between each other.
        bool isOneCalendar = own.Step == 1 && own.Frequency is not (Frequency.Weekly or Frequency.HalfMonthly);
        return isOneCalendar || own.Starts.Intersect(main.Starts).Any();
    }

    /// <summary>Every date that some timeline has, and the periods between two that do not meet.</summary>
    private Timeline Union(Timeline[] timelines)
    {
        if (timelines.Length < 2)
            return timelines[0];

        var starts = new SortedSet<DateTime>();
        Timeline? furthest = null;
        foreach (Timeline timeline in timelines.OrderBy(timeline => timeline.Starts[0]))
        {
            for (int row = furthest?.Length ?? 0; furthest?.Start(row) < timeline.Starts[0]; row++)
            {
                starts.Add(furthest.Start(row));
                Limits.CheckCells("The files", (double)starts.Count * timelines.Length, "together they have");
            }

            starts.UnionWith(timeline.Starts);
            furthest = furthest?.Starts[^1] >= timeline.Starts[^1] ? furthest : timeline;
        }

        return _main.Panel.Timeline with
        {
            Starts = [.. starts],
        };
    }

    private static Series OnRows(Member member, Timeline timeline) =>
        member.Part.Panel.Timeline == timeline
            ? member.Series
            : member.Series with
            {
                Timeline = timeline,
                Levels = member.Series.LevelsOn(timeline),
                IsStoredWithDates = false,
            };

    private static Series Apart(Series series) =>
        series with
        {
            IsApart = true,
            IsStoredWithDates = true,
            Vintages = [.. series.Vintages.Select(vintage => vintage with { Origin = null })],
        };

    private sealed record Member(PanelPart Part, Series Series);
}
