using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>A series with mean zero and variance one, and what all its fits take from it.</summary>
internal sealed class SeriesMoments
{
    private const int LongOrder = 12;

    public SeriesMoments(ReadOnlySpan<double> series, ArmaOptions options)
    {
        Values = series.ToArray();
        Mean = Kernels.Centre(Values);
        Scale = Math.Sqrt(Kernels.Dot(Values, Values) / Length);
        Kernels.Scale(Values, Scale > 0 ? 1 / Scale : 0);

        int longOrder = Math.Min(LongOrder, Length / 3);
        Autocorrelations = new double[Math.Max(longOrder, Math.Max(options.MaxP, options.MaxQ)) + 1];
        for (int lag = 0; lag < Math.Min(Autocorrelations.Length, Length); lag++)
            Autocorrelations[lag] = Kernels.Dot(Values.AsSpan(lag), Values) / Length;

        Span<double> polynomial = stackalloc double[longOrder];
        ShockVariance = LagPolynomial.YuleWalker(Autocorrelations, polynomial);
        Responses = new double[Math.Max(options.MaxP, options.MaxQ) + 1];
        Responses[0] = 1;
        for (int lag = 1; lag < Responses.Length; lag++)
        {
            for (int i = 0; i < Math.Min(lag, longOrder); i++)
                Responses[lag] -= polynomial[i] * Responses[lag - 1 - i];
        }
    }

    public double[] Values { get; }

    public int Length => Values.Length;

    public double Mean { get; }

    public double Scale { get; }

    public double[] Autocorrelations { get; }

    /// <summary>The variance of the shocks of a long autoregression.</summary>
    public double ShockVariance { get; }

    /// <summary>The series' responses to one of those shocks, from lag zero.</summary>
    public double[] Responses { get; }
}
