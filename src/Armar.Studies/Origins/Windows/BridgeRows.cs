using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Windows;

/// <summary>
/// Where each row of a target's window falls among a predictor's own rows. Both arrays begin <see cref="Lead"/>
/// periods before the window, which its first rows are differenced against.
/// </summary>
/// <param name="Edges">The predictor's latest row that is known.</param>
/// <param name="PeriodStarts">Its first row within the target's period.</param>
internal sealed record BridgeRows(int[] Edges, int[] PeriodStarts)
{
    public const int Lead = 3;

    public int Count => Edges.Length - Lead;

    /// <summary>The first of the predictor's rows that is read.</summary>
    public int First => Math.Min(Edges[0] + 1, Edges[Lead]);

    /// <param name="own">The predictor's dates.</param>
    /// <param name="target">The target's.</param>
    /// <param name="periods">The target's rows that the window's rows describe.</param>
    /// <param name="edge">The predictor's latest row that is known, for one of those.</param>
    public static BridgeRows Of(Timeline own, Timeline target, (int First, int Last) periods, Func<int, int> edge)
    {
        int[] rows = [.. Enumerable.Range(periods.First - Lead, periods.Last - periods.First + 1 + Lead)];
        return new BridgeRows(
            Array.ConvertAll(rows, row => edge(row)),
            Array.ConvertAll(rows, row => own.LastEndedBy(target.End(row - 1)) + 1)
        );
    }
}
