using Armar.Numerics.Evaluation;
using Armar.Studies.Methods;

namespace Armar.Studies.Origins.Windows;

/// <summary>How hard a target is to forecast, when that depends on the place in the season.</summary>
/// <param name="window">The target's.</param>
/// <param name="rate">It says which periods an outcome spans.</param>
/// <param name="scale">What the window's rates are multiplied by in the target's units.</param>
internal sealed class SeasonalVolatility(AdjustedWindow window, TargetRate rate, double scale)
{
    /// <summary>At a usual place. A large error in a volatile month is no sign of an unsettled time.</summary>
    public double Latest()
    {
        double[] sizes = window.Errors.Sizes;
        double[] spreads = [.. sizes.Select((_, t) => window.SpreadAhead(t + 1 - sizes.Length))];
        double recent = Volatility.After([.. sizes.Zip(spreads, (size, spread) => size / spread)]);

        // The quieter the quiet places are, the less their errors say of the others, and the more the window counts.
        int[] known = [.. Enumerable.Range(0, sizes.Length).Where(t => !double.IsNaN(sizes[t]))];
        double overWindow = known.Sum(t => sizes[t]) / known.Sum(t => spreads[t]);
        double trust = spreads.Min();
        return scale * ((trust * recent) + ((1 - trust) * overWindow));
    }

    /// <summary>What the places up to a horizon multiply that by.</summary>
    public double SpreadAt(int horizon)
    {
        // Part of each one-step error is the error in the level, which is the same at every place.
        double lasting = window.Errors.Weight;
        double ofLevel = Math.Min(lasting * (1 - lasting) / 2, Enumerable.Range(1, rate.Season).Min(OfError));
        TargetRate ahead = rate with { Horizon = horizon };
        double here = ahead.ErrorVariance(step => OfError(step) - ofLevel, lasting, ofLevel);
        double usual = ahead.ErrorVariance(_ => 1 - ofLevel, lasting, ofLevel);
        return Math.Sqrt(here / usual);

        double OfError(int step) => window.SpreadAhead(step) * window.SpreadAhead(step);
    }
}
