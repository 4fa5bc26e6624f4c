using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Keys;

namespace Armar.Studies.Origins.Results;

/// <summary>
/// One method's quantiles at each place of a track. Where it says nothing of the spread, they are the ends of the
/// intervals from its past errors, and the median is its forecast.
/// </summary>
/// <param name="forecasts">At each place.</param>
/// <param name="fromErrors">At the study's levels, and then at those that <see cref="Levels"/> asks for.</param>
/// <param name="given">What it said of the spread at each place; null if it never did.</param>
/// <param name="possible">At each place, the outcomes that the limits on the level allow.</param>
internal sealed class TrackQuantiles(
    double[] forecasts,
    IReadOnlyList<PredictionIntervals> fromErrors,
    GivenSpread?[]? given,
    LevelRange[] possible
)
{
    private const int HighestLevel = 99;

    /// <summary>The levels of the intervals that the deciles and some further quantiles are read from.</summary>
    public static IEnumerable<int> Levels(IEnumerable<double> probabilities) =>
        PinballLoss
            .Deciles.Concat(probabilities)
            .Select(LevelOf)
            .SelectMany(level => new[] { (int)level, (int)Math.Ceiling(level) })
            .Where(level => level is > 0 and <= HighestLevel);

    /// <summary>The level, in percent, of the central interval that ends at a quantile.</summary>
    public static double LevelOf(double probability) => Math.Round(Math.Abs((200 * probability) - 100), 6);

    /// <summary>At each place; NaN where it is not known.</summary>
    public double[] At(double probability)
    {
        double level = LevelOf(probability);
        double[] inner = HalfWidths((int)level);
        double[] outer = HalfWidths((int)Math.Ceiling(level));
        double share = level - (int)level;
        int side = probability < 0.5 ? -1 : 1;
        double[] quantiles = new double[forecasts.Length];
        for (int place = 0; place < quantiles.Length; place++)
        {
            double halfWidth = inner[place] + (share * (outer[place] - inner[place]));
            quantiles[place] = possible[place]
                .Clamp(
                    given?[place] is { } spread ? Stated(spread, probability) : forecasts[place] + (side * halfWidth)
                );
        }

        return quantiles;
    }

    /// <summary>An interval that the method stated wins over its distribution, as it does in forecasts.csv.</summary>
    private double Stated(GivenSpread spread, double probability) =>
        spread.Interval is var (lower, upper) && LevelOf(probability) == fromErrors[0].Level
            ? (probability < 0.5 ? lower : upper)
            : spread.Distribution?.Quantile(probability) ?? double.NaN;

    /// <summary>There is a median only where there are enough errors for the narrowest interval.</summary>
    private double[] HalfWidths(int level) =>
        level > HighestLevel ? ForecastSet.Blank(forecasts.Length)
        : level > 0 ? fromErrors.First(intervals => intervals.Level == level).HalfWidths
        : Array.ConvertAll(fromErrors.MinBy(intervals => intervals.Level)!.HalfWidths, width =>
            double.IsNaN(width) ? width : 0
        );
}
