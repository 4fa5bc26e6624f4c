using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation;

/// <summary>The evaluations for the terminal: a ranking first, and for a few targets the paper's Table 3.</summary>
internal static class EvaluationExhibits
{
    public const string Proposal = "armar-lasso";

    private const int MostTargetsInFull = 3;
    private const int MostAcross = 3;

    /// <summary><paramref name="more"/> adds to the tables of one target at a few horizons.</summary>
    public static IEnumerable<Exhibit> For(
        EvaluationResults results,
        Func<ForecastEvaluation[], IEnumerable<Exhibit>> more
    )
    {
        IEnumerable<Exhibit> details =
            from target in results.Evaluations.GroupBy(evaluation => evaluation.ForecastSet.Target)
            from across in Across(target, MostAcross)
            from exhibit in (Exhibit[])
                [Ranking(across, results), Pairs(across, results), Periods(across, results), .. more(across)]
            where exhibit.Rows.Count > 0
            select exhibit;
        bool needsOverview = results.Targets.Length > 1 || results.Evaluations.Length > MostAcross;
        return
        [
            .. needsOverview ? Overview(results) : [],
            .. results.Targets.Length > MostTargetsInFull ? [] : details,
        ];
    }

    /// <summary>A target's evaluations, in groups that can share a table as they have the same methods.</summary>
    public static IEnumerable<ForecastEvaluation[]> Across(IEnumerable<ForecastEvaluation> evaluations, int most) =>
        evaluations.GroupBy(evaluation => string.Join('\n', evaluation.Methods)).SelectMany(alike => alike.Chunk(most));

    /// <summary>The methods that the paper's proposal is held against, if it was tested against every other.</summary>
    public static int[] ProposalsRivals(ForecastEvaluation[] evaluations, EvaluationRules rules)
    {
        ForecastSet set = evaluations[0].ForecastSet;
        bool isPaired = set.Methods.Contains(Proposal) && set.Methods.Length <= rules.Tests.MostPaired;
        IEnumerable<int> rivals = MethodRanking
            .Shown(evaluations)
            .Where(name => name != Proposal)
            .Select(name => Array.IndexOf(set.Methods, name));
        return isPaired && set.BenchmarkName != Proposal ? [.. rivals.OrderBy(rival => rival == set.Benchmark)] : [];
    }

    /// <summary>The evaluation on the same forecast set in a sub-period, if any of it lies there.</summary>
    public static ForecastEvaluation? In(ForecastEvaluation[] period, ForecastEvaluation whole) =>
        Array.Find(period, part =>
            part.ForecastSet.Target == whole.ForecastSet.Target && Heading(part) == Heading(whole)
        );

    private static string Heading(ForecastEvaluation evaluation) => evaluation.ForecastSet.Heading;

    private static string Starred(double? ratio, string stars) => $"{Figures.Fixed(ratio, 2)}{stars, -3}";

    private static Exhibit Ranking(ForecastEvaluation[] evaluations, EvaluationResults results)
    {
        EvaluationRules rules = results.Rules;
        IEnumerable<string> counts = evaluations.Select(evaluation =>
            $"{evaluation.Accuracy.Max(row => row.Forecasts)} at {Heading(evaluation)}"
        );
        string marks =
            evaluations[0].Methods.Length == 1
                ? ""
                : $"+ is in the {rules.Confidence}% model confidence set. Stars are for beating {results.Benchmark}, "
                    + $"by Diebold-Mariano: {Figures.StarsKey}. ";
        return new Exhibit(
            $"{evaluations[0].ForecastSet.Target}: {rules.Score}, and its ratio to that of {results.Benchmark}",
            ["method", .. evaluations.SelectMany(evaluation => new[] { $"{Heading(evaluation)} ", "ratio   " })],
            [
                .. MethodRanking
                    .WithNaive(evaluations)
                    .Select(string[] (row) => [row.Name, .. evaluations.SelectMany(one => Scores(one, row))]),
            ],
            Note: $"{marks}Forecasts: {string.Join(", ", counts)}.{MethodRanking.Omission(evaluations)}"
        );
    }

    private static string[] Scores(ForecastEvaluation evaluation, RankedMethod row)
    {
        if (row.Naive is { } name)
        {
            NaiveScore? naive = evaluation.NaiveNamed(name);
            return [$"{Figures.Significant(naive?.Score)} ", Starred(naive?.Relative, "")];
        }

        int method = Array.IndexOf(evaluation.Methods, row.Name);
        return
        [
            Figures.Significant(evaluation.Score(method)) + (evaluation.IsInSet(method) ? "+" : " "),
            Starred(evaluation.Relative[method], Figures.Stars(evaluation.Beats(method))),
        ];
    }

