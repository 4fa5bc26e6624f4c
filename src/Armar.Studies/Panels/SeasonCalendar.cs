using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;
using Armar.Numerics.Seasonality;

namespace Armar.Studies.Panels;

/// <summary>
/// The place of each of a timeline's rows in the season, by its date: the month, the weekday or the hour. Weeks can be
/// numbered in several ways, as a year has a day or two more than 52 of them.
/// </summary>
/// <param name="timeline">The rows.</param>
/// <param name="yearStart">
/// The day of each year that weeks are counted from; null if periods are counted without regard to years.
/// </param>
internal sealed class SeasonCalendar(Timeline timeline, (int Month, int Day)? yearStart = null)
{
    /// <summary>It takes eleven years for a date to fall on every weekday.</summary>
    private const int YearsCompared = 12;

    /// <summary>In interquartile ranges. It leaves a peak plain to see, and keeps one outlier from deciding.</summary>
    private const double Reach = 10;

    private int[] Places => field ??= [.. Enumerable.Range(0, timeline.Length).Select(PlaceByDate)];

    /// <summary>Those that a timeline's series may follow. The first takes no notice of years.</summary>
    public static SeasonCalendar[] For(Timeline timeline)
    {
        if (timeline.Frequency != Frequency.Weekly || timeline.Season == 1)
            return [new(timeline)];

        // Counted from a day in March, a week keeps its dates in leap years too, as Christmas does. Counted from
        // 1 January it keeps its number, as it does in ISO 8601, whose first week has the year's first Thursday.
        int daysAfterMonday = ((int)timeline.Start(0).DayOfWeek + 6) % 7;
        var isoStart = new DateTime(2000, 12, 29).AddDays(daysAfterMonday);
        return
        [
            new(timeline),
            .. Enumerable.Range(1, 7).Select(day => new SeasonCalendar(timeline, (3, day))),
            new(timeline, (1, 1)),
            new(timeline, (isoStart.Month, isoStart.Day)),
        ];
    }

    /// <summary>
    /// The one whose places best explain a series' changes up to some row. The first is kept unless another is
    /// clearly better.
    /// </summary>
    public static SeasonCalendar FollowedBy(Observations series, Timeline timeline, int lastRow)
    {
        SeasonCalendar[] calendars = timeline.Calendars;
        int firstRow = Math.Max(series.First + 1, lastRow - (YearsCompared * timeline.Season) + 1);
        if (calendars.Length == 1 || lastRow - firstRow < timeline.Season)
            return calendars[0];

        double[] changes = series.Window(firstRow, lastRow);
        Kernels.AddScaled(changes, -1, series.Window(firstRow - 1, lastRow - 1));
        Clipping.ToQuartiles(changes, Reach);
        double[] squares = Array.ConvertAll(calendars, calendar =>
            Unexplained(changes, calendar.Of(firstRow, lastRow))
        );
        double least = squares.Min();

        // Chance alone moves the squares by far less than one variance for each place.
        double variance = least / (changes.Length - timeline.Season);
        bool isClear = squares[0] - least > timeline.Season * variance;
        return calendars[isClear ? Array.IndexOf(squares, least) : 0];
    }

    /// <summary>The row may lie outside the panel.</summary>
    public int PlaceOf(int row) => row >= 0 && row < timeline.Length ? Places[row] : PlaceByDate(row);

    public Seasons Of(int firstRow, int lastRow)
    {
        int[] places = new int[lastRow - firstRow + 1];
        for (int t = 0; t < places.Length; t++)
            places[t] = PlaceOf(firstRow + t);
        return new Seasons(timeline.Season, places);
    }

    private static double Unexplained(double[] changes, Seasons seasons)
    {
        double[] residuals = [.. changes];
        seasons.Centre(residuals);

        // A 53rd week has so few values that its own mean would explain them all.
        double squares = 0;
        for (int t = 0; t < residuals.Length; t++)
        {
            double residual = seasons.Places[t] == seasons.LeapPlace ? changes[t] : residuals[t];
            squares += double.IsNaN(residual) ? 0 : residual * residual;
        }

        return squares;
    }

    private int PlaceByDate(int row)
    {
        if (yearStart is not var (month, day))
            return (int)((uint)timeline.Period(row) / timeline.Step % timeline.Season);

        DateTime date = timeline.Start(row);
        int year = (date.Month, date.Day).CompareTo((month, day)) < 0 ? date.Year - 1 : date.Year;
        return year < 1 ? 0 : (date - new DateTime(year, month, day)).Days / (7 * timeline.Step);
    }
}
