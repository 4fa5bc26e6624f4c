using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Comparisons;

/// <summary>Puts all files on one timeline, so that 2008-01, 2008-01-01 and 2008-01-31 are one month.</summary>
internal sealed class ForecastCalendar
{
    /// <summary>With fewer dates than this, a wrong horizon may look like a step by chance.</summary>
    private const int FewestForStep = 5;

    private readonly Dictionary<Stamps, int[]> _rows;

    public ForecastCalendar(IReadOnlyList<ForecastFile> files)
    {
        long[] moments = Moments(files);
        Timeline = files.Select(file => AtStatedStep(file, moments)).FirstOrDefault(found => found is not null)
            ?? AtSharedFrequency(files, moments);
        _rows = DateColumns(files).ToDictionary(stamps => stamps, stamps => Timeline.RowsOf(stamps.Ticks));
    }

    public Timeline Timeline { get; }

    /// <summary>The rows of a forecast's origin and date, and its horizon, from any two of them.</summary>
    /// <exception cref="InputException">They contradict each other.</exception>
    public (int Origin, int Date, int Horizon) Locate(ForecastFile file, int position)
    {
        int? origin = Row(file.Origins, position);
        int? date = Row(file.Dates, position);
        if (origin >= date)
        {
            throw new InputException(
                $"{file.Place(position)}: the date forecast, {Timeline.Label(date!.Value)}, is not in a later period "
                    + $"than the origin, {Timeline.Label(origin!.Value)}. Correct one of them."
            );
        }

        int horizon = (int?)file.Horizons?[position] ?? (date - origin) ?? HorizonAtAsOf(file, position);

        // Business days that no file names may lie between the two.
        if (
            date - origin is { } apart
            && (Timeline.Frequency == Frequency.BusinessDaily ? apart > horizon : apart != horizon)
        )
        {
            throw new InputException(
                $"{file.Place(position)}: the horizon is {horizon}, but the date forecast, "
                    + $"{Timeline.Label(date!.Value)}, is {Timeline.Duration(apart)} "
                    + $"after the origin, {Timeline.Label(origin!.Value)}. "
                    + "Correct one of them, or remove the column 'horizon'."
            );
        }

        return (origin ?? (date!.Value - horizon), date ?? (origin!.Value + horizon), horizon);
    }

    /// <summary>The row of the target's latest value that a forecast could use, if its file says.</summary>
    public int? KnownThrough(ForecastFile file, int position, int date)
    {
        int? known = Row(file.KnownThrough, position);
        return known is null || known < date
            ? known
            : throw new InputException(
                $"{file.Place(position)}: known_through, {Timeline.Label(known.Value)}, is not before the date "
                    + $"forecast, {Timeline.Label(date)}. Correct one of them."
            );
    }

    /// <summary>The periods since the latest value, if each is published in the month after its period.</summary>
    private int HorizonAtAsOf(ForecastFile file, int position)
    {
        int months = Periods.Months(Timeline.Frequency) * Timeline.Step;
        return months > 0
            ? Math.Max(1, (int)Math.Ceiling((1 - file.AsOfs![position]) / months))
            : throw new InputException(
                $"{file.Path}: an as_of counts months from the end of a month, a quarter or a year, but the dates are "
                    + $"{Timeline.Cadence}. Write them as in 2020-Q1, or give a column 'horizon' instead."
            );
    }

    private static IEnumerable<Stamps> DateColumns(IEnumerable<ForecastFile> files) =>
        files.SelectMany(file => new[] { file.Origins, file.Dates, file.KnownThrough }).OfType<Stamps>();

    private static long[] Moments(IEnumerable<ForecastFile> files) =>
        Spacing.SortedDistinct([.. DateColumns(files).SelectMany(stamps => stamps.Ticks)]);

    /// <summary>
    /// The timeline of forecasts that go by fortnights, quarters of an hour and the like. Origins may skip periods, so
    /// only a file that gives both dates and the horizon shows such a step. Null if it shows none.
    /// </summary>
    private static Timeline? AtStatedStep(ForecastFile file, long[] all)
    {
        long[] inFile = Moments([file]);
        bool isStated = file is { Origins: not null, Horizons: not null, Dates.Stated: [not Frequency.Undated, ..] };
        if (!isStated || (inFile.Length < FewestForStep && file.Run is null))
            return null;
        (Frequency frequency, int step) = Enum.GetValues<Frequency>()
            .Except([Frequency.Undated, Frequency.BusinessDaily])
            .Where(unit => unit != Frequency.HalfMonthly || Spacing.Of(inFile) == unit)
            .OrderByDescending(Periods.Hours)
            .Select(unit => (Unit: unit, Step: StepIn(PeriodScale.For(unit, all), file, inFile, all)))
            .FirstOrDefault(counted => counted.Step > 0);
        bool isUnusual = step > 1 || frequency is Frequency.HalfMonthly or Frequency.Minutely;
        return isUnusual ? Timeline.Through(all, frequency, step) : null;
    }