    private static Exhibit Pairs(ForecastEvaluation[] evaluations, EvaluationResults results)
    {
        string[] methods = evaluations[0].Methods;
        int proposal = Array.IndexOf(methods, Proposal);
        ForecastEvaluation[] counted = Array.FindAll(evaluations, evaluation =>
            evaluation.Accuracy.Any(row => row.MeanSelected is not null)
        );
        string andSelected = counted.Length > 0 ? ", and mean predictors selected" : "";
        return new Exhibit(
            $"{evaluations[0].ForecastSet.Target}: {results.Rules.Score} of method 1 over method 2{andSelected}",
            [
                "method 1",
                "method 2",
                .. evaluations.Select(evaluation => $"ratio {Heading(evaluation)}"),
                .. counted.Select(evaluation => $"selected {Heading(evaluation)}"),
            ],
            [.. ProposalsRivals(evaluations, results.Rules).Select(Row)],
            Labels: 2,
            Note: "Diebold-Mariano test that method 1 is the more accurate, starred as in the paper: "
                + $"{Figures.PapersStarsKey}."
        );

        string[] Row(int rival) =>
            [
                Proposal,
                methods[rival],
                .. evaluations.Select(one =>
                    Starred(one.Ratio(proposal, rival), Figures.PapersStars(one.Beats(proposal, rival)))
                ),
                .. counted.Select(one => $"{Selected(one, proposal)} | {Selected(one, rival), 4}"),
            ];

        static string Selected(ForecastEvaluation one, int method) =>
            Figures.Fixed(one.Accuracy[method].MeanSelected, 1);
    }

    private static Exhibit Periods(ForecastEvaluation[] evaluations, EvaluationResults results)
    {
        ForecastSet set = evaluations[0].ForecastSet;
        IEnumerable<string[]> rows =
            from period in results.Rules.Periods.Zip(results.ByPeriod)
            from name in MethodRanking.Shown(evaluations)
            where set.Benchmark >= 0 && name != set.BenchmarkName
            let method = Array.IndexOf(set.Methods, name)
            let parts = evaluations.Select(whole => In(period.Second, whole))
            let cells = parts.Select(part => Starred(part?.Relative[method], Figures.Stars(part?.Beats(method))))
            select (string[])[period.First.Label, name, .. cells];
        return new Exhibit(
            $"{set.Target}: {results.Rules.Score} relative to {results.Benchmark}, by period",
            ["period", "method", .. evaluations.Select(evaluation => $"{Heading(evaluation)}   ")],
            [.. rows],
            Labels: 2
        );
    }

    private static IEnumerable<Exhibit> Overview(EvaluationResults results)
    {
        RankedMethod[] rows = MethodRanking.WithNaive(results.Evaluations);
        string relative = $"{results.Rules.Score} relative to {results.Benchmark}";
        bool isOneTarget = results.Targets.Length == 1;
        string note = isOneTarget
            ? "The column 'all' is the geometric mean of the others."
            : $"In brackets, the share of cases in which the method beats {results.Benchmark}. accuracy.csv has each.";
        return results.ByHeading.Chunk(4 * MostAcross).Select(Table);

        Exhibit Table(IGrouping<string, ForecastEvaluation>[] groups)
        {
            List<(string Heading, ForecastEvaluation[] Cases)> columns =
            [
                .. groups.Select(group => (group.Key, group.ToArray())),
            ];
            if (results.ByHeading.Length > 1)
                columns.Insert(0, ("all", results.Evaluations));
            string title = isOneTarget
                ? $"{results.Targets[0]}: {relative}"
                : $"{results.Targets.Length} targets: geometric mean of {relative}";
            string[] headings = ["method", .. columns.Select(column => column.Heading)];
            return new Exhibit(
                title,
                headings,
                [.. rows.Select(Row)],
                Note: note + MethodRanking.Omission(results.Evaluations)
            );

            string[] Row(RankedMethod row) =>
                [
                    row.Name,
                    .. columns.Select((column, k) => Average(row, column.Cases, withWins: k == 0 && !isOneTarget)),
                ];
        }
    }

    private static string Average(RankedMethod row, ForecastEvaluation[] evaluations, bool withWins)
    {
        double[] ratios = [.. evaluations.Select(Ratio).OfType<double>()];
        if (ratios.Length == 0)
            return Figures.Absent;
        string wins = $"({Figures.Percent(ratios.Average(ratio => ratio < 1 ? 1 : 0))})";
        return Figures.Fixed(RelativeAccuracy.GeometricMean(ratios), 2) + (withWins ? $" {wins, 6}" : "");

        double? Ratio(ForecastEvaluation evaluation) =>
            row.Naive is { } name ? evaluation.NaiveNamed(name)?.Relative
            : Array.IndexOf(evaluation.Methods, row.Name) is >= 0 and int method ? evaluation.Relative[method]
            : null;
    }
}
