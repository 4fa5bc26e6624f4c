using Armar.Numerics.Algebra;
using Armar.Numerics.Seasonality;
using Armar.Numerics.Smoothing;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Windows;

/// <summary>
/// A series' window with its seasonal pattern removed and its declared outliers replaced, from that window alone.
/// Both are done to the rate: the level under codes 1 and 4, and else the first difference.
/// </summary>
internal sealed class AdjustedWindow
{
    /// <summary>A declared change is replaced by the mean of this many others.</summary>
    private const int Neighbours = 12;

    /// <summary>A pattern in the mean makes one in the spread likely, so less evidence will do.</summary>
    private const double SpreadSignificance = 0.05;

    private readonly Transform _transform;
    private readonly Timeline _timeline;
    private readonly SeasonCalendar? _calendar;
    private readonly SeasonalPattern? _pattern;

    /// <summary>The adjusted rates that were observed, with NaN for those that teach nothing.</summary>
    private readonly double[] _known;

    /// <summary>The rows of those rates, which leave out a ragged end.</summary>
    private readonly (int First, int Last) _rows;

    /// <param name="series">As it was known.</param>
    /// <param name="window">Cut from it.</param>
    /// <param name="timeline">The series' dates.</param>
    /// <param name="lastRow">The row in which the window ends.</param>
    /// <param name="outliers">The declared dates, if any are to be heeded.</param>
    /// <param name="rules">How a pattern is found, if one is to be removed.</param>
    public AdjustedWindow(
        CodedSeries series,
        SeriesWindow window,
        Timeline timeline,
        int lastRow,
        DeclaredOutliers? outliers,
        SeasonalRules rules
    )
    {
        _transform = series.Transform;
        _timeline = timeline;
        int ragged = window.Linear.Length - 1 - Array.FindLastIndex(window.Linear, double.IsFinite);

        // Second differences need the rate of the period before the window too.
        _known = _transform.Differences == 2 ? Differences(window.Linear.AsSpan(..^ragged)) : window.Values[..^ragged];
        _rows = (lastRow - ragged - _known.Length + 1, lastRow - ragged);

        bool hasOutliers = BlankOutDeclared(outliers);
        if (rules != SeasonalRules.None && timeline.Season > 1)
        {
            _calendar = SeasonCalendar.FollowedBy(series.Linear, timeline, _rows.Last);
            Seasons seasons = _calendar.Of(_rows.First, _rows.Last);
            double[] observed = rules == SeasonalRules.Version1 ? _known : WithoutHolidays(series.Linear);
            if (SeasonalityTest.IsSeasonal(observed, seasons, rules))
            {
                _pattern = SeasonalPattern.Estimate(observed, seasons, rules);
                _known = observed;
                Kernels.AddScaled(_known, -1, _pattern.Effects);
            }
        }

        IsChanged = hasOutliers || IsSeasonal;
        double[] rates = Extended(IsChanged ? Replaced(_known) : _known, ragged);
        Rates = _transform.Differences == 2 ? rates[1..] : rates;
        Values =
            !IsChanged ? window.Values
            : _transform.Differences == 2 ? Differences(rates)
            : rates;
    }

    public bool IsSeasonal => _pattern is not null;

    public bool IsChanged { get; }

    /// <summary>The transformed values, one for each period of the window.</summary>
    public double[] Values { get; }

    /// <summary>The rates, likewise.</summary>
    public double[] Rates { get; }

    /// <summary>How far the adjusted rates were from their smoothed past, in each period that was observed.</summary>
    public OneStepErrors Errors => field ??= OneStepErrors.Of(_known);

    /// <summary>Whether the rate varies more at some places in the season than at others.</summary>
    public bool HasSeasonalSpread => Spreads.Length > 0;

    private double[] Spreads => field ??= EstimateSpreads() ?? [];

    /// <summary>How many periods before its own a rate reads.</summary>
    private int Reach => _transform.Differences == 2 ? 1 : _transform.Reach;

