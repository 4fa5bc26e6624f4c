using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Armar.Numerics.Evaluation;

/// <summary>
/// Several methods' mean losses, with draws from their joint distribution under equal accuracy. The tests among many
/// methods read nothing else, however the draws were made.
/// </summary>
/// <param name="means">By method.</param>
/// <param name="draws">By method and draw.</param>
/// <param name="spread">What the difference of two methods is divided by; infinite if they are the same.</param>
internal sealed class MeanLossDraws(double[] means, double[][] draws, Func<int, int, double> spread)
{
    /// <summary>Hansen, Lunde and Nason's elimination by the range statistic: a test for each method.</summary>
    public AccuracyTest[] ConfidenceSet()
    {
        int count = means.Length;
        double[,] spreads = Spreads();
        (int[] order, double[] ranges) = Eliminate(spreads);

        // The order needs no draw. So the sets are built up from the last survivor, and each pair is visited once.
        double[] largest = new double[draws[0].Length];
        double[] shares = new double[count];
        for (int step = count - 1; step >= 0; step--)
        {
            foreach (int survivor in order.AsSpan(step + 1))
                Widen(largest, draws[order[step]], draws[survivor], spreads[order[step], survivor]);
            shares[step] = ShareAtLeast(largest, ranges[step]);
        }

        var tests = new AccuracyTest[count];
        double pValue = 0;
        for (int step = 0; step < count; step++)
        {
            pValue = Math.Max(pValue, shares[step]);
            tests[order[step]] = double.IsFinite(ranges[step])
                ? new AccuracyTest(ranges[step], pValue, "")
                : new AccuracyTest(null, pValue, "its loss exceeds another's by a constant");
        }

        return tests;
    }

    /// <summary>
    /// Romano and Wolf's one-sided step-down: a test for each method, whose statistic is negative and p-value small
    /// when it beats the benchmark. One with the benchmark's own losses is undefined, and burdens no other.
    /// </summary>
    public AccuracyTest[] StepDown(int benchmark)
    {
        var tests = new AccuracyTest[means.Length];
        Array.Fill(tests, AccuracyTest.Unvarying(0));
        double[] spreads = [.. means.Select((_, method) => spread(method, benchmark))];
        double[] leads = [.. means.Select((mean, method) => (means[benchmark] - mean) / spreads[method])];
        int[] order =
        [
            .. Enumerable
                .Range(0, means.Length)
                .Where(method => method != benchmark && double.IsFinite(spreads[method]))
                .OrderByDescending(method => leads[method]),
        ];

        double[] largest = new double[draws[0].Length];
        double[] shares = new double[means.Length];
        Array.Fill(largest, double.NegativeInfinity);
        foreach (int method in order.Reverse())
        {
            Raise(largest, draws[benchmark], draws[method], spreads[method]);
            shares[method] = ShareAtLeast(largest, leads[method]);
        }

        double pValue = 0;
        foreach (int method in order)
        {
            pValue = Math.Max(pValue, shares[method]);
            tests[method] = new AccuracyTest(-leads[method], pValue, "");
        }

        return tests;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(double[] largest, double[] first, double[] second, double spread)
    {
        double weight = spread > 0 ? 1 / spread : 0;
        Span<Vector<double>> wide = MemoryMarshal.Cast<double, Vector<double>>(largest.AsSpan());
        ReadOnlySpan<Vector<double>> left = MemoryMarshal.Cast<double, Vector<double>>(first);
        ReadOnlySpan<Vector<double>> right = MemoryMarshal.Cast<double, Vector<double>>(second);
        for (int k = 0; k < wide.Length; k++)
            wide[k] = Vector.MaxNative(wide[k], Vector.Abs(left[k] - right[k]) * weight);
        for (int draw = wide.Length * Vector<double>.Count; draw < largest.Length; draw++)
            largest[draw] = double.MaxNative(largest[draw], Math.Abs(first[draw] - second[draw]) * weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Raise(double[] largest, double[] first, double[] second, double spread)
    {
        double weight = 1 / spread;
        for (int draw = 0; draw < largest.Length; draw++)
            largest[draw] = double.MaxNative(largest[draw], (first[draw] - second[draw]) * weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ShareAtLeast(double[] values, double bound)
    {
        int count = 0;
        foreach (double value in values)
            count += value >= bound ? 1 : 0;
        return (double)count / values.Length;
    }

    private double[,] Spreads()
    {
        double[,] spreads = new double[means.Length, means.Length];
        for (int i = 0; i < means.Length; i++)
        {
            for (int j = 0; j < i; j++)
                spreads[i, j] = spreads[j, i] = spread(i, j);
        }

        return spreads;
    }

    /// <summary>Removes, one by one, the method that trails some other by the most spreads.</summary>
    private (int[] Order, double[] Ranges) Eliminate(double[,] spreads)
    {
        List<int> left = [.. Enumerable.Range(0, means.Length)];
        (int Rival, double Range)[] deficits = [.. left.Select(LargestDeficit)];
        int[] order = new int[means.Length];
        double[] ranges = new double[means.Length];
        for (int step = 0; step < order.Length; step++)
        {
            int worst = left.MaxBy(method => deficits[method].Range);
            order[step] = worst;
            ranges[step] = deficits[worst].Range;
            left.Remove(worst);
            foreach (int method in left.Where(method => deficits[method].Rival == worst))
                deficits[method] = LargestDeficit(method);
        }

        return (order, ranges);

        (int, double) LargestDeficit(int method)
        {
            (int Rival, double Range) largest = (-1, 0);
            foreach (int rival in left)
            {
                double range = (means[method] - means[rival]) / spreads[method, rival];
                if (means[method] > means[rival] && range > largest.Range)
                    largest = (rival, range);
            }

            return largest;
        }
    }
}
