using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Methods.Kinds;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>The evaluations for the terminal: a ranking first, then details for a few targets, then coverage.</summary>
internal static class EvaluationExhibits
{
    public const string Proposal = "armar-lasso";

    private const int MostTargetsInFull = 3;
    private const int MostAcross = 3;

    /// <summary><paramref name="more"/> adds to the tables of one target at a few horizons.</summary>
    public static IEnumerable<Exhibit> For(
        EvaluationResults results,
        Func<ForecastEvaluation[], IEnumerable<Exhibit>>? more = null
    )
    {
        IEnumerable<Exhibit> details =
            from target in results.Evaluations.GroupBy(evaluation => evaluation.Target)
            from across in Across(target, MostAcross)
            from exhibit in (Exhibit[])
                [
                    Ranking(across, results),
                    InOwnUnits(across, results.Rules),
                    Pairs(across, results.Rules),
                    Periods(across, results),
                    .. more?.Invoke(across) ?? [],
                ]
            where exhibit.Rows.Count > 0
            select exhibit;
        bool needsOverview = results.Targets.Length > 1 || results.Evaluations.Length > MostAcross;
        return
        [
            .. needsOverview ? Overview(results) : [],
            .. results.Targets.Length > MostTargetsInFull ? [] : details,
            .. IntervalTables.Exhibits(results),
        ];
    }

    /// <summary>Against the mean, the out-of-sample R² is the figure that papers give.</summary>
    public static bool ShowsR2(ForecastEvaluation[] evaluations, EvaluationRules rules) =>
        rules.Loss == Loss.Squared
        && evaluations[0].Methods.ElementAtOrDefault(evaluations[0].Benchmark) == NaiveBenchmarks.WindowMean;

    /// <summary>A target's evaluations, in groups that can share a table as they have the same methods.</summary>
    public static IEnumerable<ForecastEvaluation[]> Across(IEnumerable<ForecastEvaluation> evaluations, int most) =>
        evaluations.GroupBy(evaluation => string.Join('\n', evaluation.Methods)).SelectMany(alike => alike.Chunk(most));

    /// <summary>The paper's Table 3. It has rows only if the paper's method was tested against every other.</summary>
    public static Exhibit Pairs(ForecastEvaluation[] evaluations, EvaluationRules rules)
    {
        ForecastSet set = evaluations[0].ForecastSet;
        int proposal = Array.IndexOf(set.Methods, Proposal);
        bool isPaired = proposal >= 0 && proposal != set.Benchmark && set.Methods.Length <= rules.Tests.MostPaired;
        IEnumerable<Entry[]> rows =
            from name in MethodRanking.Shown(evaluations)
            where isPaired && name != Proposal
            orderby name == set.BenchmarkName
            select Row(Array.IndexOf(set.Methods, name));
        string andSelected = Counted(evaluations).Any() ? ", and mean predictors selected" : "";
        return new Exhibit(
            $"{set.Target}: {rules.Score} of method 1 over method 2{andSelected}",
            [
                "method 1",
                "method 2",
                .. evaluations.Select(one => $"ratio {Heading(one)}"),
                .. Counted(evaluations).Select(one => $"selected {Heading(one)}"),
            ],
            [.. rows],
            Labels: 2,
            Note: $"One-sided Diebold-Mariano test{Wording.SizeCorrection(evaluations)} that method 1 is the more "
                + $"accurate, starred as in the paper: {Figures.PapersStarsKey}. tests.csv has every pair."
        )
        {
            Name = $"pairs {set.Target}",
        };

        Entry[] Row(int rival) =>
            [
                Proposal,
                set.Methods[rival],
                .. evaluations.Select(one =>
                    Starred(one.Ratio(proposal, rival), one.Beats(proposal, rival)) with
                    {
                        HasPapersStars = true,
                    }
                ),
                .. Counted(evaluations).Select(one => $"{Selected(one, proposal)} | {Selected(one, rival), 4}"),
            ];
    }

    /// <summary>The scores in the target's level. It has rows only if they differ from those of its changes.</summary>
    public static Exhibit InOwnUnits(ForecastEvaluation[] evaluations, EvaluationRules rules)
    {
        string target = evaluations[0].Target;
        bool differ = evaluations.Any(evaluation => evaluation.LevelScale > 1);
        return new Exhibit(
            $"{target}: {rules.Score} in its own units",
            ["method", .. evaluations.Select(Heading)],
            differ ? [.. MethodRanking.WithNaive(evaluations).Select(Row)] : [],
            Note: $"The error in the level of {target} at the date forecast, which for a rate is in percentage points. "
                + "The other tables and the CSV files have it as an average change per period, which is this "
                + "over the horizon."
        )
        {
            Name = $"accuracy in own units {target}",
        };

        Entry[] Row(RankedMethod row) =>
            [row.Name, .. evaluations.Select(one => Figures.Significant(one.LevelScale * row.Score(one), 3))];
    }

    /// <summary>The evaluation on the same forecast set in a sub-period, if any of it lies there.</summary>
    public static ForecastEvaluation? In(ForecastEvaluation[] period, ForecastEvaluation whole) =>
        Array.Find(period, part => part.Target == whole.Target && Heading(part) == Heading(whole));

