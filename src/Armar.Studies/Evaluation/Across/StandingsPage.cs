using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation.Across;

/// <summary>What is said and shown of an evaluation across series. Its size does not depend on their number.</summary>
internal sealed class StandingsPage(Standings standings)
{
    /// <summary>A test on fewer series than this says little.</summary>
    private const int FewestTested = 5;

    /// <summary>Coverage that is this far from its level, as a share, is worth a warning.</summary>
    private const double CoverageTolerance = 0.1;
    private const int FewestForCoverage = 30;

    private readonly ScoreLayout _layout = standings.Layout;
    private readonly int[] _order = standings.Order;

    private bool IsEmpty => standings.Count == 0 || _order.Length == 0;

    private int Best => _order[0];

    public IEnumerable<Exhibit> Exhibits() => IsEmpty ? [] : [Scores(), WorstSeries()];

    public Page Page() =>
        IsEmpty
            ? new Page(["No series has a scaled error, so the methods cannot be ranked."], [])
            : new Page(
                [Verdict(), .. Test()],
                [
                    new Section("Accuracy over all series", [Scores(), ByHorizon()]),
                    new Section("The worst series", [WorstSeries()]),
                ]
            );

    public IEnumerable<Warning> Warnings() =>
        [
            .. standings.Unscaled.Warnings(WarningCode.NoMase, series =>
                $"The scaled errors and the ranking leave out {series}, which never changed before being forecast, or have nothing to score."
            ),
            .. Warning.About(
                WarningCode.Miscoverage,
                _order
                    .Where(IsMiscovered)
                    .Select(method => new Mention($"{Name(method)} ({Coverage(method).Text})", Name(method))),
                methods => $"The {_layout.Levels[0]}% intervals of {methods} held far from that share of the outcomes."
            ),
        ];

    private bool IsMiscovered(int method) =>
        _layout.Levels is [int level, ..]
        && standings.Count >= FewestForCoverage
        && Math.Abs(Score(method, ScoreLayout.Coverage) - (level / 100.0)) > CoverageTolerance;

    private string Name(int method) => _layout.Methods[method];

    private double Score(int method, int score) => standings.Score(method, score);

    private Entry Coverage(int method) => _layout.Levels.Length > 0 ? Share(Score(method, ScoreLayout.Coverage)) : "";

    private static string Share(double share) => double.IsNaN(share) ? "" : Figures.Percent(share);

    private string Verdict()
    {
        string mase = Figures.Fixed(standings.Mase(Best), 3);
        string over = $"over {SeriesTally.Series(standings.Count)}";
        if (_order.Length == 1)
            return $"{Name(Best)} has a MASE of {mase} {over}.";

        int rival = Best == _layout.Benchmark || !_order.Contains(_layout.Benchmark) ? _order[1] : _layout.Benchmark;
        return $"{Name(Best)} has the lowest MASE {over}: {mase}, against {Figures.Fixed(standings.Mase(rival), 3)} "
            + $"for {Name(rival)}, which it beats on {Figures.Percent(standings.Between(Best, rival).WinRate)} of them.";
    }

    private IEnumerable<string> Test()
    {
        if (_order.Length == 1)
            yield break;
        string[] close = [.. standings.AsGoodAsBest().Where(method => method != Best).Select(Name)];
        string lead =
            standings.Count < FewestTested ? "There are too few series to test that lead."
            : close.Length == 0 ? "Its lead over every other method is significant at 5%, if the series are unrelated."
            : $"Its lead over {Figures.Some(close, 3)} could be chance.";
        int usual = _order.MinBy(standings.MeanRank);
        yield return standings.MeanRank(usual) < standings.MeanRank(Best)
            ? $"{lead} {Name(usual)} ranks better on a typical series, and loses by more where it loses."
            : lead;
    }

    private Exhibit Scores()
    {
        int[] close = standings.AsGoodAsBest();
        bool isTested = standings.Count >= FewestTested && _order.Length > 1;
        Entry Figure(int method, int score) =>
            double.IsNaN(Score(method, score)) ? "" : Figures.Fixed(Score(method, score), 3);

        Exhibit table = Exhibit.Of(
            "Accuracy over all series",
            _order,
            ("method", method => Name(method)),
            ("MASE", method =>
                Figure(method, ScoreLayout.Mase) with
                {
                    IsBest = method == Best,
                    IsInSet = isTested && close.Contains(method),
                }
            ),
            ("RMSSE", method => Figure(method, ScoreLayout.Rmsse)),
            ("quantile loss", method => Figure(method, ScoreLayout.QuantileLoss)),
            ($"in {_layout.Levels.FirstOrDefault()}% interval", Coverage),
            ("wins", method => Share(standings.Between(method, _layout.Benchmark).WinRate)),
            ("mean rank", method => Figures.Fixed(standings.MeanRank(method), 2)),
            ("by auto", method => standings.StandIns[method] > 0 ? Figures.Percent(standings.StandIns[method]) : "")
        );
        string note = $"Wins: the series on which it beats {Name(_layout.Benchmark)}.";
        if (isTested)
        {
            note +=
                " †: not significantly worse than the best. Friedman's test that all rank alike: p "
                + (
                    standings.Friedman.PValue is < 0.001
                        ? "< 0.001."
                        : $"= {Figures.Fixed(standings.Friedman.PValue, 3)}."
                );
        }
        return table.WithoutEmptyColumns() with { Note = note };
    }

    private Exhibit WorstSeries()
    {
        Entry Mase(ScoredSeries series, int method) =>
            Figures.Significant(series.Scores[_layout.Place(method, ScoreLayout.Mase)], 3);

        int[] shown = [.. _order.Take(Curve.Pens)];
        return new Exhibit(
            $"The series on which {Name(Best)} does worst",
            ["series", .. shown.Select(Name)],
            [
                .. standings
                    .Worst(Best)
                    .Select(Entry[] (series) => [series.Name, .. shown.Select(method => Mase(series, method))]),
            ],
            Note: "Each method's MASE. Where all are high, look in the data for a break, an outlier or a flat history."
        )
        {
            Name = "worst-series",
        };
    }

    private LineChart ByHorizon()
    {
        double[] horizons = Array.ConvertAll(_layout.Horizons, horizon => (double)horizon);
        Curve Line(int method, int pen)
        {
            int place = _layout.Place(method, ScoreLayout.Mase);
            double[] mase = [.. horizons.Select((_, k) => standings.ByHorizon[(k * _layout.Width) + place])];
            return new Curve(
                Name(method),
                horizons,
                mase,
                method == _layout.Benchmark ? Curve.Grey : pen,
                HasMarkers: true
            );
        }

        return new LineChart("mase-by-horizon", "MASE by horizon", [.. _order.Take(Curve.Pens).Select(Line)])
        {
            XLabel = "horizon",
            YLabel = "MASE",
        };
    }
}
