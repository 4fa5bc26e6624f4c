namespace Armar.Numerics.Evaluation;

internal static class Losses
{
    public static double Of(double error, Loss loss) => loss == Loss.Squared ? error * error : Math.Abs(error);

    /// <summary>First loss less second, in units of a power of two near the largest error, so that nothing underflows.</summary>
    public static double[] Differences(double[] firstErrors, double[] secondErrors, Loss loss)
    {
        double largest = Math.Max(firstErrors.Max(Math.Abs), secondErrors.Max(Math.Abs));
        int exponent = largest > 0 ? -Math.ILogB(largest) : 0;
        double[] differences = new double[firstErrors.Length];
        for (int t = 0; t < differences.Length; t++)
            differences[t] = Of(Math.ScaleB(firstErrors[t], exponent), loss) - Of(Math.ScaleB(secondErrors[t], exponent), loss);
        return differences;
    }
}
