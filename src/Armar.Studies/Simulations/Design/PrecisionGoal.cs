using Armar.Studies.Core;

namespace Armar.Studies.Simulations.Design;

/// <summary>The largest Monte Carlo standard error that a metric may be left with.</summary>
/// <param name="Metric">As in summary.csv; null for the study's leading metric.</param>
/// <param name="Error">In the metric's own units.</param>
internal sealed record PrecisionGoal(string? Metric, double Error)
{
    public static PrecisionGoal[] Read(SettingTable table)
    {
        string[] items = table.Read(SimulationKeys.Precision) ?? [];
        PrecisionGoal[] goals = Array.ConvertAll(items, item => Parse(table, item));
        if (goals.GroupBy(goal => goal.Metric).FirstOrDefault(alike => alike.Count() > 1) is { } repeated)
        {
            throw table.Error(
                SimulationKeys.Precision,
                $"there are two values for {repeated.Key ?? "the leading metric"}. Give one for each metric."
            );
        }

        return goals;
    }

    private static PrecisionGoal Parse(SettingTable table, string item)
    {
        int sign = item.LastIndexOf('=');
        double error = table.ParseNumber(
            SimulationKeys.Precision,
            item[(sign + 1)..].Trim(),
            NumberRange.Positive.Contains,
            "a positive number. Write a standard error, as in 0.01, or a metric with one, as in rmse=0.01"
        );
        return new PrecisionGoal(sign < 0 ? null : item[..sign].Trim(), error);
    }
}
