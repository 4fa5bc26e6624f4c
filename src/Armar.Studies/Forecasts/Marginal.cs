using Armar.Numerics.Algebra;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Keys;

namespace Armar.Studies.Forecasts;

/// <summary>The distribution of the outcome at one horizon, in the transformed units.</summary>
/// <param name="distribution">The quantiles that are known.</param>
/// <param name="possible">The outcomes that the limits on the level allow.</param>
internal sealed class Marginal(Distribution distribution, LevelRange possible)
{
    /// <summary>The ends of an interval that the method stated itself. They win.</summary>
    public Distribution? Stated { get; init; }

    /// <summary>Whether nothing is known but that interval.</summary>
    public bool IsIntervalOnly { get; init; }

    /// <summary>Whether it has a quantile on each side of the median, which <see cref="Slices"/> needs.</summary>
    public bool HasBothSides => distribution.Probabilities is [< 0.5, .., > 0.5];

    /// <summary>The probabilities below the ends of a central interval.</summary>
    public static double[] Ends(int percent) => [(100 - percent) / 200.0, (100 + percent) / 200.0];

    /// <summary>Errors of these sizes at each level, as likely on one side of a forecast as on the other.</summary>
    /// <param name="forecast">The median.</param>
    /// <param name="halfWidths">At 1%, 2% and so on; NaN from the level that too few errors are known for.</param>
    public static Distribution? Around(double forecast, double[] halfWidths)
    {
        int levels = halfWidths.TakeWhile(double.IsFinite).Count();
        if (levels == 0)
            return null;
        int[] signed = [.. Enumerable.Range(-levels, (2 * levels) + 1)];
        return new Distribution(
            Array.ConvertAll(signed, level => (100 + level) / 200.0),
            Array.ConvertAll(signed, level =>
                level == 0 ? forecast : forecast + (Math.Sign(level) * halfWidths[Math.Abs(level) - 1])
            )
        );
    }

    /// <summary>NaN beyond the quantiles that are known.</summary>
    public double Quantile(double probability)
    {
        int end = Stated is null ? -1 : Array.IndexOf(Stated.Probabilities, probability);
        return possible.Clamp(
            end >= 0 ? Stated!.Values[end]
            : IsIntervalOnly ? double.NaN
            : distribution.Quantile(probability)
        );
    }

    /// <summary>The middles of so many equally likely slices of the distribution, in rising order.</summary>
    public double[] Slices(int count)
    {
        (double[] known, double[] values) = distribution;
        double median = distribution.Quantile(0.5);
        double[] slices = new double[count];
        for (int k = 0, above = 1; k < count; k++)
        {
            double probability = (k + 0.5) / count;
            while (above < known.Length - 1 && known[above] < probability)
                above++;
            double share = (probability - known[above - 1]) / (known[above] - known[above - 1]);
            slices[k] = possible.Clamp(
                share < 0 ? InTail(0, probability)
                : share > 1 ? InTail(^1, probability)
                : values[above - 1] + (share * (values[above] - values[above - 1]))
            );
        }

        return slices;

        // Beyond the outermost quantile the tail is that of a logistic distribution through it and the median.
        double InTail(Index outermost, double probability) =>
            median + ((values[outermost] - median) * LogOdds(probability) / LogOdds(known[outermost]));
    }

    private static double LogOdds(double probability) => PortableMath.Log(probability / (1 - probability));
}
