using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// Histories side by side, one in each lane. All end in the last row, so a row has the same place in every lane's
/// season. A shorter history repeats its first value in the rows before its start. Each is divided by a power of two
/// that brings its largest magnitude near one, so that squares neither overflow nor vanish.
/// </summary>
internal readonly unsafe struct SeriesLanes<TLanes>
    where TLanes : unmanaged, IComparableLanes<TLanes>
{
    private readonly TLanes _units;

    /// <param name="scratch">Holds the values.</param>
    /// <param name="histories">A batch's histories.</param>
    /// <param name="members">Which of them go in the lanes. Spare lanes repeat the last.</param>
    /// <param name="window">At most this many of the latest values are taken.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SeriesLanes(Scratch scratch, ReadOnlyMemory<double>[] histories, ReadOnlySpan<int> members, int window)
    {
        foreach (int member in members)
            Rows = Math.Max(Rows, Math.Min(window, histories[member].Length));
        TLanes* values = Values = scratch.UnclearedLanes<TLanes>(Rows);
        TLanes starts = default;
        for (int lane = 0; lane < TLanes.Count; lane++)
        {
            ReadOnlySpan<double> history = histories[members[Math.Min(lane, members.Length - 1)]].Span;
            history = history[Math.Max(0, history.Length - window)..];
            int start = Rows - history.Length;
            ((double*)&starts)[lane] = start;
            double* target = (double*)values + lane;
            for (int t = 0; t < start; t++, target += TLanes.Count)
                *target = history[0];
            foreach (double value in history)
            {
                *target = value;
                target += TLanes.Count;
            }
        }

        Starts = starts;
        (TLanes lowest, TLanes highest) = Range(values, Rows);
        _units = Normalise(values, Rows, TLanes.Larger(highest, -lowest));
        (Lowest, Highest) = (lowest / _units, highest / _units);
    }

    private SeriesLanes(TLanes* values, int rows, TLanes starts, TLanes units)
    {
        Values = values;
        (Rows, Starts, _units) = (rows, starts, units);
        (Lowest, Highest) = Range(values, rows);
    }

    /// <summary>The length of the longest history.</summary>
    public int Rows { get; }

    public TLanes* Values { get; }

    /// <summary>The row of each history's first value.</summary>
    public TLanes Starts { get; }

    public TLanes Lengths => TLanes.All(Rows) - Starts;

    /// <summary>The least of each lane's values.</summary>
    public TLanes Lowest { get; }

    public TLanes Highest { get; }

    /// <summary>The value in the lanes whose history has begun by a row, and zero in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes IfBegun(int row, TLanes value) => TLanes.IfAtLeast(TLanes.All(row), Starts, value, default);

    /// <summary>Chooses by whether a lane's values are all positive, and none is nearly zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes IfPositive(TLanes then, TLanes otherwise) =>
        TLanes.IfAbove(Lowest, Highest * TLanes.All(Magnitude.LeastPositive), then, otherwise);

    /// <summary>The latest rows of other values for the same periods, such as adjusted ones.</summary>
    public SeriesLanes<TLanes> Latest(TLanes* values, int window)
    {
        int dropped = Math.Max(0, Rows - window);
        return new(values + dropped, Rows - dropped, TLanes.Larger(Starts - TLanes.All(dropped), default), _units);
    }

    /// <summary>Moving averages of values for the same periods, at rows half a span or more from both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TLanes* CentredAverages(TLanes* values, int span, Scratch scratch)
    {
        TLanes* averages = scratch.UnclearedLanes<TLanes>(Rows);
        int half = span / 2;
        TLanes endWeight = TLanes.All(span % 2 == 0 ? 0.5 : 0);
        TLanes share = TLanes.All(1.0 / span);

        // Measured from the first value, the rows before a history's start add nothing.
        TLanes first = values[0];
        TLanes sum = default;
        for (int t = 0; t < 2 * half; t++)
            sum += values[t] - first;
        for (int t = half; t < Rows - half; t++)
        {
            TLanes newest = values[t + half] - first;
            TLanes oldest = values[t - half] - first;
            sum += newest;
            averages[t] = first + ((sum - (endWeight * (newest + oldest))) * share);
            sum -= oldest;
        }

        return averages;
    }

    /// <summary>Stores forecasts and their variances as points and spreads, in the series' own units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(TLanes* points, TLanes* variances, ReadOnlySpan<int> members, Predictions predictions)
    {
        TLanes units = _units;
        for (int lane = 0; lane < members.Length; lane++)
        {
            double unit = ((double*)&units)[lane];
            Span<double> pointRow = predictions.Points.Row(members[lane]);
            Span<double> spreadRow = predictions.Spreads.Row(members[lane]);
            for (int h = 0; h < pointRow.Length; h++)
            {
                pointRow[h] = Magnitude.Finite(unit * ((double*)(points + h))[lane]);
                spreadRow[h] = Magnitude.Finite(unit * Math.Sqrt(((double*)(variances + h))[lane]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (TLanes Lowest, TLanes Highest) Range(TLanes* values, int rows)
    {
        TLanes highest = values[0];
        TLanes depth = -values[0];
        for (int t = 1; t < rows; t++)
        {
            highest = TLanes.Larger(highest, values[t]);
            depth = TLanes.Larger(depth, -values[t]);
        }

        return (-depth, highest);
    }

    /// <summary>Divides the values by their units, and returns those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TLanes Normalise(TLanes* values, int rows, TLanes magnitudes)
    {
        TLanes units = magnitudes;
        foreach (ref double unit in new Span<double>(&units, TLanes.Count))
            unit = Magnitude.Unit(unit);
        TLanes inverse = TLanes.All(1) / units;
        for (int t = 0; t < rows; t++)
            values[t] *= inverse;
        return units;
    }
}
