namespace Armar.Studies.Simulations.Summary;

/// <summary>Quantiles to about four significant digits, in memory that stops growing: numbers that agree in their leading bits share a count.</summary>
internal sealed class QuantileSketch
{
    private const long HalfStep = 1L << 39;

    private readonly Dictionary<double, long> _counts = [];
    private long _total;

    public void Add(double value)
    {
        double rounded = BitConverter.Int64BitsToDouble(
            (BitConverter.DoubleToInt64Bits(value + 0.0) + HalfStep) & -(2 * HalfStep)
        );
        _counts[rounded] = _counts.GetValueOrDefault(rounded) + 1;
        _total++;
    }

    /// <summary>The error is half the distance between the quantiles one binomial standard deviation to either side.</summary>
    public Estimate Quantile(double probability)
    {
        double spread = Math.Sqrt(probability * (1 - probability) / _total);
        double[] sorted = [.. _counts.Keys.Order()];
        return new Estimate(
            At(probability),
            _total > 1 ? (At(probability + spread) - At(probability - spread)) / 2 : double.NaN,
            _total
        );

        double At(double share)
        {
            long seen = 0;
            return sorted.FirstOrDefault(value => (seen += _counts[value]) >= Math.Min(share, 1) * _total, double.NaN);
        }
    }
}
