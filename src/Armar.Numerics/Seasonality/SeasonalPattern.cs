using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;

namespace Armar.Numerics.Seasonality;

/// <summary>
/// An additive seasonal pattern that may drift. A period's effect is a weighted mean of the same place's deviations
/// from trend in the other cycles, the nearest weighing most. No period has a part in its own effect, so an adjusted
/// value is as uncertain as a future one, and the errors of the effects are cross-validation errors.
/// </summary>
/// <param name="Effects">In each period of the series.</param>
/// <param name="Ahead">At each place, in the cycles to come.</param>
internal sealed record SeasonalPattern(double[] Effects, double[] Ahead)
{
    /// <summary>In judging a discount, the weight of a cycle's errors beside those of the next later one.</summary>
    private const double Recency = 0.8;

    /// <summary>Each discount's weight is inverse to its squared errors, raised to this power.</summary>
    private const int Sharpness = 10;

    private const int FewestForSpread = 5;

    /// <summary>The weight of a cycle beside the next nearer one. The first is a fixed pattern.</summary>
    private static readonly double[] Discounts = [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.35, 0.2];

    /// <summary>NaN values are skipped.</summary>
    public static SeasonalPattern Estimate(ReadOnlySpan<double> series, Seasons seasons, SeasonalRules rules)
    {
        bool isFirst = rules == SeasonalRules.Version1;
        double[] deviations = series.ToArray();
        double[] trend = isFirst ? SeasonalTrend.Of(series, seasons.Length) : SeasonalTrend.Robust(series, seasons);
        Kernels.AddScaled(deviations, -1, trend);
        ClipAboutMedians(deviations, seasons, heedsSpreads: !isFirst);

        SeasonalPattern pattern = isFirst ? Best(deviations, seasons) : Averaged(deviations, seasons);
        pattern.FillLeapPlace(seasons);
        return pattern;
    }

    private static SeasonalPattern None(Seasons seasons) =>
        new(new double[seasons.Places.Length], new double[seasons.Count]);

    /// <summary>Under the one discount that explains the most.</summary>
    private static SeasonalPattern Best(double[] deviations, Seasons seasons)
    {
        double[] weights = Array.ConvertAll(deviations, _ => 1.0);
        bool[] everyPlace = [.. Enumerable.Repeat(true, seasons.Count)];
        (SeasonalPattern Pattern, double Explained) best = (None(seasons), 0);
        foreach (double discount in Discounts)
        {
            SeasonalPattern pattern = MeansOfOtherCycles(deviations, seasons, discount);
            double explained = pattern.Shrink(deviations, weights, seasons, everyPlace);
            best = explained > best.Explained ? (pattern, explained) : best;
        }

        return best.Pattern;
    }

    /// <summary>Over all discounts, by how well each has done of late.</summary>
    private static SeasonalPattern Averaged(double[] deviations, Seasons seasons)
    {
        double[] recency = new double[deviations.Length];
        for (int t = recency.Length - 1; t >= 0; t--)
            recency[t] = t + seasons.Length < recency.Length ? Recency * recency[t + seasons.Length] : 1;

        // A peak is shrunk apart from the rest, as it is far surer than they are.
        double[] medians = seasons.Medians(deviations);
        (double lower, double upper) = Clipping.Bounds(medians);
        bool[] isPeak = Array.ConvertAll(medians, median => median < lower || median > upper);
        bool[] isUsual = Array.ConvertAll(isPeak, peak => !peak);
        SeasonalPattern[] patterns = Array.ConvertAll(Discounts, discount =>
            MeansOfOtherCycles(deviations, seasons, discount)
        );
        foreach (SeasonalPattern pattern in patterns)
        {
            pattern.Shrink(deviations, recency, seasons, isPeak);
            pattern.Shrink(deviations, recency, seasons, isUsual);
        }

        double[] errors = Array.ConvertAll(patterns, pattern => pattern.SquaredErrors(deviations, recency));
        double least = errors.Min();
        double[] weights = Array.ConvertAll(errors, error =>
            error > least ? PortableMath.Exp(Sharpness * PortableMath.Log(least / error)) : 1
        );
        Kernels.Scale(weights, 1 / weights.Sum());
        SeasonalPattern mean = None(seasons);
        foreach ((SeasonalPattern pattern, double weight) in patterns.Zip(weights))
        {
            Kernels.AddScaled(mean.Effects, weight, pattern.Effects);
            Kernels.AddScaled(mean.Ahead, weight, pattern.Ahead);
        }

        return mean;
    }

