using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>The last cycle of the first season, repeated. With no season it is the last value.</summary>
internal sealed record SeasonalNaiveModel : SeriesModel
{
    /// <summary>With no change to go by, a period's change is taken to be this share of the value.</summary>
    public const double AssumedChange = 0.25;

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

    /// <summary>Forecasts a row as a random walk from each cycle to the next. The history must hold a season.</summary>
    public static void Repeat(ReadOnlySpan<double> history, int season, Predictions predictions, int row)
    {
        double change =
            history.Length == 1
                ? AssumedChange * Math.Abs(history[0])
                : TypicalChange(history, history.Length > season ? season : 1);
        Write(history[^season..], change, predictions, row);
    }

    /// <summary>
    /// Repeats the last cycle at the horizons where the changes from cycle to cycle promise a smaller error than that
    /// of the row's forecast.
    /// </summary>
    public static void RepeatWhereBetter(ReadOnlySpan<double> history, int season, Predictions predictions, int row)
    {
        // Few changes may be small by chance. The next has the variance of a t distribution, which needs three.
        int changes = history.Length - season;
        if (changes < 3)
            return;
        double change = Magnitude.Finite(TypicalChange(history, season) * Math.Sqrt(changes / (changes - 2.0)));
        var repeated = new Predictions(1, predictions.Points.Columns);
        Write(history[^season..], change, repeated, 0);
        for (int h = 0; h < repeated.Points.Columns; h++)
        {
            if (repeated.Spreads[0, h] >= predictions.Spreads[row, h])
                continue;
            predictions.Points.Row(row)[h] = repeated.Points[0, h];
            predictions.Spreads.Row(row)[h] = repeated.Spreads[0, h];
        }
    }

    /// <summary>
    /// No change, for a history too short for a model. So few changes may be small by chance, and the spread is at
    /// least the assumed change over the number of values.
    /// </summary>
    public static void StandIn(ReadOnlySpan<double> history, Predictions predictions, int row)
    {
        double least = AssumedChange * Math.Abs(history[^1]) / history.Length;
        double seen = history.Length > 1 ? TypicalChange(history, 1) : 0;
        Write(history[^1..], Math.Max(least, seen), predictions, row);
        predictions.IsSimpler[row] = true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Write(ReadOnlySpan<double> cycle, double change, Predictions predictions, int row)
    {
        Span<double> points = predictions.Points.Row(row);
        Span<double> spreads = predictions.Spreads.Row(row);
        for (int h = 0; h < points.Length; h++)
        {
            (int cycles, int place) = Math.DivRem(h, cycle.Length);
            points[h] = cycle[place];
            spreads[h] = Magnitude.Finite(change * Math.Sqrt(cycles + 1));
        }
    }

    /// <summary>The root mean square of the changes over a lag.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double TypicalChange(ReadOnlySpan<double> history, int lag)
    {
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
