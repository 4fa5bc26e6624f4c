using Armar.Numerics.Seasonality;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Engine;

/// <summary>
/// All that a unit's origin could see of the data, and what is forecast there. Where two studies with the same settings
/// have the same one, a method makes the same forecasts in both.
/// </summary>
/// <param name="design">The study's.</param>
/// <param name="origin">The unit's.</param>
/// <param name="wanted">Its targets and dates.</param>
internal sealed class InformationSet(Design design, Origin origin, Wanted[] wanted)
{
    /// <summary>Its window begins in the earliest row that any method's may.</summary>
    private static readonly MethodSample Longest = new(Window: 1, Expanding: true, FirstRow: 0, SeasonalRules.None);

    public Wanted[] Wanted => wanted;

    private Design Design => design;

    private Origin Origin => origin;

    private bool IsToday => Array.Exists(wanted, one => origin.IsToday(one.Target));

    /// <summary>The series that had some value. The others enter no forecast, so a later release may add some.</summary>
    private int[] Visible =>
        field ??= [
            .. Enumerable
                .Range(0, design.Series.Length)
                .Where(j => origin[j]?.Levels.LatestBy(origin.LastRead(j)) >= 0),
        ];

    /// <summary>This study's number for each series that an earlier one saw; null if the two saw different data.</summary>
    /// <param name="earlier">Of the same unit, in a study with the same settings.</param>
    /// <param name="isSameData">Whether the studies' data is the same throughout.</param>
    public Dictionary<int, int>? Match(InformationSet earlier, bool isSameData)
    {
        if (isSameData && IsToday && earlier.IsToday)
            return MatchSeries(earlier, Enumerable.Range(0, design.Series.Length).Select(j => (j, j)));
        if (IsToday || earlier.IsToday || Visible.Length != earlier.Visible.Length)
            return null;
        return Histories.UseRaggedEdge(design) == Histories.UseRaggedEdge(earlier.Design)
            ? MatchSeries(earlier, Visible.Zip(earlier.Visible))
            : null;
    }

    private Dictionary<int, int>? MatchSeries(InformationSet earlier, IEnumerable<(int Here, int There)> pairs)
    {
        // A method knows the calendar up to the end of the period that it forecasts.
        int lastDate = earlier.Wanted.SelectMany(one => one.Dates).DefaultIfEmpty().Max();
        if (!design.Timeline.AgreesWith(earlier.Design.Timeline, lastDate + 1))
            return null;
        DateTime nextPeriodEnd = design.Timeline.End(origin.LastPeriod(lastDate) + 1);

        Dictionary<int, int> numbers = [];
        HashSet<(Timeline, Timeline)> compared = [];
        foreach ((int here, int there) in pairs)
        {
            (Timeline dates, Timeline datesThere) = (
                design.Series[here].Timeline,
                earlier.Design.Series[there].Timeline
            );
            bool hasOtherDates =
                design.Series[here].Published.IsApart
                && compared.Add((dates, datesThere))
                && !dates.AgreesWith(datesThere, dates.LastEndedBy(nextPeriodEnd) + 1);
            if (hasOtherDates || TreatmentOf(here) != earlier.TreatmentOf(there))
                return null;
            if (
                origin[here] is { } known
                && !known.Levels.AgreesWith(earlier.Origin[there]!.Levels, origin.LastRead(here))
            )
            {
                return null;
            }
            numbers[there] = here;
        }

        return numbers;
    }

    private Treatment? TreatmentOf(int series)
    {
        if (origin[series] is not { } known)
            return null;
        StudySeries study = design.Series[series];

        // At the target's own frequency, the last row says all that the moment of the cutoff does.
        DateTime? cutoff = study.Timeline.Cadence == design.Timeline.Cadence ? null : known.Cutoff;
        var treatment = new Treatment(study.Bridge, study.Published.IsApart, known.Last, cutoff)
        {
            LastRead = origin.LastRead(series),
            Code = study.At(known).Transform.Code,
        };
        return design.Targets.Contains(series) && study.HasCodeBy(known.Last)
            ? treatment with
            {
                TargetCode = study.Transform.Code,
                Rows = origin.RowsOf(series, study.With(known.Levels), Longest),
            }
            : treatment;
    }

    /// <summary>What the study has settled about a series from its data. The bridge has its name.</summary>
    private sealed record Treatment(Bridge Bridge, bool IsApart, int Last, DateTime? Cutoff)
    {
        public int LastRead { get; init; }

        public int Code { get; init; }

        public int? TargetCode { get; init; }

        public TargetRows? Rows { get; init; }
    }
}
