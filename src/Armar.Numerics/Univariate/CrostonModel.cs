using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// Croston's (1972) method for intermittent demand: the smoothed size of a demand over the smoothed interval between
/// demands. Any value but zero is a demand.
/// </summary>
internal sealed record CrostonModel : SeriesModel
{
    private const double Alpha = 0.1;

    public override Predictions Predict(SeriesBatch batch)
    {
        var predictions = new Predictions(batch.Histories.Length, batch.Horizon);
        for (int i = 0; i < batch.Histories.Length; i++)
        {
            ReadOnlySpan<double> history = batch.Histories[i].Span;
            if (history.Length == 1)
            {
                SeasonalNaiveModel.StandIn(history, predictions, i);
                continue;
            }

            (double rate, double spread) = Smooth(history);
            predictions.Points.Row(i).Fill(rate);
            predictions.Spreads.Row(i).Fill(spread);
        }

        return predictions;
    }

    public override double Multiple(double probability) => Probability.NormalQuantile(probability);

    /// <summary>The last rate of demand, and the root mean square of the one-step errors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Rate, double Spread) Smooth(ReadOnlySpan<double> history)
    {
        double unit = Magnitude.Unit(history);
        double inverse = 1 / unit;
        double size = 0;
        double interval = 0;
        double rate = 0;
        double squares = 0;
        int lastDemand = -1;
        for (int t = 0; t < history.Length; t++)
        {
            double demand = history[t] * inverse;
            if (t > 0)
                squares += (demand - rate) * (demand - rate);
            if (demand == 0)
                continue;

            double weight = lastDemand < 0 ? 1 : Alpha;
            size += weight * (demand - size);
            interval += weight * (t - lastDemand - interval);
            rate = size / interval;
            lastDemand = t;
        }

        return (Magnitude.Finite(unit * rate), Magnitude.Finite(unit * Math.Sqrt(squares / (history.Length - 1))));
    }
}
