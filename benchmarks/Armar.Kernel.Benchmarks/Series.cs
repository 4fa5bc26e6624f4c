namespace Armar.Kernel.Benchmarks;

internal static class Series
{
    /// <summary>Independent ARMA(1,1) series, the same at every call.</summary>
    public static double[][] Persistent(int count, int periods)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ => Draw())];

        double[] Draw()
        {
            double[] values = new double[periods];
            for ((int t, double last, double lastShock) = (-50, 0, 0); t < periods; t++)
            {
                double shock = MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
                (last, lastShock) = ((0.7 * last) + shock + (0.4 * lastShock), shock);
                values[Math.Max(t, 0)] = last;
            }

            return values;
        }
    }
}
