using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;

namespace Armar.Studies.Backtests;

/// <summary>
/// What each key of a grid does to the error, and what each <c>best:</c> picked. Its size is bounded.
/// </summary>
internal sealed class TuningSection(ForecastDesign design, EvaluationResults results)
{
    private const int MostValues = 12;
    private const int MostPicks = 10;
    private const int MostHorizons = 4;

    public Section Build()
    {
        IEnumerable<Block> effects = design
            .Methods.Where(method => method.GridPoint is not null)
            .GroupBy(method => method.GridPoint!.Grid)
            .Select(grid => Effects(grid.Key, [.. grid]));
        IEnumerable<Block> picks =
            from evaluation in results.Charted
            from combination in evaluation.ForecastSet.Picks
            where combination.Value.Any(pick => pick >= 0)
            select Picks(evaluation, combination.Key, combination.Value);
        return new Section("Tuning", [.. effects, .. picks]);
    }

    /// <summary>A long list of values keeps its ends, and some evenly spaced between them.</summary>
    private static IEnumerable<T> Thinned<T>(T[] values) =>
        values.Length <= MostValues
            ? values
            : Enumerable.Range(0, MostValues).Select(k => values[k * (values.Length - 1) / (MostValues - 1)]);

    private static double? MeanRatio(IEnumerable<Method> members, IEnumerable<ForecastEvaluation> evaluations) =>
        RelativeAccuracy.GeometricMean(
            members.Select(member => new RelativeAccuracy(member.Name, evaluations).MeanRatio).OfType<double>()
        );

    private Exhibit Effects(string grid, Method[] members)
    {
        (string Heading, IEnumerable<ForecastEvaluation> Evaluations)[] columns =
            results.ByHeading.Length <= MostHorizons
                ? [.. results.ByHeading.Select(alike => (alike.Key, alike.AsEnumerable()))]
                : [("all horizons", results.Evaluations)];
        List<Entry[]> rows = [];
        bool isThinned = false;
        foreach ((int position, (string key, _)) in members[0].GridPoint!.Values.Index())
        {
            IGrouping<string, Method>[] all = [.. members.GroupBy(member => member.GridPoint!.Values[position].Value)];
            isThinned |= all.Length > MostValues;
            rows.AddRange(Rows(key, [.. Thinned(all)], [.. columns.Select(column => column.Evaluations)]));
        }

        return new Exhibit(
            $"{grid}: each key's effect on the {results.RelativeScore}",
            ["key", "value", .. columns.Select(column => column.Heading)],
            rows
        )
        {
            Name = $"grid {grid}",
            Labels = 2,
            Note =
                $"Geometric means over those of the {members.Length} members that have each value. The best value is "
                + "in bold, but it is known only with hindsight: best: shows what tuning would have gained at the time."
                + (isThinned ? $" At most {MostValues} values of a key are shown; accuracy.csv has them all." : ""),
        };
    }

    private static IEnumerable<Entry[]> Rows(
        string key,
        IGrouping<string, Method>[] values,
        IEnumerable<ForecastEvaluation>[] columns
    )
    {
        double?[][] means = Array.ConvertAll(columns, column =>
            Array.ConvertAll(values, one => MeanRatio(one, column))
        );
        foreach ((int row, IGrouping<string, Method> value) in values.Index())
        {
            IEnumerable<Entry> cells = means.Select(column => new Entry(
                Figures.Fixed(column[row], 3),
                IsBest: column[row] is { } mean && mean == column.Min() && mean < column.Max()
            ));
            yield return [row == 0 ? key : "", value.Key, .. cells];
        }
    }

    private HeatMap Picks(ForecastEvaluation evaluation, int combination, int[] picks)
    {
        ForecastSet set = evaluation.ForecastSet;

        // Between the origins of a stepped backtest, the latest pick stands.
        int[] standing = [.. picks.Select((_, place) => picks[place - (place % set.Step)])];
        int[] known = standing[..(Array.FindLastIndex(picks, pick => pick >= 0) + 1)];
        KeyValuePair<int, int>[] counts =
        [
            .. picks.Where(pick => pick >= 0).CountBy(pick => pick).OrderByDescending(count => count.Value),
        ];
        double total = counts.Sum(count => count.Value);

        (string, double[]) Row(string label, KeyValuePair<int, int>[] members)
        {
            string share = Figures.Percent(members.Sum(member => member.Value) / total);
            return (
                $"{label} ({share})",
                Array.ConvertAll(known, pick => members.Any(member => member.Key == pick) ? 1.0 : 0.0)
            );
        }

        Method[] picked = [.. counts.Select(count => design.Methods[count.Key])];
        bool isOneGrid = picked.All(method => method.GridPoint is { } point && point.Grid == picked[0].GridPoint?.Grid);
        string Label(Method method) =>
            isOneGrid ? string.Join(", ", method.GridPoint!.Values.Select(pair => pair.Value)) : method.Name;

        List<(string, double[])> rows =
        [
            .. counts.Take(MostPicks).Select((count, k) => Row(Label(picked[k]), [count])),
        ];
        if (counts.Length > MostPicks)
            rows.Add(Row(Figures.Count(counts.Length - MostPicks, "other"), counts[MostPicks..]));

        string name = set.Methods[combination];
        string keys = isOneGrid ? $" by {Wording.List([.. picked[0].GridPoint!.Values.Select(pair => pair.Key)])}" : "";
        return new HeatMap(
            $"{Wording.File("picks", evaluation)} {name}",
            $"{Wording.Subject(evaluation, results.Rules)}: what {name} picked",
            rows,
            design.FirstOrigin,
            Most: 1
        )
        {
            Dates = design.Timeline,
            XLabel = "origin",
            HasKey = false,
            Note =
                $"The members{keys}, with their shares of the origins. Each pick rests only on the outcomes known "
                + "by then, and picks.csv lists them.",
        };
    }
}
