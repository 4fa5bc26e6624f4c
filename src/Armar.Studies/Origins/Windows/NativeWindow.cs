using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Windows;

/// <summary>
/// A predictor at its own frequency, over the rows that one window of a target reads. Not thread-safe.
/// </summary>
internal sealed class NativeWindow(SeriesWindow window, AdjustedWindow adjusted, Transform transform, int first)
{
    private readonly Dictionary<ArmaOptions, ArmaFit> _filters = [];

    public Transform Transform => transform;

    /// <summary>The series' row of the first transformed value.</summary>
    public int First => first;

    public double[] Values => adjusted.Values;

    public double[] Rates => adjusted.Rates;

    /// <summary>The levels that give those values, from the transform's reach before them.</summary>
    public double[] Levels => field ??= MatchingLevels();

    public bool IsFilled => window.Filled > 0;

    public bool IsConstant => (window with { Values = Values }).IsConstant(transform);

    /// <summary>Fits the filters that some windows lack, those of one length together.</summary>
    public static void FitFilters(IEnumerable<NativeWindow> windows, ArmaOptions options)
    {
        IEnumerable<NativeWindow> lacking = windows.Where(one => !one._filters.ContainsKey(options));
        foreach (IGrouping<int, NativeWindow> alike in lacking.GroupBy(one => one.Values.Length))
        {
            Matrix values = Matrix.FromColumns([.. alike.Select(one => one.Values)], alike.Key);
            foreach ((NativeWindow one, ArmaFit fit) in alike.Zip(ArmaFilter.FitColumns(values, options)))
                one._filters[options] = fit;
        }
    }

    /// <summary>Undoes a transform: writes the linearised levels that give the values from some row on.</summary>
    public static void Integrate(double[] linear, double[] values, Transform transform, int from)
    {
        for (int t = from; t < values.Length; t++)
        {
            int row = t + transform.Reach;
            linear[row] = transform switch
            {
                { TakesGrowth: true } => linear[row - 1] * (1 + transform.Base(linear, row - 1) + values[t]),
                { Differences: 0 } => values[t],
                { Differences: 1 } => linear[row - 1] + values[t],
                _ => (2 * linear[row - 1]) - linear[row - 2] + values[t],
            };
        }
    }

    /// <summary>Only after <see cref="FitFilters"/>.</summary>
    public ArmaFit Filter(ArmaOptions options) => _filters[options];

    private double[] MatchingLevels()
    {
        double[] linear = (double[])window.Linear.Clone();
        int observed = Array.FindLastIndex(linear, double.IsFinite) + 1 - transform.Reach;
        Integrate(linear, Values, transform, adjusted.IsChanged ? 0 : observed);
        return transform.TakesLogs ? Array.ConvertAll(linear, PortableMath.Exp) : linear;
    }
}
