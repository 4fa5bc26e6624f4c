using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;

namespace Armar.Numerics.Nowcasting;

/// <summary>Standardises a series by the mean and the spread that it has once its outliers are clipped.</summary>
internal sealed class ClippedScale
{
    /// <summary>In interquartile ranges from the median.</summary>
    private const double Reach = 5;

    private readonly double _lower;
    private readonly double _upper;
    private readonly double _mean;
    private readonly double _inverseSpread;

    /// <param name="values">NaN where missing.</param>
    public ClippedScale(double[] values)
    {
        double[] observed = Array.FindAll(values, double.IsFinite);
        (_lower, _upper) = Clipping.Bounds(observed, Reach);
        foreach (ref double value in observed.AsSpan())
            value = Math.Clamp(value, _lower, _upper);
        _mean = Kernels.Centre(observed);
        double spread = Math.Sqrt(Kernels.Dot(observed, observed) / observed.Length);
        _inverseSpread = spread > 0 ? 1 / spread : 0;
    }

    public double Unclipped(double value) => (value - _mean) * _inverseSpread;

    /// <summary>A missing value stays NaN.</summary>
    public double[] Clipped(double[] values)
    {
        double[] scaled = new double[values.Length];
        for (int t = 0; t < scaled.Length; t++)
            scaled[t] = Unclipped(Math.Clamp(values[t], _lower, _upper));
        return scaled;
    }
}
