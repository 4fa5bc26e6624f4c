using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>Chooses and fits ARMA models by exact maximum likelihood.</summary>
public static class ArmaFilter
{
    /// <summary>Fits one series.</summary>
    /// <exception cref="ArgumentException">The series is empty, or holds a value that is not finite.</exception>
    public static ArmaFit Fit(double[] series, ArmaOptions? options = null) => FitEach([series], options)[0];

    /// <summary>Fits series of one length together, which is several times faster and gives the same numbers.</summary>
    /// <exception cref="ArgumentException">The lengths differ, or a value is not finite.</exception>
    public static IReadOnlyList<ArmaFit> FitEach(IReadOnlyList<double[]> series, ArmaOptions? options = null)
    {
        options ??= new ArmaOptions();
        Require.Rectangular(series);
        Require.InRange(options.MaxP, 0, ArmaOptions.OrderLimit);
        Require.InRange(options.MaxQ, 0, ArmaOptions.OrderLimit);
        return Search([.. series.Select(values => new SeriesMoments(values, options))], options);
    }

    internal static ArmaFit[] FitColumns(Matrix columns, ArmaOptions options)
    {
        var series = new SeriesMoments[columns.Columns];
        double[] column = new double[columns.Rows];
        for (int j = 0; j < series.Length; j++)
        {
            columns.CopyColumn(j, column);
            series[j] = new SeriesMoments(column, options);
        }

        return Search(series, options);
    }

    private static ArmaFit[] Search(SeriesMoments[] series, ArmaOptions options)
    {
        var walks = new OrderWalk[series.Length];
        var waiting = new Dictionary<ArmaOrder, List<int>>();
        for (int i = 0; i < series.Length; i++)
        {
            walks[i] = new OrderWalk(options);
            Enqueue(waiting, walks[i], i);
        }

        while (waiting.Count > 0)
        {
            (ArmaOrder order, List<int> members) = TakeLongestQueue(waiting);
            List<SeriesMoments> batch = members.ConvertAll(i => series[i]);
            OrderFit[] fits = LaneFitter.Fit(batch, order);
            double[] scores = OrderScores.Score(batch, fits, order, options);
            for (int k = 0; k < members.Count; k++)
            {
                walks[members[k]].Tell(order, scores[k], fits[k].Coefficients);
                Enqueue(waiting, walks[members[k]], members[k]);
            }
        }

        var chosen = new ArmaFit[series.Length];
        for (int i = 0; i < series.Length; i++)
            chosen[i] = new ArmaFit(series[i], walks[i].Best, walks[i].BestCoefficients);
        return chosen;
    }

    private static void Enqueue(Dictionary<ArmaOrder, List<int>> waiting, OrderWalk walk, int index)
    {
        if (walk.Next is not { } order)
            return;
        if (!waiting.TryGetValue(order, out List<int>? queue))
            waiting[order] = queue = [];
        queue.Add(index);
    }

    /// <summary>Serving the longest queue keeps the lanes full. No result depends on the choice.</summary>
    private static KeyValuePair<ArmaOrder, List<int>> TakeLongestQueue(Dictionary<ArmaOrder, List<int>> waiting)
    {
        KeyValuePair<ArmaOrder, List<int>> longest = default;
        foreach (KeyValuePair<ArmaOrder, List<int>> queue in waiting)
        {
            if (queue.Value.Count > (longest.Value?.Count ?? 0))
                longest = queue;
        }

        waiting.Remove(longest.Key);
        return longest;
    }
}
