using Armar.Studies.Pages;
using Armar.Studies.Reports;

namespace Armar.Studies.Judging;

/// <summary>Many contests at a glance. Its size grows with the methods and horizons, and not with the targets.</summary>
internal sealed class OverviewSection(Judgement judgement)
{
    private const int MostHorizonsAcross = 12, FewestForBoxes = 8;

    private readonly ILookup<int, Verdict> _byHorizon = judgement.Verdicts.ToLookup(verdict => verdict.Contest.Horizon);

    private string Relative => $"{judgement.Rules.Score} relative to {judgement.Benchmark}";

    public Section Build()
    {
        Standing[] standings = [.. judgement.Methods.Select(method => new Standing(method, judgement.Verdicts)).Where(one => one.Cases > 0).OrderBy(one => one.MeanRatio)];
        string[] rivals = [.. standings.Select(one => one.Method).Where(method => method != judgement.Benchmark)];
        if (rivals.Length == 0)
            return new Section("Overview", []);
        List<Block> blocks = [Record(standings)];
        if (judgement.Horizons.Length > 2)
            blocks.Add(ByHorizon(rivals));
        if (judgement.Targets.Length >= FewestForBoxes)
            blocks.AddRange(judgement.Rules.ChartHorizons.Select(horizon => Spread(rivals, horizon)).Where(plot => plot.Boxes.Count > 0));
        if (judgement.Targets.Length > 1 && judgement.Horizons.Length > 1)
        {
            blocks.AddRange(judgement.Horizons.Chunk(MostHorizonsAcross).Select(horizons =>
                Means("by horizon", rivals, [.. horizons.Select(horizon => ($"h = {horizon}", _byHorizon[horizon].ToArray()))])));
        }

        if (judgement.ByPeriod.Length > 0)
            blocks.Add(Means("by period", rivals, [.. judgement.Rules.Periods.Select((period, k) => (period.Label, judgement.ByPeriod[k]))]));
        return new Section("Overview", blocks);
    }

    private static string Share(int count, int of) => of == 0 ? Figures.Absent : Figures.Percent((double)count / of);

    private PageTable Record(Standing[] standings) => new(
        "overview",
        $"Each method's record over {Figures.Count(judgement.Verdicts.Length, "case")} of target and horizon",
        ["method", Relative, "better", "significantly better", "significantly worse", "best of all", "in the confidence set"],
        [
            .. standings.Select(Entry[] (one, rank) =>
            [
                one.Method,
                new(Figures.Fixed(one.MeanRatio, 3), IsBest: rank == 0),
                .. new[] { one.Wins, one.ClearWins, one.ClearLosses }.Select(count => new Entry(Share(count, one.Method == judgement.Benchmark ? 0 : one.Cases))),
                Share(one.Firsts, one.Cases),
                Share(one.InSet, one.Sets),
            ]),
        ])
    {
        Note = $"The first figure is a geometric mean, and the others are shares of the cases. Better and worse are than {judgement.Benchmark}, "
            + $"significantly by a one-sided Diebold–Mariano test at 5%. The model confidence set is at {judgement.Rules.Confidence}%.",
    };

    private PageTable Means(string by, string[] rivals, (string Heading, Verdict[] Verdicts)[] columns)
    {
        double?[][] means = [.. columns.Select(column => rivals.Select(method => new Standing(method, column.Verdicts).MeanRatio).ToArray())];
        return new PageTable(
            $"overview {by}",
            $"{Relative}, {by}",
            ["method", .. columns.Select(column => column.Heading)],
            [.. rivals.Select(Entry[] (method, k) => [method, .. means.Select(column => new Entry(Figures.Fixed(column[k], 2), IsBest: column[k] < 1 && column[k] == column.Min()))])])
        {
            Note = $"Geometric means. The best is in bold, where it beats {judgement.Benchmark}.",
        };
    }

    private LineChart ByHorizon(string[] rivals)
    {
        double[] x = Array.ConvertAll(judgement.Horizons, horizon => (double)horizon);
        IEnumerable<Curve> curves = rivals.Take(Curve.Pens).Select((method, pen) =>
            new Curve(method, x, Array.ConvertAll(judgement.Horizons, horizon => new Standing(method, _byHorizon[horizon]).MeanRatio ?? double.NaN), pen) { HasMarkers = true });
        return new LineChart("overview by horizon", $"{Relative}, by horizon", [.. curves])
        {
            XLabel = "horizon",
            YLabel = $"relative {judgement.Rules.Score}",
            Levels = [1],
            Ticks = x.Length <= MostHorizonsAcross ? [.. judgement.Horizons.Select(horizon => ((double)horizon, $"{horizon}"))] : null,
            Note = $"Below one is better than {judgement.Benchmark}.{(judgement.Targets.Length > 1 ? " Geometric means over the targets." : "")}"
                + (rivals.Length > Curve.Pens ? $" The {Curve.Pens} best methods are shown." : ""),
        };
    }

    private BoxPlot Spread(string[] rivals, int horizon) => new(
        $"overview h{horizon}",
        $"The spread over targets, {Wording.Ahead(horizon, judgement.Rules)}",
        [
            .. rivals.Select(method => new Standing(method, _byHorizon[horizon])).Where(one => one.Cases > 0)
                .Select(one => new Box(one.Method, 0, one.Quantile(0.05), one.Quantile(0.25), one.Quantile(0.5), one.Quantile(0.75), one.Quantile(0.95))),
        ])
    {
        XLabel = Relative,
        Level = 1,
        Note = "A box holds half of the targets, and its whiskers nine in ten.",
    };
}
