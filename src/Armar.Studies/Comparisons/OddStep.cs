using System.Numerics;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Comparisons;

/// <summary>The step of forecasts that go by fortnights, half-months, quarters of an hour and the like.</summary>
/// <param name="Frequency">What it is counted in.</param>
/// <param name="Periods">How many of those it spans.</param>
internal sealed record OddStep(Frequency Frequency, int Periods)
{
    /// <summary>With fewer dates than this, a wrong horizon may look like a step by chance.</summary>
    private const int FewestDates = 5;

    private static readonly Frequency[] CoarsestFirst =
    [
        Frequency.Annual,
        Frequency.HalfYearly,
        Frequency.Quarterly,
        Frequency.Monthly,
        Frequency.HalfMonthly,
        Frequency.Weekly,
        Frequency.Daily,
        Frequency.Hourly,
        Frequency.Minutely,
    ];

    /// <summary>
    /// Origins may skip periods, so only a file that gives both dates and the horizon shows the step.
    /// Null if there is none, if its step is one usual period, or if no step fits all the dates.
    /// </summary>
    public static OddStep? Stated(ForecastFile file, long[] own, long[] all)
    {
        bool isStated = file is { Origins: not null, Horizons: not null, Dates.Stated: [not Frequency.Undated, ..] };
        if (!isStated || own.Length < FewestDates)
            return null;
        OddStep? step = CoarsestFirst
            .Where(frequency => frequency != Frequency.HalfMonthly || Spacing.Of(own) == frequency)
            .Select(frequency => CountedIn(frequency, file, own, all))
            .FirstOrDefault(fitting => fitting is not null);
        return step is { Periods: > 1 } or { Frequency: Frequency.HalfMonthly or Frequency.Minutely } ? step : null;
    }

    /// <summary>The longest step on which some moments all lie. Null unless they are whole minutes apart.</summary>
    public static OddStep? InMinutes(long[] moments)
    {
        long ticks = moments.Aggregate(0L, (step, moment) =>
            (long)BigInteger.GreatestCommonDivisor(step, moment - moments[0])
        );
        return ticks % TimeSpan.TicksPerMinute == 0
            ? new OddStep(Frequency.Minutely, (int)(ticks / TimeSpan.TicksPerMinute))
            : null;
    }

    private static OddStep? CountedIn(Frequency frequency, ForecastFile file, long[] own, long[] all)
    {
        var scale = PeriodScale.For(frequency, all);
        int step = Apart(0) / (int)file.Horizons![0];
        int first = scale.Number(all[0]);
        bool fits =
            step > 0
            && Enumerable.Range(0, file.Length).All(position => Apart(position) == step * file.Horizons[position])
            && Array.TrueForAll(all, moment => (scale.Number(moment) - first) % step == 0)
            && own.DistinctBy(scale.Number).Count() == own.Length;
        return fits ? new OddStep(frequency, step) : null;

        int Apart(int position) =>
            scale.Number(file.Dates!.Ticks[position]) - scale.Number(file.Origins!.Ticks[position]);
    }
}
