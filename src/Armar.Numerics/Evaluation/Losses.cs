using System.Runtime.CompilerServices;

namespace Armar.Numerics.Evaluation;

internal static class Losses
{
    public static double Of(double error, Loss loss) => loss == Loss.Squared ? error * error : Math.Abs(error);

    /// <summary>First loss less second, of errors multiplied by their <see cref="Scale"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Differences(double[] firstErrors, double[] secondErrors, Loss loss)
    {
        double scale = Scale(firstErrors, secondErrors);
        double[] differences = new double[firstErrors.Length];
        for (int t = 0; t < differences.Length; t++)
            differences[t] = Of(scale * firstErrors[t], loss) - Of(scale * secondErrors[t], loss);
        return differences;
    }

    /// <summary>Each method's losses, of errors multiplied by their common <see cref="Scale"/>.</summary>
    public static double[][] Scaled(double[][] errors, Loss loss)
    {
        double scale = Scale(errors);
        return Array.ConvertAll(errors, series => Array.ConvertAll(series, error => Of(scale * error, loss)));
    }

    /// <summary>
    /// The power of two that brings the largest error near one. It changes no digit, and keeps products in range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Scale(params ReadOnlySpan<double[]> errors)
    {
        double largest = 0;
        foreach (double[] series in errors)
        {
            foreach (double error in series)
                largest = Math.Abs(error) > largest ? Math.Abs(error) : largest;
        }

        return double.IsNormal(largest) ? Math.ScaleB(1, -Math.ILogB(largest)) : 1;
    }
}
