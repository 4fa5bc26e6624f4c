using System.IO.Hashing;
using System.Runtime.InteropServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Univariate;
using Armar.Studies.Panels;

namespace Armar.Studies.Independent;

/// <summary>
/// A series as it was known at an origin. Methods get their data from here alone, and nothing here reads a later row
/// but <see cref="Ahead"/>, which is for the columns that are known ahead.
/// </summary>
internal sealed class SeriesOrigin
{
    /// <summary>A known regressor that lacks a future value gets its mean over this many periods, or over a season.</summary>
    private const int RecentPeriods = 12;

    private readonly int _first;

    /// <param name="series">It has a value at or before the origin.</param>
    /// <param name="row">The origin.</param>
    /// <param name="seasons">The periods in each of its cycles.</param>
    /// <param name="window">The most periods that are seen; null for all.</param>
    public SeriesOrigin(TargetSeries series, int row, int[] seasons, int? window = null)
    {
        Series = series;
        Row = row;
        Seasons = seasons;

        // A window that lies within a gap reaches back to the last value.
        ReadOnlySpan<double> known = series.Values.AsSpan(0, row + 1);
        int start = Math.Min(
            Math.Max(0, known.Length - (window ?? known.Length)),
            known.LastIndexOfAnyExcept(double.NaN)
        );
        _first = start + known[start..].IndexOfAnyExcept(double.NaN);
        ReadOnlyMemory<double> observed = series.Values.AsMemory(_first, Length);

        bool isNegative = false;
        foreach (double value in observed.Span)
        {
            HasGaps |= double.IsNaN(value);
            isNegative |= value < 0;
        }

        History = HasGaps ? Gaps.Filled(observed.Span, seasons) : observed;
        IsNeverNegative = !isNegative && series.Code == 1;
    }

    public TargetSeries Series { get; }

    public int Row { get; }

    public int[] Seasons { get; }

    public int Season => Seasons.Length > 0 ? Seasons[0] : 1;

    public int Length => Row - _first + 1;

    /// <summary>The target up to the origin, with its gaps filled.</summary>
    public ReadOnlyMemory<double> History { get; }

    public ReadOnlySpan<double> Observed => Series.Values.AsSpan(_first, Length);

    public bool HasGaps { get; }

    public bool IsNeverNegative { get; }

    public SeriesOrigin Within(int? window) => window < Length ? new SeriesOrigin(Series, Row, Seasons, window) : this;

    /// <summary>Another column over the history's rows, with its gaps filled; null if it has no value there.</summary>
    public double[]? Beside(int column)
    {
        ReadOnlySpan<double> values = Series.Columns[column].AsSpan(_first, Length);
        int first = values.IndexOfAnyExcept(double.NaN);
        if (first < 0)
            return null;
        double[] filled = values[first..].Contains(double.NaN)
            ? Gaps.Filled(values[first..], Seasons)
            : [.. values[first..]];
        return first == 0 ? filled : [.. Enumerable.Repeat(filled[0], first), .. filled];
    }

    /// <summary>The same for a column that is known ahead, followed by its next values.</summary>
    public double[]? Ahead(int column, int steps)
    {
        if (Beside(column) is not { } past)
            return null;
        double[] values = [.. past, .. new double[steps]];
        double usual = Kernels.Centre(past.AsSpan(^Math.Min(past.Length, Math.Max(RecentPeriods, Season))));
        for (int step = 1; step <= steps; step++)
            values[Length + step - 1] = Lacks(column, step) ? usual : Series.Columns[column][Row + step];
        return values;
    }

    /// <summary>A hash of all that it can see. A run keeps no data, so a later one compares origins by this.</summary>
    /// <param name="known">The columns that are known ahead.</param>
    /// <param name="steps">How far they are read.</param>
    public ulong Digest(int[] known, int steps)
    {
        Timeline dates = Series.Dates;
        ulong hash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(Series.Name.AsSpan()));
        Mix([Series.Code, (int)dates.Frequency, dates.Step, dates.Week.Count, .. Seasons]);
        Mix<DateTime>(dates.Starts.AsSpan(0, Math.Min(dates.Length, Row + 1)));
        foreach (double[] column in Series.Columns)
            Mix<double>(column.AsSpan(0, Row + 1));
        foreach (int column in known)
        {
            ReadOnlySpan<double> later = Series.Columns[column].AsSpan(Row + 1);
            Mix(later[..Math.Min(steps, later.Length)].TrimEnd(double.NaN));
        }

        return hash;

        void Mix<T>(ReadOnlySpan<T> values)
            where T : struct => hash = XxHash3.HashToUInt64(MemoryMarshal.AsBytes(values), (long)hash);
    }

    /// <summary>Whether a column has no value some periods after the origin.</summary>
    public bool Lacks(int column, int step) =>
        Row + step >= Series.Values.Length || double.IsNaN(Series.Columns[column][Row + step]);
}
