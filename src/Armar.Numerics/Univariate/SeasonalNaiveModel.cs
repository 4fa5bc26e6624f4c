using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>The last cycle of the first season, repeated. With no season it is the last value.</summary>
internal sealed record SeasonalNaiveModel : SeriesModel
{
    /// <summary>With no change to go by, a period's change is taken to have this share of the only value.</summary>
    private const double AssumedChange = 0.25;

    public override Predictions Predict(SeriesBatch batch)
    {
        var predictions = new Predictions(batch.Histories.Length, batch.Horizon);
        int season = batch.Seasons.Length > 0 ? batch.Seasons[0] : 1;
        for (int i = 0; i < batch.Histories.Length; i++)
        {
            ReadOnlySpan<double> history = batch.Histories[i].Span;
            predictions.IsSimpler[i] = history.Length < season;
            Repeat(history, predictions.IsSimpler[i] ? 1 : season, predictions, i);
        }

        return predictions;
    }

    public override double Multiple(double probability) => Probability.NormalQuantile(probability);

    /// <summary>Forecasts one series as a random walk from each cycle to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Repeat(ReadOnlySpan<double> history, int season, Predictions predictions, int row)
    {
        double change = TypicalChange(history, season);
        ReadOnlySpan<double> cycle = history[^season..];
        Span<double> points = predictions.Points.Row(row);
        Span<double> spreads = predictions.Spreads.Row(row);
        for (int h = 0; h < points.Length; h++)
        {
            (int cycles, int place) = Math.DivRem(h, season);
            points[h] = cycle[place];
            spreads[h] = Magnitude.Finite(change * Math.Sqrt(cycles + 1));
        }
    }

    /// <summary>The root mean square of the changes over a lag, or over one period if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double TypicalChange(ReadOnlySpan<double> history, int lag)
    {
        if (history.Length == 1)
            return AssumedChange * Math.Abs(history[0]);
        if (history.Length == lag)
            lag = 1;

        double unit = Magnitude.Unit(history);
        double inverse = 1 / unit;
        double squares = 0;
        for (int t = lag; t < history.Length; t++)
        {
            double change = (history[t] * inverse) - (history[t - lag] * inverse);
            squares += change * change;
        }

        return unit * Math.Sqrt(squares / (history.Length - lag));
    }
}