    /// <summary>The seasonal effect on the rate, some periods after the last that was observed.</summary>
    public double EffectAhead(int step)
    {
        if (_pattern is null)
            return 0;
        int row = _rows.Last + step;
        int place = _calendar!.PlaceOf(row);
        double effect = _pattern.Ahead[place];

        // The change over a holiday holds the holiday's change too.
        int season = _timeline.Season;
        int skipped = _transform.Differences == 0 ? 0 : _timeline.PeriodsSkippedBefore(row) % season;
        for (int back = 1; back <= skipped; back++)
            effect += _pattern.Ahead[(place - back + season) % season];
        return effect;
    }

    /// <summary>
    /// How much the rate varies at some step's place in the season, beside its root mean square over a whole season.
    /// It is one unless the places clearly differ. Step zero is the last period observed; steps may be negative.
    /// </summary>
    public double SpreadAhead(int step) => HasSeasonalSpread ? Spreads[_calendar!.PlaceOf(_rows.Last + step)] : 1;

    private static double[] Differences(ReadOnlySpan<double> values)
    {
        double[] differences = values[1..].ToArray();
        Kernels.AddScaled(differences, -1, values);
        return differences;
    }

    private double[]? EstimateSpreads() =>
        _calendar is null
            ? null
            : SeasonalSpread.Of(
                Errors.Sizes,
                _calendar.Of(_rows.First, _rows.Last),
                IsSeasonal ? SpreadSignificance : SeasonalityTest.Significance
            );

    /// <summary>
    /// Makes NaN of each rate that reads a declared level, as the change out of the last such date does.
    /// </summary>
    private bool BlankOutDeclared(DeclaredOutliers? outliers)
    {
        if (outliers is null || !outliers.Touches(_rows.First - Reach, _rows.Last))
            return false;
        for (int row = _rows.First; row <= _rows.Last; row++)
        {
            if (outliers.Touches(row - Reach, row))
                _known[row - _rows.First] = double.NaN;
        }

        return true;
    }

    /// <summary>
    /// The rates, with NaN for each that reads a filled level or spans a period with no row. Neither shows the pattern
    /// of its own place.
    /// </summary>
    private double[] WithoutHolidays(Observations levels)
    {
        double[] rates = [.. _known];
        for (int row = _rows.First; row <= _rows.Last; row++)
        {
            bool isWhole = !double.IsNaN(levels[row]);
            for (int later = row; later > row - Reach; later--)
                isWhole &= !double.IsNaN(levels[later - 1]) && _timeline.PeriodsSkippedBefore(later) == 0;
            if (!isWhole)
                rates[row - _rows.First] = double.NaN;
        }

        return rates;
    }

    private double[] Replaced(double[] rates)
    {
        if (!rates.Contains(double.NaN))
            return rates;
        int[] known = [.. Enumerable.Range(0, rates.Length).Where(t => !double.IsNaN(rates[t]))];
        return [.. rates.Select((rate, t) => double.IsNaN(rate) && known.Length > 0 ? StandIn(rates, known, t) : rate)];
    }

    /// <summary>A level lies on the line between its neighbours. A change is the mean of those before it.</summary>
    private double StandIn(double[] rates, int[] known, int t)
    {
        int earlier = ~Array.BinarySearch(known, t);
        if (_transform.Differences > 0)
            return known.Skip(earlier - Neighbours).Take(Neighbours).Average(row => rates[row]);

        int before = known[Math.Max(0, earlier - 1)];
        int after = known[Math.Min(earlier, known.Length - 1)];
        double slope = before == after ? 0 : (rates[after] - rates[before]) / (after - before);
        return rates[before] + (slope * (t - before));
    }

    /// <summary>Fills a ragged end as <see cref="SeriesWindow"/> does, but from the adjusted rates.</summary>
    private double[] Extended(double[] rates, int ragged) =>
        ragged == 0
            ? rates
            : [.. rates, .. Enumerable.Repeat(_transform.Differences == 1 ? rates.Average() : rates[^1], ragged)];
}
