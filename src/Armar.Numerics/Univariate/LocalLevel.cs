using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>A level that wanders with a drift and is seen through noise, in a series where NaN is missing.</summary>
internal static class LocalLevel
{
    /// <summary>The variances of the noise that are tried, beside a variance of one for the level's steps.</summary>
    private static ReadOnlySpan<double> Noises => [0, 0.5, 2, 10, 100];

    /// <summary>Replaces each NaN by the level, with the likeliest noise. The first value must be a number.</summary>
    public static void Fill(Span<double> values) => Fill(values, Noises);

    /// <summary>The same without noise, which runs straight across each gap.</summary>
    public static void Bridge(Span<double> values) => Fill(values, Noises[..1]);

    /// <summary>The Kalman smoother.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(Span<double> values, ReadOnlySpan<double> noises)
    {
        using var scratch = Scratch.Open();
        Span<double> levels = scratch.Vector(values.Length);
        Span<double> variances = scratch.Vector(values.Length);
        double drift = Drift(values);
        (double Noise, double Deviance) best = (0, double.PositiveInfinity);
        foreach (double noise in noises)
        {
            double deviance = Filter(values, drift, noise, levels, variances);
            if (deviance < best.Deviance)
                best = (noise, deviance);
        }

        if (best.Noise != noises[^1])
            Filter(values, drift, best.Noise, levels, variances);
        for (int t = values.Length - 1; t > 0; t--)
        {
            if (double.IsNaN(values[t]))
                values[t] = levels[t];
            levels[t - 1] += variances[t - 1] / (variances[t - 1] + 1) * (levels[t] - drift - levels[t - 1]);
        }
    }

    /// <summary>The mean change up to the last number, shrunk by its significance in a random walk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Drift(ReadOnlySpan<double> values)
    {
        int last = 0;
        int changes = 0;
        double squares = 0;
        for (int t = 1; t < values.Length; t++)
        {
            if (double.IsNaN(values[t]))
                continue;
            squares += (values[t] - values[last]) * (values[t] - values[last]) / (t - last);
            changes++;
            last = t;
        }

        if (changes < 2)
            return 0;
        double drift = (values[last] - values[0]) / last;
        double explained = drift * drift * last;
        double variance = Math.Max(0, squares - explained) / (changes - 1);
        return explained > variance ? drift * (1 - (variance / explained)) : 0;
    }

    /// <summary>Writes each period's filtered level and its variance, and returns the deviance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Filter(
        ReadOnlySpan<double> values,
        double drift,
        double noise,
        Span<double> levels,
        Span<double> variances
    )
    {
        double level = levels[0] = values[0];
        double variance = variances[0] = noise;
        double squares = Magnitude.LeastVariance;
        double logDeterminant = 0;
        double determinant = 1;
        int count = 0;
        for (int t = 1; t < values.Length; t++)
        {
            level += drift;
            variance += 1;
            if (!double.IsNaN(values[t]))
            {
                double error = values[t] - level;
                double precision = 1 / (variance + noise);
                determinant *= variance + noise;
                squares += error * error * precision;
                level += variance * precision * error;
                variance *= noise * precision;
                count++;
            }

            // A logarithm at every step would take most of the time.
            if (determinant > 1e200)
                (logDeterminant, determinant) = (logDeterminant + PortableMath.Log(determinant), 1);
            (levels[t], variances[t]) = (level, variance);
        }

        return (count * PortableMath.Log(squares)) + logDeterminant + PortableMath.Log(determinant);
    }
}
