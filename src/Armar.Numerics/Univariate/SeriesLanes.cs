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
        (_units, Lowest) = Normalise(values, Rows);
    }

    /// <summary>The length of the longest history.</summary>
    public int Rows { get; }

    public TLanes* Values { get; }

    /// <summary>The row of each history's first value.</summary>
    public TLanes Starts { get; }

    public TLanes Lengths => TLanes.All(Rows) - Starts;

    /// <summary>The least of each lane's values.</summary>
    public TLanes Lowest { get; }

    /// <summary>The value in the lanes whose history has begun by a row, and zero in the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes IfBegun(int row, TLanes value) => TLanes.IfAtLeast(TLanes.All(row), Starts, value, default);

    /// <summary>Chooses by whether a lane's values are all positive, and not vanishingly small.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes IfPositive(TLanes then, TLanes otherwise) =>
        TLanes.IfAbove(Lowest, TLanes.All(1e-9), then, otherwise);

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
    private static (TLanes Units, TLanes Lowest) Normalise(TLanes* values, int rows)
    {
        TLanes highest = values[0];
        TLanes depth = -values[0];
        for (int t = 1; t < rows; t++)
        {
            highest = TLanes.Larger(highest, values[t]);
            depth = TLanes.Larger(depth, -values[t]);
        }

        TLanes units = TLanes.Larger(highest, depth);
        foreach (ref double unit in new Span<double>(&units, TLanes.Count))
            unit = Magnitude.Unit(unit);
        TLanes inverse = TLanes.All(1) / units;
        for (int t = 0; t < rows; t++)
            values[t] *= inverse;
        return (units, -depth * inverse);
    }
}
