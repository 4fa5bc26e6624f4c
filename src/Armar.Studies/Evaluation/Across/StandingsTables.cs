using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation.Across;

/// <summary>The tables of an evaluation across series.</summary>
internal sealed class StandingsTables(Standings standings)
{
    public const string SummaryFile = "summary.csv";
    private const string SeriesFile = "series.csv";
    private const string HorizonsFile = "summary-horizons.csv";
    private const string WinsFile = "wins.csv";

    private readonly ScoreLayout _layout = standings.Layout;

    public static IEnumerable<string> Files =>
        [
            SummaryFile,
            HorizonsFile,
            WinsFile,
            SeriesFile,
            SeriesErrors.File,
            Table.AsParquet(SeriesFile),
            Table.AsParquet(SeriesErrors.File),
        ];

    private IEnumerable<int> Methods => Enumerable.Range(0, _layout.Methods.Length);

    /// <summary>Those whose length does not depend on the number of series.</summary>
    public IEnumerable<Table> Short() => [Summary(), ByHorizon(), Wins()];

    public Table BySeries()
    {
        Columns<(ScoredSeries Series, int Method)> subject = new Columns<(ScoredSeries Series, int Method)>()
            .Text("target", row => row.Series.Name)
            .Text("method", row => _layout.Methods[row.Method]);
        return WithScores(subject, (row, score) => row.Series.Scores[_layout.Place(row.Method, score)])
            .ToTable(SeriesFile, standings.Series().SelectMany(_ => Methods, (series, method) => (series, method)));
    }

    private Table Summary()
    {
        double[] againstBest = standings.AgainstBest();
        Columns<int> subject = new Columns<int>()
            .Text("method", method => _layout.Methods[method])
            .Whole("series", _ => standings.Count);
        return WithScores(subject, standings.Score)
            .Number("relative_mase", method => standings.Mase(method) / standings.Mase(_layout.Benchmark))
            .Number("win_rate", method => standings.Between(method, _layout.Benchmark).WinRate)
            .Number("mean_rank", method => standings.MeanRank(method))
            .Number("p_value_against_best", method => againstBest[method])
            .Number("stand_ins", method => standings.StandIns[method])
            .ToTable(SummaryFile, Methods);
    }

    private Table ByHorizon()
    {
        int Place((int Horizon, int Method) row, int score) =>
            (row.Horizon * _layout.Width) + _layout.Place(row.Method, score);

        Columns<(int Horizon, int Method)> subject = new Columns<(int Horizon, int Method)>()
            .Whole("horizon", row => _layout.Horizons[row.Horizon])
            .Text("method", row => _layout.Methods[row.Method])
            .Whole("series", row => standings.ByHorizon.Counts[Place(row, ScoreLayout.Mase)]);
        return WithScores(subject, (row, score) => standings.ByHorizon[Place(row, score)])
            .ToTable(
                HorizonsFile,
                from horizon in Enumerable.Range(0, _layout.Horizons.Length)
                from method in Methods
                select (horizon, method)
            );
    }

    private Table Wins() =>
        new Columns<(int Method, int Other, Duel Duel)>()
            .Text("method", row => _layout.Methods[row.Method])
            .Text("against", row => _layout.Methods[row.Other])
            .Number("win_rate", row => row.Duel.WinRate)
            .Number("mase_difference", row => row.Duel.Sum / row.Duel.Series)
            .Number("statistic", row => row.Duel.Statistic)
            .Number("p_value", row => row.Duel.PValue)
            .ToTable(
                WinsFile,
                from method in Methods
                from other in Methods
                where other != method
                select (method, other, standings.Between(method, other))
            );

    private Columns<T> WithScores<T>(Columns<T> subject, Func<T, int, double> score) =>
        subject
            .Number("mase", row => score(row, ScoreLayout.Mase))
            .Number("rmsse", row => score(row, ScoreLayout.Rmsse))
            .Number("quantile_loss", row => score(row, ScoreLayout.QuantileLoss))
            .ForEach(_layout.Levels.Index(), (columns, level) =>
                columns.Number(level.Index == 0 ? "coverage" : $"coverage_{level.Item}", row =>
                    score(row, ScoreLayout.Coverage + level.Index)
                )
            );
}
