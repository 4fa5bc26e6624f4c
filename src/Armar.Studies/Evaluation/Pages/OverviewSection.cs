using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>Many forecast sets at a glance. Its size does not grow with the targets.</summary>
internal sealed class OverviewSection(EvaluationResults results)
{
    private const int MostHorizonsAcross = 12,
        FewestForBoxes = 8;

    private readonly ILookup<int, ForecastEvaluation> _byHorizon = results.Evaluations.ToLookup(evaluation =>
        evaluation.Horizon
    );

    public Section Build()
    {
        string[] shown = MethodRanking.Shown(results.Evaluations);
        RelativeAccuracy[] records =
        [
            .. results.Records.Where(one => one.Cases > 0 && shown.Contains(one.Method)).OrderBy(one => one.MeanRatio),
        ];
        string[] rivals = [.. records.Select(one => one.Method).Where(method => method != results.Benchmark)];
        if (rivals.Length == 0)
            return new Section("Overview", []);
        List<Block> blocks = [Record(records)];
        if (results.Horizons.Length > 2)
            blocks.Add(ByHorizon(rivals));
        if (results.Targets.Length >= FewestForBoxes)
        {
            blocks.AddRange(
                results
                    .Rules.ChartHorizons.Select(horizon => Spread(rivals, horizon))
                    .Where(plot => plot.Boxes.Count > 0)
            );
        }
        if (results.Targets.Length > 1 && results.ByHeading.Length > 1)
        {
            foreach (IGrouping<string, ForecastEvaluation>[] groups in results.ByHeading.Chunk(MostHorizonsAcross))
                blocks.Add(Means("by horizon", rivals, [.. groups.Select(alike => (alike.Key, alike.ToArray()))]));
        }

        if (results.ByPeriod.Length > 0)
        {
            blocks.Add(
                Means(
                    "by period",
                    rivals,
                    [.. results.Rules.Periods.Select((period, k) => (period.Label, results.ByPeriod[k]))]
                )
            );
        }
        return new Section("Overview", blocks);
    }

    private static string Share(int count, int of) => of == 0 ? Figures.Absent : Figures.Percent((double)count / of);

    private static double? MeanRatio(string method, IEnumerable<ForecastEvaluation> evaluations) =>
        new RelativeAccuracy(method, evaluations).MeanRatio;

    private string AgainstBenchmark(RelativeAccuracy one, int count) =>
        Share(count, one.Method == results.Benchmark ? 0 : one.Cases);

    private Exhibit Record(RelativeAccuracy[] records) =>
        Exhibit.Of(
            $"Each method's record over {Figures.Count(results.Evaluations.Length, "case")} of target and horizon",
            records,
            ("method", one => one.Method),
            (results.RelativeScore, one => new(Figures.Fixed(one.MeanRatio, 3), IsBest: one == records[0])),
            ("better", one => AgainstBenchmark(one, one.Wins)),
            ("significantly better", one => AgainstBenchmark(one, one.ClearWins)),
            ("significantly worse", one => AgainstBenchmark(one, one.ClearLosses)),
            ("best of all", one => Share(one.Firsts, one.Cases)),
            ("in the confidence set", one => Share(one.InSet, one.Sets))
        ) with
        {
            Name = "overview",
            Note =
                "The first figure is a geometric mean, and the others are shares of the cases. Better and worse are "
                + $"than {results.Benchmark}: significantly better by the stepwise test, and significantly worse by "
                + $"Diebold–Mariano, both at 5%. The model confidence set is at {results.Rules.Confidence}%."
                + MethodRanking.Omission(results.Evaluations),
        };

    private Exhibit Means(string by, string[] rivals, (string Heading, ForecastEvaluation[] Evaluations)[] columns)
    {
        return Exhibit.Of(
            $"{results.RelativeScore}, {by}",
            rivals,
            [("method", method => method), .. columns.Select(Column)]
        ) with
        {
            Name = $"overview {by}",
            Note = $"Geometric means. The best is in bold, where it beats {results.Benchmark}.",
        };

        (string, Func<string, Entry>) Column((string Heading, ForecastEvaluation[] Evaluations) column)
        {
            var means = rivals.ToDictionary(method => method, method => MeanRatio(method, column.Evaluations));
            double? least = means.Values.Min();
            return (column.Heading, method =>
                new(Figures.Fixed(means[method], 2), IsBest: least < 1 && means[method] == least)
            );
        }
    }

    private LineChart ByHorizon(string[] rivals)
    {
        double[] x = Array.ConvertAll(results.Horizons, horizon => (double)horizon);
        double[] Ratios(string method) =>
            Array.ConvertAll(results.Horizons, horizon => MeanRatio(method, _byHorizon[horizon]) ?? double.NaN);
        IEnumerable<Curve> curves = rivals
            .Take(Curve.Pens)
            .Select((method, pen) => new Curve(method, x, Ratios(method), pen, HasMarkers: true));
        return new LineChart("overview by horizon", $"{results.RelativeScore}, by horizon", [.. curves])
        {
            XLabel = "horizon",
            YLabel = $"relative {results.Rules.Score}",
            Levels = [1],
            Ticks =
                x.Length <= MostHorizonsAcross
                    ? [.. results.Horizons.Select(horizon => ((double)horizon, $"{horizon}"))]
                    : null,
            Note =
                $"Below one is better than {results.Benchmark}."
                + (results.Targets.Length > 1 ? " Geometric means over the targets." : "")
                + (rivals.Length > Curve.Pens ? $" The {Curve.Pens} best methods are shown." : ""),
        };
    }

    private BoxPlot Spread(string[] rivals, int horizon) =>
        new(
            $"overview h{horizon}",
            $"The spread over targets, {Wording.Ahead(horizon, results.Rules)}",
            [
                .. rivals
                    .Select(method => new RelativeAccuracy(method, _byHorizon[horizon]))
                    .Where(one => one.Cases > 0)
                    .Select(one => new Box(one.Method, 0, Array.ConvertAll(Box.Probabilities, one.Quantile))),
            ]
        )
        {
            XLabel = results.RelativeScore,
            Level = 1,
            Note = "A box holds half of the targets, and its whiskers nine in ten.",
        };
}