    private static string Heading(ForecastEvaluation evaluation) => evaluation.Heading;

    private static Entry Starred(double? ratio, double? pValue) => new(Figures.Fixed(ratio, 2), pValue);

    private static IEnumerable<ForecastEvaluation> Counted(ForecastEvaluation[] evaluations) =>
        evaluations.Where(one => one.Accuracy.Any(row => row.MeanSelected is not null));

    private static string Selected(ForecastEvaluation one, int method) =>
        Figures.Fixed(one.Accuracy[method].MeanSelected, 1);

    private static Exhibit Ranking(ForecastEvaluation[] evaluations, EvaluationResults results)
    {
        EvaluationRules rules = results.Rules;
        IEnumerable<string> counts = evaluations.Select(evaluation =>
            $"{evaluation.Scored.Max()} at {Heading(evaluation)}"
        );
        bool showsR2 = ShowsR2(evaluations, rules);
        string marks =
            evaluations[0].Methods.Length == 1
                ? ""
                : $"+ is in the {rules.Confidence}% model confidence set. Stars are for beating {results.Benchmark}, "
                    + $"by Diebold-Mariano{Wording.SizeCorrection(evaluations)}: {Figures.StarsKey}. ";
        return new Exhibit(
            $"{evaluations[0].Target}: {rules.Score}, and its ratio to that of {results.Benchmark}",
            [
                "method",
                .. evaluations.SelectMany(
                    IEnumerable<string> (evaluation) =>
                        [Heading(evaluation), "ratio", .. showsR2 ? ["R2 %"] : Array.Empty<string>()]
                ),
            ],
            [
                .. MethodRanking
                    .WithNaive(evaluations)
                    .Select(
                        Entry[] (row) =>
                            [row.Name, .. evaluations.SelectMany(one => Scores(one, row).Take(showsR2 ? 3 : 2))]
                    ),
            ],
            Note: $"{marks}Forecasts: {string.Join(", ", counts)}.{MethodRanking.Omission(evaluations)}"
        );
    }

    private static Entry[] Scores(ForecastEvaluation evaluation, RankedMethod row)
    {
        if (row.Naive is { } name)
        {
            NaiveScore? naive = evaluation.NaiveNamed(name);
            return
            [
                Figures.Significant(naive?.Score),
                Figures.Fixed(naive?.Relative, evaluation.Decimals),
                R2(naive?.Relative),
            ];
        }

        int method = Array.IndexOf(evaluation.Methods, row.Name);
        return
        [
            new(Figures.Significant(evaluation.Score(method)), IsInSet: evaluation.IsInSet(method)),
            new(Figures.Fixed(evaluation.Relative[method], evaluation.Decimals), evaluation.Beats(method)),
            R2(evaluation.Relative[method]),
        ];

        static Entry R2(double? ratio) => Figures.Fixed(100 * (1 - (ratio * ratio)), 2);
    }

    private static Exhibit Periods(ForecastEvaluation[] evaluations, EvaluationResults results)
    {
        ForecastSet set = evaluations[0].ForecastSet;
        IEnumerable<Entry[]> rows =
            from period in results.Rules.Periods.Zip(results.ByPeriod)
            from name in MethodRanking.Shown(evaluations)
            where set.Benchmark >= 0 && name != set.BenchmarkName
            let method = Array.IndexOf(set.Methods, name)
            let parts = evaluations.Select(whole => In(period.Second, whole))
            let cells = parts.Select(part => Starred(part?.Relative[method], part?.Beats(method)))
            select (Entry[])[period.First.Label, name, .. cells];
        return new Exhibit(
            $"{set.Target}: {results.RelativeScore}, by period",
            ["period", "method", .. evaluations.Select(Heading)],
            [.. rows],
            Labels: 2
        );
    }

    private static IEnumerable<Exhibit> Overview(EvaluationResults results)
    {
        RankedMethod[] rows = MethodRanking.WithNaive(results.Evaluations);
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
                ? $"{results.Targets[0]}: {results.RelativeScore}"
                : $"{results.Targets.Length} targets: geometric mean of {results.RelativeScore}";
            string[] headings = ["method", .. columns.Select(column => column.Heading)];
            return new Exhibit(
                title,
                headings,
                [.. rows.Select(Row)],
                Note: note + MethodRanking.Omission(results.Evaluations)
            );

            Entry[] Row(RankedMethod row) =>
                [
                    row.Name,
                    .. columns.Select((column, k) => Average(row, column.Cases, withWins: k == 0 && !isOneTarget)),
                ];
        }
    }

    private static string Average(RankedMethod row, ForecastEvaluation[] evaluations, bool withWins)
    {
        double[] ratios = [.. row.Ratios(evaluations)];
        if (ratios.Length == 0)
            return Figures.Absent;
        string wins = $"({Figures.Percent(ratios.Average(ratio => ratio < 1 ? 1 : 0))})";
        return Figures.Fixed(RelativeAccuracy.GeometricMean(ratios), 2) + (withWins ? $" {wins, 6}" : "");
    }
}
