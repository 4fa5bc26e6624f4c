using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>Logarithms for the lanes whose series are positive. The other lanes stay as they are.</summary>
internal static unsafe class LogScale<TLanes>
    where TLanes : unmanaged, IComparableLanes<TLanes>
{
    /// <summary>The logarithm of a forecast is held below this, so that its square stays finite.</summary>
    private const double Ceiling = 100;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TLanes* Of(in SeriesLanes<TLanes> series, Scratch scratch)
    {
        TLanes* logs = scratch.UnclearedLanes<TLanes>(series.Rows);
        for (int t = 0; t < series.Rows; t++)
            logs[t] = series.IfPositive(series.Values[t], TLanes.All(1));
        Logarithms.Apply(new Span<double>(logs, series.Rows * TLanes.Count));
        for (int t = 0; t < series.Rows; t++)
            logs[t] = series.IfPositive(logs[t], series.Values[t]);
        return logs;
    }

    /// <summary>Takes values back to the series' scale, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Undo(in SeriesLanes<TLanes> series, TLanes* values, int count)
    {
        using var scratch = Scratch.Open();
        TLanes* exponentials = scratch.UnclearedLanes<TLanes>(count);
        for (int i = 0; i < count; i++)
            exponentials[i] = TLanes.IfAbove(values[i], TLanes.All(Ceiling), TLanes.All(Ceiling), values[i]);
        Exponentials.Apply(new Span<double>(exponentials, count * TLanes.Count));
        for (int i = 0; i < count; i++)
            values[i] = series.IfPositive(exponentials[i], values[i]);
    }

    /// <summary>A variance on this scale as one on the series' own, near a forecast.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes UndoVariance(in SeriesLanes<TLanes> series, TLanes variance, TLanes point) =>
        series.IfPositive(variance * point * point, variance);
}
