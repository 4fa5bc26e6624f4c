using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Designs;

/// <summary>Assumptions about the future, under which the targets are forecast once more.</summary>
/// <param name="Name">As in the tables.</param>
/// <param name="Assumptions">By series, and then by row.</param>
/// <param name="Description">What is assumed, in words.</param>
internal sealed record ForecastScenario(string Name, Assumption[] Assumptions, string Description)
{
    public const string Baseline = "baseline";
    public const string Assumed = "assumed";
}

/// <summary>Checks a forecast's scenarios against its data.</summary>
/// <param name="table">The study's settings.</param>
/// <param name="panel">Its data.</param>
/// <param name="origin">The row that the future is forecast from.</param>
/// <param name="horizon">The longest horizon.</param>
/// <param name="lastPublished">Gives the last row that a series has, wholly or in part, in today's data.</param>
internal sealed class ScenarioReader(
    SettingTable table,
    Panel panel,
    int origin,
    int horizon,
    Func<int, int> lastPublished
)
{
    public const int MostStepsAhead = 400;
    private const int MostScenarios = 20;

    private Dictionary<string, int> FutureRows =>
        field ??= Enumerable
            .Range(origin + 1, MostStepsAhead)
            .DistinctBy(panel.Timeline.Label)
            .ToDictionary(panel.Timeline.Label);

    /// <summary>That of <c>--assume</c> comes first.</summary>
    /// <exception cref="InputException">A series, a date or a value cannot be used.</exception>
    public ForecastScenario[] Read(SeriesChoices choices)
    {
        SettingTable stored = table.Section(ScenarioKeys.Stored);
        if (stored.Keys.Count > MostScenarios)
            throw table.Error(ScenarioKeys.Stored, $"there may be at most {MostScenarios}.");
        IEnumerable<ForecastScenario> named = stored.Keys.Select(name => FromTable(name, stored.Section(name)));
        return table.Has(ScenarioKeys.Assume) ? [FromKey(choices.Assumed()), .. named] : [.. named];
    }

    private ForecastScenario FromKey(SortedDictionary<int, string> typed)
    {
        Assumption[] each = [.. typed.Select(pair => Parse(pair.Key, pair.Value))];
        IEnumerable<Assumption> atEveryHorizon =
            from one in each
            from row in Enumerable.Range(one.Row, origin + horizon - one.Row + 1)
            select one with
            {
                Row = row,
            };
        return new ForecastScenario(
            ForecastScenario.Assumed,
            [.. atEveryHorizon],
            string.Join(
                " and ",
                each.Select(one =>
                    Describe(one) + (one.Row > origin + 1 ? $" from {panel.Timeline.Label(one.Row)}" : "")
                )
            )
        );
    }

    /// <summary>A minus sign makes a departure, unless the series has been negative. Then +-1 is one.</summary>
    private Assumption Parse(int series, string text)
    {
        bool isSigned = text.StartsWith('+') || text.StartsWith('-');
        bool isPercent = text.EndsWith('%');
        bool isDeparture = text.StartsWith('+') || (isSigned && panel.Series[series].Levels.All(level => !(level < 0)));
        string digits = text.TrimEnd('%').TrimStart('+');
        double value = table.ParseNumber(
            ScenarioKeys.Assume,
            digits,
            _ => true,
            "a level such as 4.5, nor a departure such as +30%"
        );
        if (isPercent && !isSigned)
        {
            throw table.Error(
                ScenarioKeys.Assume,
                $"'{text}' could be a level or a departure. Write {digits} for the level, or +{text} for the departure."
            );
        }
        AssumptionKind kind =
            isPercent ? AssumptionKind.Percent
            : isDeparture ? AssumptionKind.Difference
            : AssumptionKind.Level;
        int first = Math.Max(origin, lastPublished(series)) + 1;
        return first <= origin + horizon
            ? new Assumption(series, first, value, kind)
            : throw table.Error(
                ScenarioKeys.Assume,
                $"{panel.Names[series]} has values in {panel.Timeline.Label(first - 1)} already, so nothing is left to "
                    + "assume. Ask for longer --horizons."
            );
    }

    private string Describe(Assumption one)
    {
        string name = panel.Names[one.Series];
        string size = Math.Abs(one.Value).ToString(CultureInfo.InvariantCulture);
        string side = one.Value < 0 ? "below" : "above";
        return one.Kind switch
        {
            AssumptionKind.Level => $"{name} held at {one.Value.ToString(CultureInfo.InvariantCulture)}",
            AssumptionKind.Difference => $"{name} {size} {side} its baseline",
            _ => $"{name} {size}% {side} its baseline",
        };
    }

    private ForecastScenario FromTable(string name, SettingTable bySeries)
    {
        if (name is ForecastScenario.Baseline || (name is ForecastScenario.Assumed && table.Has(ScenarioKeys.Assume)))
            throw table.Error(ScenarioKeys.Stored, $"'{name}' is taken. Give the scenario, or its file, another name.");
        Assumption[] assumptions =
        [
            .. from series in bySeries.Keys
            let index = panel.IndexOf(series, bySeries.Place(series))
            let byDate = bySeries.Section(series)
            from date in byDate.Keys
            let level = byDate.ParseNumber(date, byDate.Scalar(date), _ => true, "a number")
            let row = RowOf(byDate, date)
            orderby index, row
            select new Assumption(index, row, level, AssumptionKind.Level),
        ];
        if (assumptions.Where(one => one.Row <= lastPublished(one.Series)).ToArray() is [var early, ..])
        {
            throw new InputException(
                $"The scenario {name} has {panel.Names[early.Series]} in {panel.Timeline.Label(early.Row)}, for which the "
                    + "data has values already. Leave that cell blank."
            );
        }
        if (assumptions.Length == 0)
        {
            throw new InputException(
                $"The scenario {name} has no level for a date after {panel.Timeline.Label(origin)}, where the forecast starts."
            );
        }
        string[] names = [.. assumptions.Select(one => panel.Names[one.Series]).Distinct()];
        string last = panel.Timeline.Label(assumptions.Max(one => one.Row));
        return new ForecastScenario(name, assumptions, $"{Figures.Some(names)} as given, up to {last}");
    }

    private int RowOf(SettingTable byDate, string date) =>
        FutureRows.TryGetValue(date, out int row)
            ? row
            : throw byDate.Error(
                date,
                $"a scenario's dates lie from {panel.Timeline.Label(origin + 1)} to "
                    + $"{panel.Timeline.Label(origin + MostStepsAhead)}, and are written so."
            );
}
