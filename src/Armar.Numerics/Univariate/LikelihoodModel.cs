using System.Runtime.Intrinsics;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// A model that is chosen and fitted for one series after another, by its Gaussian likelihood. Its lanes take sets of
/// parameters, so no series depends on the others in its batch.
/// </summary>
internal abstract record LikelihoodModel : SeriesModel
{
    /// <summary>Fewer values cannot tell one model from another.</summary>
    private const int FewestValues = 7;

    /// <summary>A series that varies by less than this share of its size is centred, to keep its digits.</summary>
    private const double SmallestRange = 1e-4;

    public sealed override Predictions Predict(SeriesBatch batch) =>
        Vector512.IsHardwareAccelerated ? Predict<WideLanes>(batch) : Predict<PortableLanes>(batch);

    public sealed override double Multiple(double probability) => Probability.NormalQuantile(probability);

    public Predictions Predict<T>(SeriesBatch batch)
        where T : unmanaged, IComparableLanes<T>
    {
        var predictions = new Predictions(batch.Histories.Length, batch.Horizon);
        int season = batch.Seasons is [var first, ..] ? first : 1;
        for (int i = 0; i < batch.Histories.Length; i++)
        {
            Cancellation.Check();
            ReadOnlySpan<double> history = batch.Histories[i].Span;

            int used = history.Length >= season + Math.Max(season, FewestValues) ? season : 1;
            predictions.IsSimpler[i] = used != season || history.Length < FewestValues;
            if (history.Length >= FewestValues)
                ForecastInOwnUnits<T>(history, used, predictions.Points.Row(i), predictions.Spreads.Row(i));
            else
                SeasonalNaiveModel.Repeat(history, 1, predictions, i);
            if (used != season)
                SeasonalNaiveModel.RepeatWhereBetter(history, season, predictions, i);
        }

        return predictions;
    }

    /// <summary>Forecasts values that are not all equal, and whose largest size is about one.</summary>
    /// <param name="values">At least two seasons, and <see cref="FewestValues"/> besides the first.</param>
    /// <param name="season">One if there is none.</param>
    /// <param name="points">The forecasts.</param>
    /// <param name="spreads">The standard deviations of their errors.</param>
    protected abstract void Forecast<T>(double[] values, int season, Span<double> points, Span<double> spreads)
        where T : unmanaged, IComparableLanes<T>;

    private void ForecastInOwnUnits<T>(
        ReadOnlySpan<double> history,
        int season,
        Span<double> points,
        Span<double> spreads
    )
        where T : unmanaged, IComparableLanes<T>
    {
        double last = history[^1];
        if (!history.ContainsAnyExcept(last))
        {
            points.Fill(last);
            return;
        }

        double[] values = history.ToArray();
        bool isNarrow = Array.TrueForAll(values, value => Math.Abs(value - last) <= SmallestRange * Math.Abs(last));
        double centre = isNarrow ? last : 0;
        for (int t = 0; t < values.Length; t++)
            values[t] -= centre;

        double unit = Magnitude.Unit(values);
        Kernels.Scale(values, 1 / unit);
        Forecast<T>(values, season, points, spreads);
        for (int h = 0; h < points.Length; h++)
        {
            points[h] = Magnitude.Finite(centre + (points[h] * unit));
            spreads[h] = Magnitude.Finite(spreads[h] * unit);
        }
    }
}
