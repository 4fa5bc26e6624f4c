namespace Armar.Studies.Simulations.Summary;

/// <summary>
/// Quantiles to about four significant digits, in memory that stops growing: numbers that agree in their leading
/// bits share a count.
/// </summary>
/// <param name="centres">
/// Whether the digits may be those of a number less the first, which keeps a spread that is small against the level.
/// </param>
internal sealed class QuantileSketch(bool centres = false)
{
    private const long HalfStep = 1L << 39;

    private readonly Dictionary<double, long> _counts = [];
    private long _total;
    private double _first;

    public void Add(double value)
    {
        if (_total == 0)
            _first = value;
        double rounded = Round(value);
        if (centres)
        {
            // The first number may be an outlier, so centring is used only where it loses less.
            double centred = _first + Round(value - _first);
            if (Math.Abs(centred - value) < Math.Abs(rounded - value))
                rounded = centred;
        }

        _counts[rounded] = _counts.GetValueOrDefault(rounded) + 1;
        _total++;
    }

    /// <summary>The error is half the gap between the quantiles one binomial standard deviation each way.</summary>
    public Estimate Quantile(double probability)
    {
        double spread = Math.Sqrt(probability * (1 - probability) / _total);
        double[] sorted = [.. _counts.Keys.Order()];
        double error = _total > 1 ? (At(probability + spread) - At(probability - spread)) / 2 : double.NaN;
        return new Estimate(At(probability), error, _total);

        double At(double share)
        {
            long seen = 0;
            foreach (double value in sorted)
            {
                seen += _counts[value];
                if (seen >= Math.Min(share, 1) * _total)
                    return value;
            }

            return double.NaN;
        }
    }

    private static double Round(double value)
    {
        // Adding zero turns −0 into 0.
        long bits = BitConverter.DoubleToInt64Bits(value + 0.0);
        return BitConverter.Int64BitsToDouble((bits + HalfStep) & -(2 * HalfStep));
    }
}
