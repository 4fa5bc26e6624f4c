using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>The tables of how the intervals did.</summary>
internal static class IntervalTables
{
    private const int MostAcross = 4;

    /// <summary>Coverage by method and horizon, for each level.</summary>
    public static IEnumerable<Exhibit> Exhibits(EvaluationResults results) =>
        from level in results.Coverage.Select(row => row.Level).Distinct()
        let covered = results.ByHeading.Where(alike => Rows(alike, level).Any())
        from groups in covered.Chunk(MostAcross)
        select Coverage(results, level, groups);

    public static Section Section(EvaluationResults results) =>
        new(
            "Intervals",
            [
                .. Exhibits(results).Select(exhibit => exhibit with { Name = "intervals" }),
                .. results.Charted.Where(one => one.Coverage.Length > 0).Select(one => Scores(one, results.Rules)),
            ]
        );

    private static IEnumerable<CoverageRow> Rows(IEnumerable<ForecastEvaluation> evaluations, double level) =>
        evaluations.SelectMany(evaluation => evaluation.Coverage).Where(row => row.Level == level);

    private static Exhibit Coverage(
        EvaluationResults results,
        double level,
        IGrouping<string, ForecastEvaluation>[] groups
    )
    {
        bool isOneTarget = results.Targets.Length == 1;
        ILookup<string, CoverageRow>[] columns = Array.ConvertAll(groups, alike =>
            Rows(alike, level).ToLookup(row => row.Method)
        );
        IEnumerable<Entry[]> rows =
            from method in MethodRanking.Shown(results.Evaluations)
            where columns.Any(column => column.Contains(method))
            select (Entry[])[method, .. columns.Select(column => Share([.. column[method]], isOneTarget))];
        string scope = isOneTarget ? "and their mean width" : "over all targets";
        return new Exhibit(
            $"Share of outcomes inside the {level}% intervals, {scope}",
            ["method", .. groups.Select(alike => alike.Key)],
            [.. rows],
            Note: "An interval from past errors needs enough of them, so the first origins may have none."
                + MethodRanking.Omission(results.Evaluations)
        );
    }

    private static string Share(CoverageRow[] rows, bool withWidth)
    {
        if (rows.Length == 0)
            return Figures.Absent;
        string share = Figures.Percent(rows.Sum(row => row.Coverage * row.Intervals) / rows.Sum(row => row.Intervals));
        return withWidth ? $"{share} | {Figures.Significant(rows[0].MeanWidth), 6}" : share;
    }

    private static Exhibit Scores(ForecastEvaluation evaluation, EvaluationRules rules)
    {
        string[] shown = MethodRanking.Shown([evaluation]);
        return Exhibit.Of(
            $"{Wording.Subject(evaluation, rules)}: the intervals' scores",
            evaluation.Coverage.Where(row => shown.Contains(row.Method)),
            ("method", row => row.Method),
            ("level", row => $"{row.Level}%"),
            ("intervals", row => $"{row.Intervals}"),
            ("coverage", row => new(Figures.Percent(row.Coverage), row.PValue)),
            ("interval score", row => Figures.Significant(row.Score)),
            ("CRPS", row => Figures.Significant(row.Crps)),
            ("pinball", row => Figures.Significant(row.Pinball))
        ) with
        {
            Name = Wording.File("interval scores", evaluation),
            Note =
                $"Lower scores are better. Stars mark coverage that differs from the level: {Figures.StarsKey}. "
                + "An interval that a method gave itself has no CRPS or pinball loss, which need a distribution.",
        };
    }
}
