using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Comparisons;

/// <summary>One timeline for all the files, so that 2008-01, 2008-01-01 and 2008-01-31 are the same month.</summary>
internal sealed class ForecastCalendar
{
    private static readonly TimeSpan AboutAnHour = TimeSpan.FromMinutes(55);

    private readonly PeriodScale _scale;
    private readonly int _step;

    /// <summary>For business days, the numbers of those that some file names. The others count as holidays.</summary>
    private readonly int[]? _open;
    private readonly int _first;

    public ForecastCalendar(IReadOnlyList<ForecastFile> files)
    {
        long[] moments = Moments(files);
        OddStep? odd = files
            .Select(file => OddStep.Stated(file, Moments([file]), moments))
            .FirstOrDefault(step => step is not null);
        Frequency frequency = odd?.Frequency ?? SharedFrequency(files, moments);
        if (
            odd is null
            && frequency == Frequency.Hourly
            && moments.Length > 1
            && Spacing.UsualStep(moments) < AboutAnHour
        )
        {
            odd = OddStep.InMinutes(moments)
                ?? throw new InputException(
                    $"{files[0].Path}: the dates are not whole minutes apart. Number the periods instead, as 1, 2, 3."
                );
            frequency = odd.Frequency;
        }

        _step = odd?.Periods ?? 1;
        _scale = PeriodScale.For(frequency, moments);
        _first = frequency == Frequency.Undated ? 1 : _scale.Number(moments[0]);
        _open = frequency == Frequency.BusinessDaily ? [.. moments.Select(_scale.Number).Distinct()] : null;

        // It takes both halves of a month to show where the second begins.
        int[] listed = _open ?? (frequency == Frequency.HalfMonthly ? [_first, _first + _step] : [_first]);
        Timeline = new Timeline(frequency, Array.ConvertAll(listed, _scale.Start)) { Step = _step };
    }

    /// <summary>It may list the first period alone: the others follow from that.</summary>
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

        int horizon = (int?)file.Horizons?[position] ?? (date - origin)!.Value;

        // Business days that no file names may lie between the two.
        if (date - origin is { } apart && (_open is null ? apart != horizon : apart > horizon))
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

    private static long[] Moments(IEnumerable<ForecastFile> files) =>
        Spacing.SortedDistinct([
            .. from file in files
            from stamps in new[] { file.Origins, file.Dates, file.KnownThrough }
            from moment in stamps?.Ticks ?? []
            select moment,
        ]);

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
        long[] own = Moments([file]);
        if (stated is Frequency.Undated || own.Length < 2)
            return stated ?? (all.Length > 1 ? Spacing.Of(all) : Frequency.Daily);
        bool hasOneDate = file is { Origins: null } or { Dates: null };
        Frequency found = ImpliedByHorizons(file, own, stated) ?? (hasOneDate ? stated : null) ?? Spacing.Of(own);
        return found is not (Frequency.Daily or Frequency.BusinessDaily) ? found
            : all.Any(moment => Periods.IsWeekend(new DateTime(moment))) ? Frequency.Daily
            : Frequency.BusinessDaily;
    }

    /// <summary>
    /// Origins may skip periods, so a file that gives both dates and the horizon is asked how long a step is.
    /// Null if its dates cannot be of that frequency, as the horizons are then what is wrong.
    /// </summary>
    private static Frequency? ImpliedByHorizons(ForecastFile file, long[] own, Frequency? stated)
    {
        if (file is not { Origins: { } origins, Dates: { } dates, Horizons: { } horizons })
            return null;
        double days = horizons
            .Select((horizon, k) => new TimeSpan(dates.Ticks[k] - origins.Ticks[k]).TotalDays / horizon)
            .Order()
            .ElementAt(horizons.Length / 2);
        bool isTooLong = days > 1.5 * Spacing.UsualStep(own).TotalDays;
        bool hasWholeMonths =
            stated is Frequency.Monthly or Frequency.Quarterly or Frequency.Annual
            || (
                Spacing.UsualStep(own).TotalDays > 25
                && Array.TrueForAll(own, moment => IsMonthsEdge(new DateTime(moment)))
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

        static bool IsMonthsEdge(DateTime day) => day.Day == 1 || day.Day == DateTime.DaysInMonth(day.Year, day.Month);
    }

    private int? Row(Stamps? stamps, int position) =>
        stamps is null ? null
        : _open is null ? (_scale.Number(stamps.Ticks[position]) - _first) / _step
        : Array.BinarySearch(_open, _scale.Number(stamps.Ticks[position]));
}
