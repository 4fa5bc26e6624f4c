using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Windows;

/// <summary>
/// Takes a series from its own dates to columns on a target's. One that is no finer than the target enters by its
/// latest published value. A column is NaN in the rows that would reach back before the series' window.
/// </summary>
/// <param name="Name">The series'.</param>
/// <param name="Subperiods">How many of its periods usually make one of the target's; at least one.</param>
/// <param name="Rule">How they do.</param>
internal sealed record Bridge(string Name, int Subperiods, Aggregation Rule)
{
    public bool IsFiner => Subperiods > 1;

    public bool IsMonthly { get; init; }

    /// <summary>Under U-MIDAS they count back from the latest value, which is <c>_sub0</c>.</summary>
    public string[] Columns =>
        IsFiner && Rule == Aggregation.Umidas
            ? [.. Enumerable.Range(0, Subperiods).Select(k => $"{Name}_sub{k}")]
            : [Name];

    private bool TakesLevels => IsFiner && Rule is Aggregation.Average or Aggregation.Sum or Aggregation.Last;

    /// <summary>A bridge for each of a panel's series.</summary>
    /// <exception cref="InputException">A rule makes too many columns.</exception>
    public static Bridge[] ForEach(SettingTable table, Panel panel, BySeries<Aggregation> rules)
    {
        const int MostColumns = 366;
        Bridge[] bridges = [.. panel.Series.Select(Of)];
        return Array.Find(bridges, one => one is { Rule: Aggregation.Umidas, Subperiods: > MostColumns }) is { } wide
            ? throw table.Error(
                DesignKeys.Aggregate,
                $"umidas would make {wide.Subperiods} columns of {wide.Name}, and the limit is {MostColumns}. "
                    + $"Give it another rule, as in umidas,{wide.Name}=average."
            )
            : bridges;

        Bridge Of(Series series, int j)
        {
            int subperiods = (int)Math.Round(series.Timeline.RowsPerYear / panel.Timeline.RowsPerYear);
            return series.IsApart
                ? new Bridge(series.Name, Math.Max(1, subperiods), rules[j].GetValueOrDefault())
                {
                    IsMonthly = series.Timeline is { Frequency: Frequency.Monthly, Step: 1 },
                }
                : new Bridge(series.Name, 1, Aggregation.Last);
        }
    }

    public double[][] Values(NativeWindow window, BridgeRows rows) =>
        TakesLevels ? [OfLevels(window.Levels, window, window.Transform, rows)] : Weighted(window.Values, window, rows);

    /// <summary>The same, but that second differences are first differences.</summary>
    public double[][] Rates(NativeWindow window, BridgeRows rows) =>
        TakesLevels
            ? [OfLevels(window.Levels, window, window.Transform.OfRate, rows)]
            : Weighted(window.Rates, window, rows);

    /// <summary>The residuals of the series' own filter, each with the weight that its value has.</summary>
    public double[][] Residuals(double[] residuals, NativeWindow window, BridgeRows rows)
    {
        if (!TakesLevels)
            return Weighted(residuals, window, rows);

        int reach = window.Transform.Reach;
        var differences = new Transform(reach + 1);
        double[] cumulated = new double[reach + residuals.Length];
        NativeWindow.Integrate(cumulated, residuals, differences, 0);
        return [OfLevels(cumulated, window, differences, rows)];
    }

    private double[][] Weighted(double[] values, NativeWindow window, BridgeRows rows)
    {
        double[][] columns = Array.ConvertAll(Columns, _ => new double[rows.Count]);
        for (int t = 0; t < rows.Count; t++)
        {
            int edge = rows.Edges[BridgeRows.Lead + t] - window.First;
            int start = rows.PeriodStarts[BridgeRows.Lead + t] - window.First;
            if (IsFiner && Rule == Aggregation.Growth)
            {
                columns[0][t] = Triangle(values, Math.Min(start, edge), edge);
                continue;
            }

            for (int back = 0; back < columns.Length; back++)
                columns[back][t] = edge >= back ? values[edge - back] : double.NaN;
        }

        return columns;
    }

    /// <summary>
    /// Mariano and Murasawa's weights, which peak at the period's first value and make the growth of its mean of the
    /// growth rates within it. They stop at the edge; while that is before the period, they peak there.
    /// </summary>
    private double Triangle(double[] values, int peak, int edge)
    {
        if (peak < Subperiods - 1)
            return double.NaN;
        double sum = 0;
        for (int row = peak - Subperiods + 1; row <= Math.Min(edge, peak + Subperiods - 1); row++)
            sum += (Subperiods - Math.Abs(row - peak)) * values[row];
        return sum / Subperiods;
    }

    /// <summary>A period is the stretch from one row's edge to the next, so a ragged end moves it back whole.</summary>
    private double[] OfLevels(double[] levels, NativeWindow window, Transform transform, BridgeRows rows)
    {
        int offset = window.First - window.Transform.Reach;
        double[] linear = new double[rows.Edges.Length];
        for (int k = 1; k < linear.Length; k++)
        {
            int end = rows.Edges[k] + 1 - offset;
            int start = Rule == Aggregation.Last ? end - 1 : Math.Min(rows.Edges[k - 1] + 1 - offset, end - 1);
            if (start < 0)
            {
                linear[k] = double.NaN;
                continue;
            }

            double mean = Kernels.Centre(levels.AsSpan(start..end).ToArray());
            linear[k] = transform.Linearize(Rule == Aggregation.Sum ? mean * (end - start) : mean);
        }

        return [.. Enumerable.Range(BridgeRows.Lead, rows.Count).Select(row => transform.Apply(linear, row))];
    }
}
