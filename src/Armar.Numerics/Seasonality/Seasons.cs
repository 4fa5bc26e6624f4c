using Armar.Numerics.Robust;

namespace Armar.Numerics.Seasonality;

/// <summary>Where each period of a series falls in its seasonal cycle.</summary>
/// <param name="Length">The periods in a usual cycle; one if there is no cycle.</param>
/// <param name="Places">Each period's place, from zero.</param>
internal sealed record Seasons(int Length, int[] Places)
{
    /// <summary>The place of a period that only some cycles have, as a year may have a 53rd week.</summary>
    public int LeapPlace => Length;

    /// <summary>How many places there can be.</summary>
    public int Count => Length + 1;

    /// <summary>A series' values at each place, oldest first and without NaN.</summary>
    public double[][] Split(ReadOnlySpan<double> series)
    {
        int[] counts = new int[Count];
        for (int t = 0; t < series.Length; t++)
            counts[Places[t]] += double.IsNaN(series[t]) ? 0 : 1;

        double[][] byPlace = Array.ConvertAll(counts, count => new double[count]);
        for (int t = series.Length - 1; t >= 0; t--)
        {
            if (!double.IsNaN(series[t]))
                byPlace[Places[t]][--counts[Places[t]]] = series[t];
        }

        return byPlace;
    }

    /// <summary>A series' median at each place; NaN where it has no value.</summary>
    public double[] Medians(ReadOnlySpan<double> series) =>
        Array.ConvertAll(Split(series), values => Quantiles.Median(values));

    /// <summary>Subtracts from each value the mean of those at its place. NaN values are skipped.</summary>
    public void Centre(Span<double> series)
    {
        int[] places = Places;
        double[] means = new double[Count];
        int[] counts = new int[Count];
        for (int t = 0; t < series.Length; t++)
        {
            if (double.IsNaN(series[t]))
                continue;
            means[places[t]] += series[t];
            counts[places[t]]++;
        }

        for (int place = 0; place < means.Length; place++)
            means[place] /= counts[place];
        for (int t = 0; t < series.Length; t++)
            series[t] -= means[places[t]];
    }
}