    /// <summary>
    /// An outlier is judged against its own place, so that a large December is none. If spreads are heeded, nor is a
    /// large surprise in a month that has many.
    /// </summary>
    private static void ClipAboutMedians(double[] deviations, Seasons seasons, bool heedsSpreads)
    {
        double[] medians = seasons.Medians(deviations);
        medians[seasons.LeapPlace] = double.NaN;
        for (int t = 0; t < deviations.Length; t++)
            deviations[t] -= medians[seasons.Places[t]];

        (double lower, double upper) = Clipping.Bounds(deviations);
        double[] reaches = heedsSpreads
            ? Array.ConvertAll(seasons.Split(deviations), OwnReach)
            : new double[seasons.Count];
        for (int t = 0; t < deviations.Length; t++)
        {
            int place = seasons.Places[t];
            (double floor, double ceiling) =
                reaches[place] > upper ? (Math.Min(lower, -reaches[place]), reaches[place]) : (lower, upper);
            deviations[t] = Math.Clamp(deviations[t], floor, ceiling) + medians[place];
        }
    }

    /// <summary>Three interquartile ranges of residuals about their median. Zero if they are too few to tell.</summary>
    private static double OwnReach(double[] residuals) =>
        residuals.Length < FewestForSpread ? 0 : 6 * Quantiles.Median(Array.ConvertAll(residuals, Math.Abs));

    private static SeasonalPattern MeansOfOtherCycles(double[] deviations, Seasons seasons, double discount)
    {
        var earlier = new DiscountedSum[deviations.Length];
        var atPlace = new DiscountedSum[seasons.Count];
        for (int t = 0; t < deviations.Length; t++)
        {
            earlier[t] = atPlace[seasons.Places[t]];
            atPlace[seasons.Places[t]] = earlier[t].With(deviations[t], discount);
        }

        double[] ahead = Array.ConvertAll(atPlace, sum => sum.MeanWith(default));
        double[] effects = new double[deviations.Length];
        Array.Clear(atPlace);
        for (int t = deviations.Length - 1; t >= 0; t--)
        {
            DiscountedSum later = atPlace[seasons.Places[t]];
            effects[t] = earlier[t].MeanWith(later);
            atPlace[seasons.Places[t]] = later.With(deviations[t], discount);
        }

        return new SeasonalPattern(effects, ahead);
    }

    /// <summary>
    /// Scales some places' effects down as far as they overstate the deviations. Returns the squares that they explain.
    /// </summary>
    private double Shrink(double[] deviations, double[] weights, Seasons seasons, bool[] places)
    {
        double products = 0;
        double squares = 0;
        for (int t = 0; t < deviations.Length; t++)
        {
            if (double.IsNaN(deviations[t]) || !places[seasons.Places[t]])
                continue;
            products += weights[t] * Effects[t] * deviations[t];
            squares += weights[t] * Effects[t] * Effects[t];
        }

        double share = squares > 0 ? Math.Clamp(products / squares, 0, 1) : 0;
        for (int t = 0; t < Effects.Length; t++)
            Effects[t] *= places[seasons.Places[t]] ? share : 1;
        for (int place = 0; place < Ahead.Length; place++)
            Ahead[place] *= places[place] ? share : 1;
        return (2 * share * products) - (share * share * squares);
    }

    private double SquaredErrors(double[] deviations, double[] weights)
    {
        double sum = 0;
        for (int t = 0; t < deviations.Length; t++)
        {
            double error = deviations[t] - Effects[t];
            sum += double.IsNaN(error) ? 0 : weights[t] * error * error;
        }

        return sum;
    }

    /// <summary>A 53rd week is too rare to learn from. It takes the milder of its neighbours' effects.</summary>
    private void FillLeapPlace(Seasons seasons)
    {
        Ahead[seasons.LeapPlace] = Math.MinMagnitude(Ahead[0], Ahead[seasons.Length - 1]);
        for (int t = 0; t < Effects.Length; t++)
            Effects[t] = seasons.Places[t] == seasons.LeapPlace ? Ahead[seasons.LeapPlace] : Effects[t];
    }

    /// <summary>One place's deviations over some cycles, and the sum of their weights.</summary>
    private readonly record struct DiscountedSum(double Sum, double Weight)
    {
        public DiscountedSum With(double deviation, double discount) =>
            double.IsNaN(deviation)
                ? new(discount * Sum, discount * Weight)
                : new((discount * Sum) + deviation, (discount * Weight) + 1);

        public double MeanWith(DiscountedSum other) =>
            Weight + other.Weight > 0 ? (Sum + other.Sum) / (Weight + other.Weight) : 0;
    }
}
