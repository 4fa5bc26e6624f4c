using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;

namespace Armar.Numerics.Processes;

/// <summary>x = Σ φᵢ Bⁱx + u + Σ θⱼ Bʲu.</summary>
internal sealed class ArmaProcess(double[] ar, double[] ma)
{
    /// <summary>With a root nearer the unit circle, forgetting the start would take some 100,000 periods.</summary>
    public const double NearestRoot = 1.0001;

    /// <summary>Shares of the variance that the responses, and then the burn-in, may leave out.</summary>
    private const double Unseen = 1e-18;
    private const double Unsettled = 1e-8;

    public static ArmaProcess WhiteNoise { get; } = new([], []);

    public bool IsStationary => RootsExceed(NearestRoot);

    /// <summary>φ, if this is white noise or an AR(1).</summary>
    public double? FirstOrderPersistence =>
        ar.Skip(1).Concat(ma).All(coefficient => coefficient == 0) ? ar.FirstOrDefault() : null;

    /// <summary>The MA(∞) weights, as far as they matter.</summary>
    public double[] Responses => field ??= Respond();

    public double Variance => Covariance(this);

    /// <summary>How many periods after a start at zero the process has all but reached its variance.</summary>
    public int BurnIn
    {
        get
        {
            int periods = Responses.Length;
            for (double allowed = Unsettled * Variance; ; periods--)
            {
                allowed -= Responses[periods - 1] * Responses[periods - 1];
                if (!(allowed > 0))
                    break;
            }

            return periods;
        }
    }

    /// <summary>With another process that has the same shocks.</summary>
    public double Covariance(ArmaProcess other) =>
        Kernels.Dot(Responses.AsSpan(0, Math.Min(Responses.Length, other.Responses.Length)), other.Responses);

    /// <summary>Runs the process from zero down each column of shocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drive(Matrix shocks, Matrix series)
    {
        for (int t = 0; t < shocks.Rows; t++)
        {
            Span<double> row = series.Row(t);
            shocks.Row(t).CopyTo(row);
            for (int lag = 1; lag <= Math.Min(t, ar.Length); lag++)
                Kernels.AddScaled(row, ar[lag - 1], series.Row(t - lag));
            for (int lag = 1; lag <= Math.Min(t, ma.Length); lag++)
                Kernels.AddScaled(row, ma[lag - 1], shocks.Row(t - lag));
        }
    }

    public double[] Drive(double[] shocks)
    {
        double[] series = new double[shocks.Length];
        Drive(new Matrix(shocks, 0, shocks.Length, 1, 1), new Matrix(series, 0, shocks.Length, 1, 1));
        return series;
    }

    private bool RootsExceed(double radius) => LagPolynomial.RootsExceed([.. ar.Select(phi => -phi)], radius);

    private double[] Respond()
    {
        for (int length = 4 * LagPolynomial.Capacity; ; length *= 2)
        {
            double[] impulse = new double[length];
            impulse[0] = 1;
            double[] responses = Drive(impulse);
            ReadOnlySpan<double> tail = responses.AsSpan(length / 2);
            if (!(Kernels.Dot(tail, tail) > Unseen * Kernels.Dot(responses, responses)))
                return responses[..(length / 2)];
        }
    }
}
