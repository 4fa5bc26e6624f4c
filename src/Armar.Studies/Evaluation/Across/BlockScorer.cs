using Armar.Studies.Core;

namespace Armar.Studies.Evaluation.Across;

/// <summary>One forecast with its outcome.</summary>
/// <param name="Method">Its place in the layout.</param>
/// <param name="Horizon">Its place in the layout.</param>
/// <param name="Actual">The outcome.</param>
/// <param name="Scale">From the series' history at the origin.</param>
internal readonly record struct Trial(int Method, int Horizon, double Actual, ErrorScale Scale);

/// <summary>Scores a block of series where it is computed. It is given one series' forecasts after another's.</summary>
internal sealed class BlockScorer(ScoreLayout layout)
{
    /// <summary>The present series', by horizon.</summary>
    private readonly Means _series = new(layout.Horizons.Length * layout.Width);
    private readonly Means _overHorizons = new(layout.Width);
    private readonly Means _block = new(layout.Horizons.Length * layout.Width);
    private readonly StoredScores _stored = new();

    /// <param name="trial">What was forecast.</param>
    /// <param name="point">The forecast.</param>
    /// <param name="deciles">Its nine deciles, or NaN.</param>
    /// <param name="bounds">The lower and upper end of each level's interval, or NaN.</param>
    public void Add(in Trial trial, double point, ReadOnlySpan<double> deciles, ReadOnlySpan<double> bounds) =>
        Add(trial, point, PinballLoss.Of(deciles, trial.Actual), bounds);

    /// <summary>The same where the deciles' loss is known.</summary>
    public void Add(in Trial trial, double point, double pinball, ReadOnlySpan<double> bounds)
    {
        int first = (trial.Horizon * layout.Width) + layout.Place(trial.Method, 0);
        double error = trial.Actual - point;
        _series.Add(first + ScoreLayout.Mase, Math.Abs(error) / trial.Scale.Absolute);
        _series.Add(first + ScoreLayout.Rmsse, error * error / trial.Scale.Squared);

        // Doubled, the loss of a distribution with no spread is the MASE.
        _series.Add(first + ScoreLayout.QuantileLoss, 2 * pinball / trial.Scale.Absolute);
        for (int level = 0; level < layout.Levels.Length; level++)
        {
            (double lower, double upper) = (bounds[2 * level], bounds[(2 * level) + 1]);
            if (!double.IsNaN(lower + upper))
            {
                _series.Add(
                    first + ScoreLayout.Coverage + level,
                    lower <= trial.Actual && trial.Actual <= upper ? 1 : 0
                );
            }
        }
    }

    /// <summary>Ends the series whose forecasts have been added since the last one ended.</summary>
    public void Close(string name)
    {
        for (int place = 0; place < _series.Sums.Length; place++)
        {
            _block.Add(place, Score(_series, place));
            _overHorizons.Add(place % layout.Width, _series.Sums[place], _series.Counts[place]);
        }

        _stored.Names.Add(name);
        for (int place = 0; place < layout.Width; place++)
            _stored.BySeries.Add(Score(_overHorizons, place));
        _series.Clear();
        _overHorizons.Clear();
    }

    public StoredScores Finish()
    {
        _stored.HorizonSums.Add(_block.Sums);
        _stored.HorizonCounts.Add(_block.Counts);
        return _stored;
    }

    /// <summary>Every NaN is the same one, as processors differ in the sign that they give to zero over zero.</summary>
    private double Score(Means means, int place)
    {
        double score = place % layout.Scores == ScoreLayout.Rmsse ? Math.Sqrt(means[place]) : means[place];
        return double.IsFinite(score) ? score : double.NaN;
    }
}
