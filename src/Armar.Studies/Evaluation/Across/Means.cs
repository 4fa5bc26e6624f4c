namespace Armar.Studies.Evaluation.Across;

/// <summary>Running means, each of which passes over NaN.</summary>
internal sealed class Means(int length)
{
    public double[] Sums { get; } = new double[length];

    public long[] Counts { get; } = new long[length];

    /// <summary>NaN if nothing was added.</summary>
    public double this[int place] => Sums[place] / Counts[place];

    public void Add(int place, double value)
    {
        if (double.IsNaN(value))
            return;
        Sums[place] += value;
        Counts[place]++;
    }

    public void Add(int place, double sum, long count)
    {
        Sums[place] += sum;
        Counts[place] += count;
    }

    public void Clear()
    {
        Array.Clear(Sums);
        Array.Clear(Counts);
    }
}