    /// <summary>The periods that each step of a file's horizons spans, or zero if no number fits all dates.</summary>
    private static int StepIn(PeriodScale scale, ForecastFile file, long[] inFile, long[] all)
    {
        int step = Apart(0) / (int)file.Horizons![0];
        bool fits =
            step > 0
            && Enumerable.Range(0, file.Length).All(position => Apart(position) == step * file.Horizons[position])
            && Spacing.CommonStep(scale.Numbers(all)) % step == 0
            && inFile.DistinctBy(scale.Number).Count() == inFile.Length;
        return fits ? step : 0;

        int Apart(int position) =>
            scale.Number(file.Dates!.Ticks[position]) - scale.Number(file.Origins!.Ticks[position]);
    }

    private static Timeline AtSharedFrequency(IReadOnlyList<ForecastFile> files, long[] moments)
    {
        Frequency frequency = SharedFrequency(files, moments);
        if (frequency != Frequency.Hourly || moments.Length < 2 || !Spacing.AreBelowAnHour(moments))
            return Timeline.Through(moments, frequency, step: 1);
        (long minutes, long rest) = Math.DivRem(Spacing.CommonStep(moments), TimeSpan.TicksPerMinute);
        return rest == 0
            ? Timeline.Through(moments, Frequency.Minutely, (int)minutes)
            : throw new InputException(
                $"{files[0].Path}: the dates are not whole minutes apart. Number the periods instead, as 1, 2, 3."
            );
    }

    private static Frequency SharedFrequency(IReadOnlyList<ForecastFile> files, long[] moments)
    {
        Frequency frequency = FrequencyOf(files[0], moments);
        if (files.FirstOrDefault(file => FrequencyOf(file, moments) != frequency) is not { } other)
            return frequency;
        throw new InputException(
            $"{other.Path}: its dates are {Periods.Adjective(FrequencyOf(other, moments))}, but those of "
                + $"{files[0].Path} are {Periods.Adjective(frequency)}. Compare forecasts of one frequency, and "
                + "write their dates alike."
        );
    }

    /// <summary>Days are judged on all files together, as a few of them may miss every weekend by chance.</summary>
    private static Frequency FrequencyOf(ForecastFile file, long[] all)
    {
        Frequency? stated = (file.Dates ?? file.Origins)!.Stated[0];
        long[] inFile = Moments([file]);
        if (stated is Frequency.Undated || inFile.Length < 2)
            return stated ?? (all.Length > 1 ? Spacing.Of(all) : Frequency.Daily);
        bool hasOneDate = file is { Origins: null } or { Dates: null };
        Frequency found = ImpliedByHorizons(file, inFile, stated) ?? (hasOneDate ? stated : null) ?? Spacing.Of(inFile);
        if (found is not (Frequency.Daily or Frequency.BusinessDaily))
            return found;

        // Origins a week apart leave some weekdays unnamed too, so only a week of five or six days is believed.
        bool keepsWeek = WorkingWeek.IsKeptBy(all) && WorkingWeek.Of(all).Count >= WorkingWeek.MondayToFriday.Count;
        return keepsWeek || !Spacing.HasWeekend(all) ? Frequency.BusinessDaily : Frequency.Daily;
    }

    /// <summary>
    /// Origins may skip periods, so the frequency is best told from a file's dates and horizons together.
    /// Null if its dates cannot be of that frequency, as the horizons are then what is wrong.
    /// </summary>
    private static Frequency? ImpliedByHorizons(ForecastFile file, long[] inFile, Frequency? stated)
    {
        if (file is not { Origins: { } origins, Dates: { } dates, Horizons: { } horizons })
            return null;
        double days = horizons
            .Select((horizon, k) => new TimeSpan(dates.Ticks[k] - origins.Ticks[k]).TotalDays / horizon)
            .Order()
            .ElementAt(horizons.Length / 2);
        bool isTooLong = days > 1.5 * Spacing.UsualStep(inFile).TotalDays;
        bool hasWholeMonths =
            stated is Frequency.Monthly or Frequency.Quarterly or Frequency.Annual
            || (
                Spacing.UsualStep(inFile).TotalDays > 25
                && Array.TrueForAll(inFile, moment => IsMonthsEdge(new DateTime(moment)))
            );
        return days switch
        {
            _ when isTooLong => null,
            > 300 => Frequency.Annual,
            > 150 => Frequency.HalfYearly,
            > 75 => Frequency.Quarterly,
            > 25 => Frequency.Monthly,
            _ when hasWholeMonths => null,
            > 5 => Frequency.Weekly,
            > 0.8 => Frequency.Daily,
            > 0 => Frequency.Hourly,
            _ => null,
        };

        static bool IsMonthsEdge(DateTime day) => day.Day == 1 || Periods.IsMonthEnd(day);
    }

    private int? Row(Stamps? stamps, int position) => stamps is null ? null : _rows[stamps][position];
}
