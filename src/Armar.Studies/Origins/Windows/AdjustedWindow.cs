using Armar.Numerics.Algebra;
using Armar.Numerics.Seasonality;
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

    private readonly Transform _transform;
    private readonly int _season;
    private readonly double[]? _pattern;

    /// <summary>The periods that were observed, which leaves out a ragged end.</summary>
    private readonly int _observed;

    /// <param name="window">As published.</param>
    /// <param name="transform">The series' code.</param>
    /// <param name="lastRow">The panel's row in which the window ends.</param>
    /// <param name="outliers">The declared dates.</param>
    /// <param name="season">The periods in a cycle; one if no pattern is to be removed.</param>
    public AdjustedWindow(SeriesWindow window, Transform transform, int lastRow, DeclaredOutliers outliers, int season)
    {
        _transform = transform;
        _season = season;
        int ragged = Ragged(window);
        double[] rates = ObservedRates(window, transform);
        _observed = rates.Length;

        bool hasOutliers = BlankOut(rates, lastRow - ragged, outliers);
        if (SeasonalityTest.IsSeasonal(rates, season))
        {
            _pattern = SeasonalPattern.Estimate(rates, season);
            Kernels.AddScaled(rates, -1, _pattern);
        }

        IsChanged = hasOutliers || IsSeasonal;
        rates = Extended(hasOutliers ? Replaced(rates) : rates, ragged);
        Rates = transform.Differences == 2 ? rates[1..] : rates;
        Values =
            !IsChanged ? window.Values
            : transform.Differences == 2 ? Differences(rates)
            : rates;
    }

    public bool IsSeasonal => _pattern is not null;

    public bool IsChanged { get; }

    /// <summary>The transformed values, one for each period of the window.</summary>
    public double[] Values { get; }

    /// <summary>The rates, likewise.</summary>
    public double[] Rates { get; }

    /// <summary>The rates as published. Second differences need that of the period before the window too.</summary>
    public static double[] ObservedRates(SeriesWindow window, Transform transform) =>
        transform.Differences == 2
            ? Differences(window.Linear.AsSpan(..^Ragged(window)))
            : window.Values[..^Ragged(window)];

    /// <summary>The seasonal effect on the rate, some periods after the last that was observed.</summary>
    public double EffectAhead(int step) => _pattern?[_observed + ((step - 1) % _season)] ?? 0;

    private static int Ragged(SeriesWindow window) =>
        window.Linear.Length - 1 - Array.FindLastIndex(window.Linear, double.IsFinite);

    private static double[] Differences(ReadOnlySpan<double> values)
    {
        double[] differences = values[1..].ToArray();
        Kernels.AddScaled(differences, -1, values);
        return differences;
    }

    /// <summary>
    /// Makes NaN of each rate that reads a declared level, as the change out of the last such date does.
    /// </summary>
    private bool BlankOut(double[] rates, int lastRow, DeclaredOutliers outliers)
    {
        int reach = _transform.Differences == 2 ? 1 : _transform.Reach;
        int firstRow = lastRow - rates.Length + 1;
        if (!outliers.Touches(firstRow - reach, lastRow))
            return false;
        for (int t = 0; t < rates.Length; t++)
            rates[t] = outliers.Touches(firstRow + t - reach, firstRow + t) ? double.NaN : rates[t];
        return true;
    }

    private double[] Replaced(double[] rates)
    {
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
