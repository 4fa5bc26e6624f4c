using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// A seasonal pattern in each lane: a factor and a shift at each place of the season. The first place is that of the
/// first period ahead.
/// </summary>
internal readonly unsafe struct LanePattern<TLanes>
    where TLanes : unmanaged, IComparableLanes<TLanes>
{
    /// <summary>A pattern that changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LanePattern(Scratch scratch, int season)
    {
        Season = season;
        Factors = scratch.UnclearedLanes<TLanes>(2 * season);
        for (int place = 0; place < season; place++)
            (Factors[place], Shifts[place]) = (TLanes.All(1), default);
    }

    public int Season { get; }

    public TLanes* Factors { get; }

    public TLanes* Shifts => Factors + Season;

    /// <summary>The place of a row, in histories of some length.</summary>
    public int Place(int row, int rows) => Season - 1 - ((rows - 1 - row) % Season);

    /// <summary>Reads the shifts as effects on the <see cref="LogScale{TLanes}"/>, which makes some factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UndoLogs(in SeriesLanes<TLanes> series)
    {
        for (int place = 0; place < Season; place++)
        {
            Factors[place] = series.IfPositive(Shifts[place], default);
            Shifts[place] = series.IfPositive(default, Shifts[place]);
        }

        Exponentials.Apply(new Span<double>(Factors, Season * TLanes.Count));
    }

    /// <summary>Values without the pattern. As in the series, the first is repeated before a history's start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TLanes* Remove(in SeriesLanes<TLanes> series, TLanes* values, Scratch scratch)
    {
        if (Season == 1)
            return values;

        int rows = series.Rows;
        TLanes* adjusted = scratch.UnclearedLanes<TLanes>(rows);
        for (int place = 0; place < Season; place++)
        {
            TLanes shift = Shifts[place];
            TLanes inverse = TLanes.All(1) / Factors[place];
            for (int t = rows - Season + place; t >= 0; t -= Season)
                adjusted[t] = (values[t] - shift) * inverse;
        }

        for (int t = (int)TLanes.Largest(series.Starts) - 1; t >= 0; t--)
            adjusted[t] = TLanes.IfAtLeast(TLanes.All(t), series.Starts, adjusted[t], adjusted[t + 1]);
        return adjusted;
    }

    /// <summary>Puts the pattern into a forecast of adjusted values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restore(LaneForecast<TLanes> ahead)
    {
        for (int place = 0; place < Season; place++)
        {
            for (int h = place; h < ahead.Horizon; h += Season)
            {
                ahead.Points[h] = (ahead.Points[h] * Factors[place]) + Shifts[place];
                ahead.Variances[h] *= Factors[place] * Factors[place];
            }
        }
    }
}
