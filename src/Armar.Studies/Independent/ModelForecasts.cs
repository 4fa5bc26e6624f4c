using System.Collections.Concurrent;
using Armar.Numerics.Algebra;
using Armar.Numerics.Univariate;

namespace Armar.Studies.Independent;

/// <summary>Runs a model of one series on many origins at once. Thread-safe.</summary>
/// <param name="design">The study.</param>
/// <param name="probabilities">Those of the quantiles that follow each point.</param>
internal sealed class ModelForecasts(IndependentDesign design, double[] probabilities)
{
    private readonly ConcurrentDictionary<SeriesModel, double[]> _multiples = [];
    private readonly int _steps = design.Horizons[^1];

    /// <param name="model">It forecasts what the known regressors leave unexplained.</param>
    /// <param name="origins">What is known.</param>
    /// <param name="known">The columns that are known ahead.</param>
    public Answers Of(SeriesModel model, SeriesOrigin[] origins, int[] known)
    {
        var answers = new Answers(origins.Length, design.Horizons.Length, 1 + probabilities.Length);
        double[] multiples = _multiples.GetOrAdd(model, _ => Array.ConvertAll(probabilities, model.Multiple));

        // A benchmark must stay naive, and Croston's method needs its zeros.
        if (model is NoChangeModel or SeasonalNaiveModel or CrostonModel)
            known = [];
        foreach (IGrouping<int, int> alike in Enumerable.Range(0, origins.Length).GroupBy(k => origins[k].Season))
        {
            int[] places = [.. alike];
            Effects?[] effects = Array.ConvertAll(places, place => EffectsOf(origins[place], known));
            ReadOnlyMemory<double>[] histories =
            [
                .. places.Select((place, k) => Without(origins[place].History, effects[k]?.Values)),
            ];
            Cancellation.Check();
            Predictions predictions = model.Predict(new SeriesBatch(histories, origins[places[0]].Seasons, _steps));
            for (int k = 0; k < places.Length; k++)
                Answer(places[k], predictions, k, effects[k]);
        }

        return answers;

        void Answer(int place, Predictions predictions, int row, Effects? effects)
        {
            SeriesOrigin origin = origins[place];
            double floor = FloorOf(origin);
            for (int horizon = 0; horizon < design.Horizons.Length; horizon++)
            {
                int step = design.Horizons[horizon] - 1;
                double point = predictions.Points[row, step] + (effects?.Values[origin.Length + step] ?? 0);
                double spread = predictions.Spreads[row, step];
                if (effects is not null)
                    spread = Magnitude.Finite(double.Hypot(spread, effects.Spreads[step]));
                Span<double> numbers = answers[place, horizon];
                numbers[0] = Math.Max(floor, point);
                for (int k = 0; k < multiples.Length; k++)
                    numbers[k + 1] = Math.Max(floor, point + (multiples[k] * spread));
                if (predictions.IsSimpler[row])
                    answers.Note(place, horizon, Answers.TooShort);
            }
        }
    }

    public double FloorOf(SeriesOrigin origin) =>
        design.InfersFloor && origin.IsNeverNegative ? 0 : double.NegativeInfinity;

    private static ReadOnlyMemory<double> Without(ReadOnlyMemory<double> history, double[]? effects)
    {
        if (effects is null)
            return history;
        double[] rest = history.ToArray();
        Kernels.AddScaled(rest, -1, effects);
        return rest;
    }

    private Effects? EffectsOf(SeriesOrigin origin, int[] known)
    {
        if (known.Length == 0)
            return null;
        double[][] columns = [.. known.Select(column => origin.Ahead(column, _steps)).OfType<double[]>()];
        return columns.Length == 0
            ? null
            : KnownEffects.Estimate(
                origin.History.Span,
                Matrix.FromColumns(columns, origin.Length + _steps),
                origin.Seasons
            );
    }
}
