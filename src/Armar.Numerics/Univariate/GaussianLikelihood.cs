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
    /// <summary>A product of this many errors' scales stays within range until its logarithm is taken.</summary>
    protected const int LongestProduct = 32;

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

    protected static T* InEveryLane(Scratch scratch, ReadOnlySpan<double> point)
    {
        T* parameters = scratch.Lanes<T>(point.Length);
        for (int i = 0; i < point.Length; i++)
            parameters[i] = T.All(point[i]);
        return parameters;
    }

    /// <summary>NaN for a value that is not positive, or that has left the range of normal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static T Log(T values)
    {
        T logarithms = values;
        Logarithms.Apply(new Span<double>(&logarithms, T.Count));
        var failed = T.All(double.NaN);
        return T.IfAbove(values, T.All(1e-300), T.IfAbove(T.All(1e300), values, logarithms, failed), failed);
    }

    /// <summary>The deviance at the best common variance.</summary>
    /// <param name="squares">The sum of the scaled errors' squares.</param>
    /// <param name="logMultiples">The sum of the logarithms of each error's variance over the common one.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected T Concentrate(T squares, T logMultiples)
    {
        Variance = (squares / T.All(observations)) + T.All(SmallestVariance);
        return (T.All(observations) * Log(Variance)) + logMultiples;
    }
}
