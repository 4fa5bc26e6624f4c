using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Pages;
using Armar.Studies.Settings;

namespace Armar.Studies.Judging;

/// <summary>The charts of forecasts and their errors over time.</summary>
internal sealed class ForecastCharts(Judgement judgement)
{
    private JudgingRules Rules => judgement.Rules;

    /// <summary>The methods that are drawn, in the order of their pens: the paper's, and the best of the rest. A method has one pen throughout.</summary>
    public string[] Drawn => field ??=
    [
        .. judgement.Methods.Where(method => method != judgement.Benchmark)
            .OrderBy(method => method == VerdictExhibits.Proposal ? -1 : judgement.Charted.Sum(verdict => Place(verdict, method))).Take(Curve.Pens),
    ];

    public Section Build()
    {
        Verdict[] contested = Array.FindAll(judgement.Charted, verdict => verdict.Contest.Benchmark >= 0 && Rivals(verdict).Any());
        IEnumerable<LineChart> charts = [.. judgement.Charted.Select(Outcomes), .. contested.Select(Cumulative), .. contested.Select(Fluctuations)];
        return new Section("Over time", [.. charts.Where(chart => chart.Curves.Count > 0)]);
    }

    /// <summary>The drawn methods that a contest has, with their pens.</summary>
    public IEnumerable<(int Method, int Pen)> Rivals(Verdict verdict) =>
        Drawn.Select((name, pen) => (Method: Array.IndexOf(verdict.Methods, name), Pen: pen)).Where(rival => verdict.Ranking.Contains(rival.Method));

    /// <summary>A value for each of the given places in a contest. The line breaks at the places between them.</summary>
    public static Curve Line(Contest contest, string name, int pen, ReadOnlySpan<int> places, Func<int, double> value, int shift = 0)
    {
        double[] x = new double[places[^1] - places[0] + 1], y = new double[x.Length];
        for (int k = 0; k < x.Length; k++)
            (x[k], y[k]) = (contest.Dates[places[0] + k] + shift, double.NaN);
        for (int k = 0; k < places.Length; k++)
            y[places[k] - places[0]] = value(k);
        return new Curve(name, x, y, pen);
    }

    private static int Place(Verdict verdict, string method) =>
        Array.IndexOf(verdict.Ranking, Array.IndexOf(verdict.Methods, method)) is >= 0 and int place ? place : verdict.Methods.Length;

    private LineChart Outcomes(Verdict verdict)
    {
        (Contest contest, int[] common) = (verdict.Contest, verdict.Common);
        List<(int Method, int Pen)> shown = [.. Rivals(verdict).OrderBy(rival => Array.IndexOf(verdict.Ranking, rival.Method)).Take(1)];
        shown.InsertRange(0, verdict.Ranking.Contains(contest.Benchmark) ? [(contest.Benchmark, Curve.Grey)] : []);
        return new LineChart(
            Wording.File("forecasts", verdict),
            $"{Wording.Subject(verdict, Rules)}: forecasts and outcomes",
            [
                Line(contest, "outcome", Curve.Ink, common, k => contest.Actuals[common[k]]),
                .. shown.Select(one => Line(contest, contest.Methods[one.Method], one.Pen, common, k => contest.Forecasts[one.Method][common[k]])),
            ])
        {
            Dates = Rules.Timeline,
            XLabel = "date forecast",
            Note = "In the units in which the target is forecast.",
        };
    }

    private LineChart Cumulative(Verdict verdict) => new(
        Wording.File("cumulative loss", verdict),
        $"{Wording.Subject(verdict, Rules)}: cumulative loss difference",
        [.. Rivals(verdict).Select(rival => Gains(verdict.Contest, rival.Method, rival.Pen))])
    {
        Dates = Rules.Timeline,
        XLabel = "date forecast",
        YLabel = $"{SettingTable.Spell(Rules.Loss)} error saved",
        Levels = [0],
        Note = $"A line rises while its method is beating {judgement.Benchmark}, and falls while it is losing.{Omitted(verdict)}",
    };

    private Curve Gains(Contest contest, int method, int pen)
    {
        int[] shared = contest.Shared(method, contest.Benchmark);
        (double[] own, double[] benchmark, double sum) = (contest.Errors(method, shared), contest.Errors(contest.Benchmark, shared), 0);
        return Line(contest, contest.Methods[method], pen, shared, k => sum += Losses.Of(benchmark[k], Rules.Loss) - Losses.Of(own[k], Rules.Loss));
    }

    private LineChart Fluctuations(Verdict verdict)
    {
        (Contest contest, List<Curve> curves, Fluctuation? any) = (verdict.Contest, [], null);
        foreach ((int method, int pen) in Rivals(verdict))
        {
            if (verdict.Challenges[method] is not { Fluctuation: { Path.Count: > 0 } test })
                continue;
            any ??= test;
            curves.Add(Line(contest, contest.Methods[method], pen, contest.Shared(method, contest.Benchmark).AsSpan(test.Window - 1), k => -test.Path[k]));
        }

        return new LineChart(Wording.File("fluctuation", verdict), $"{Wording.Subject(verdict, Rules)}: fluctuation test", curves)
        {
            Dates = Rules.Timeline,
            XLabel = "end of the window",
            YLabel = "standardised loss saved",
            Levels = any is null ? [] : [-any.CriticalValue, 0, any.CriticalValue],
            Note = $"Over rolling windows of {any?.Window} forecasts. Above the top line a method beats {judgement.Benchmark} at the 5% level, and below the bottom line it loses.",
        };
    }

    private string Omitted(Verdict verdict) => verdict.Ranking.Length - 1 > Rivals(verdict).Count() ? $" {Rivals(verdict).Count()} of the {verdict.Ranking.Length - 1} methods are shown." : "";
}
