using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>A model that forecasts a series in each vector lane. Series of like length share a vector.</summary>
internal abstract unsafe record LaneModel : SeriesModel
{
    /// <summary>A history with fewer values is forecast not to change.</summary>
    protected abstract int FewestValues { get; }

    public sealed override Predictions Predict(SeriesBatch batch) =>
        Vector512.IsHardwareAccelerated ? Predict<WideLanes>(batch) : Predict<PortableLanes>(batch);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Predictions Predict<TLanes>(SeriesBatch batch)
        where TLanes : unmanaged, IComparableLanes<TLanes>
    {
        var predictions = new Predictions(batch.Histories.Length, batch.Horizon);
        int[] lengths = Array.ConvertAll(batch.Histories, history => history.Length);
        int[] order = [.. Enumerable.Range(0, lengths.Length)];
        Array.Sort(lengths, order);

        int first = 0;
        for (; first < order.Length && lengths[first] < FewestValues; first++)
            SeasonalNaiveModel.StandIn(batch.Histories[order[first]].Span, predictions, order[first]);

        while (first < order.Length)
        {
            LanePlan plan = Plan(lengths[first], batch.Seasons);
            int end = Math.Min(order.Length, first + TLanes.Count);
            while (Plan(lengths[end - 1], batch.Seasons) != plan)
                end--;
            PredictGroup<TLanes>(batch, order.AsSpan(first..end), plan, predictions);
            first = end;
        }

        return predictions;
    }

    /// <summary>How a history of some length is treated. The lengths that share a plan must be consecutive.</summary>
    protected abstract LanePlan Plan(int length, int[] seasons);

    /// <summary>Writes a forecast and its error's variance for each period ahead.</summary>
    protected abstract void Forecast<TLanes>(in SeriesLanes<TLanes> series, LanePlan plan, LaneForecast<TLanes> ahead)
        where TLanes : unmanaged, IComparableLanes<TLanes>;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PredictGroup<TLanes>(
        SeriesBatch batch,
        ReadOnlySpan<int> members,
        LanePlan plan,
        Predictions predictions
    )
        where TLanes : unmanaged, IComparableLanes<TLanes>
    {
        Cancellation.Check();
        using var scratch = Scratch.Open();
        var series = new SeriesLanes<TLanes>(scratch, batch.Histories, members, plan.Window);
        var ahead = new LaneForecast<TLanes>(scratch, batch.Horizon);
        Forecast(series, plan, ahead);
        series.Store(ahead.Points, ahead.Variances, members, predictions);
        foreach (int member in members)
            predictions.IsSimpler[member] = plan.IsSimpler;
    }
}

/// <summary>What the series in a vector have in common.</summary>
/// <param name="Season">The periods in the cycle that is used; one for none.</param>
/// <param name="LongSeason">The periods in a second, longer cycle; one for none.</param>
/// <param name="Window">How many of the latest values are used.</param>
/// <param name="IsSimpler">Whether the series are too short for the whole model.</param>
internal readonly record struct LanePlan(
    int Season,
    int LongSeason = 1,
    int Window = int.MaxValue,
    bool IsSimpler = false
);

/// <summary>Room for a forecast and its error's variance at each period ahead.</summary>
internal readonly unsafe struct LaneForecast<TLanes>
    where TLanes : unmanaged, ILanes<TLanes>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LaneForecast(Scratch scratch, int horizon)
    {
        Horizon = horizon;
        Points = scratch.UnclearedLanes<TLanes>(2 * horizon);
    }

    public int Horizon { get; }

    public TLanes* Points { get; }

    public TLanes* Variances => Points + Horizon;
}
