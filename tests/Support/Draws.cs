namespace Armar.Tests;

/// <summary>Seeded test data.</summary>
internal sealed class Draws(int seed)
{
    private readonly Random _random = new(seed);

    public double Normal() =>
        Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(2 * Math.PI * _random.NextDouble());

    public double Uniform(double low, double high) => low + ((high - low) * _random.NextDouble());

    public int Between(int least, int most) => _random.Next(least, most + 1);

    public double[] Noise(int length) => [.. Enumerable.Range(0, length).Select(_ => Normal())];

    public double[] Arma(int length, double phi, double theta = 0)
    {
        double[] shocks = Noise(length + 100),
            series = new double[length + 100];
        for (int t = 1; t < series.Length; t++)
            series[t] = (phi * series[t - 1]) + shocks[t] + (theta * shocks[t - 1]);
        return series[100..];
    }

    /// <summary>Checks a property on the same cases at every run, and names the seed of one that fails.</summary>
    public static void ForAll(int cases, Action<Draws> property)
    {
        for (int seed = 0; seed < cases; seed++)
        {
            try
            {
                property(new Draws(seed));
            }
            catch (Xunit.Sdk.XunitException failure)
            {
                throw new Xunit.Sdk.XunitException($"Seed {seed}: {failure.Message}", failure);
            }
        }
    }
}
