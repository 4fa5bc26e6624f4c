using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>The range that a parameter may take.</summary>
internal readonly record struct Bounds(double Lowest, double Highest)
{
    public static Bounds None => new(double.NegativeInfinity, double.PositiveInfinity);
}

/// <summary>The likelihood of one series from its one-step errors, with a set of parameters in each lane.</summary>
internal abstract unsafe class GaussianLikelihood<T>(int observations)
    where T : unmanaged, IComparableLanes<T>
{
    /// <summary>A product of this many errors' scales is unlikely to overflow before its logarithm is taken.</summary>
    protected const int LongestProduct = 128;

    /// <summary>Errors below this are rounding. It lets models that fit perfectly be compared by their size.</summary>
    private const double SmallestVariance = 1e-24;

    public int Observations => observations;

    /// <summary>The mean square of the errors that were last written.</summary>
    public T Variance { get; private set; }

    /// <summary>
    /// Returns −2 log L less a constant, which is not finite where the model fails. Writes the one-step errors, scaled
    /// to a common variance, a stride apart.
    /// </summary>
    public abstract T Deviance(T* parameters, T* errors, int stride);

    /// <summary>Akaike's criterion, corrected for small samples. The errors' variance counts as a parameter.</summary>
    public double Aicc(double deviance, int parameters) =>
        deviance + (2.0 * (parameters + 1) * observations / (observations - parameters - 2));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static T Log(T values)
    {
        for (int lane = 0; lane < T.Count; lane++)
            ((double*)&values)[lane] = PortableMath.Log(((double*)&values)[lane]);
        return values;
    }

    /// <summary>The deviance at the best variance, from the sum of the logarithms of each error's multiple of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected T Concentrate(T squares, T logMultiples)
    {
        Variance = (squares / T.All(observations)) + T.All(SmallestVariance);
        return (T.All(observations) * Log(Variance)) + logMultiples;
    }
}
