using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>The charts of forecasts and their errors over time.</summary>
internal sealed class ForecastCharts(EvaluationResults results)
{
    private EvaluationRules Rules => results.Rules;

    /// <summary>
    /// The methods that are drawn, in the order of their pens: the paper's, and the best of the rest.
    /// </summary>
    public string[] Drawn =>
        field ??= [
            .. results
                .Methods.Where(method => method != results.Benchmark)
                .OrderBy(method =>
                    method == EvaluationExhibits.Proposal
                        ? -1
                        : results.Charted.Sum(evaluation => Place(evaluation, method))
                )
                .Take(Curve.Pens),
        ];

    public Section Build()
    {
        ForecastEvaluation[] compared = Array.FindAll(results.Charted, evaluation =>
            evaluation.Ranking.Contains(evaluation.Benchmark) && Rivals(evaluation).Any()
        );
        IEnumerable<LineChart> charts =
        [
            .. results.Charted.Select(Outcomes),
            .. compared.Select(Cumulative),
            .. compared.Select(Fluctuations),
        ];
        return new Section("Over time", [.. charts.Where(chart => chart.Curves.Count > 0)]);
    }

    /// <summary>The drawn methods that a forecast set has, with their pens.</summary>
    public IEnumerable<(int Method, int Pen)> Rivals(ForecastEvaluation evaluation) =>
        Drawn
            .Select((name, pen) => (Method: Array.IndexOf(evaluation.Methods, name), Pen: pen))
            .Where(rival => evaluation.Ranking.Contains(rival.Method));

    /// <summary>
    /// A value for each of some places in a forecast set. The line breaks at the origins between them.
    /// </summary>
    public static Curve Line(
        ForecastSet forecastSet,
        string name,
        int pen,
        ReadOnlySpan<int> places,
        Func<int, double> value,
        int shift = 0
    )
    {
        int step = forecastSet.Step;
        double[] x = new double[((places[^1] - places[0]) / step) + 1];
        double[] y = ForecastSet.Blank(x.Length);
        for (int k = 0; k < x.Length; k++)
            x[k] = forecastSet.Dates[places[0] + (k * step)] + shift;
        for (int k = 0; k < places.Length; k++)
            y[(places[k] - places[0]) / step] = value(k);
        return new Curve(name, x, y, pen);
    }

    private static int Place(ForecastEvaluation evaluation, string method) =>
        Array.IndexOf(evaluation.Ranking, Array.IndexOf(evaluation.Methods, method)) is >= 0 and int place
            ? place
            : evaluation.Methods.Length;

    private LineChart Outcomes(ForecastEvaluation evaluation)
    {
        ForecastSet forecastSet = evaluation.ForecastSet;
        int[] common = evaluation.Common;
        List<(int Method, int Pen)> shown =
        [
            .. Rivals(evaluation).OrderBy(rival => Array.IndexOf(evaluation.Ranking, rival.Method)).Take(1),
        ];
        if (evaluation.Ranking.Contains(forecastSet.Benchmark))
            shown.Insert(0, (forecastSet.Benchmark, Curve.Grey));
        return new LineChart(
            Wording.File("forecasts", evaluation),
            $"{Wording.Subject(evaluation, Rules)}: forecasts and outcomes",
            [
                Line(forecastSet, "outcome", Curve.Ink, common, k => forecastSet.Actuals[common[k]]),
                .. shown.Select(one =>
                    Line(forecastSet, forecastSet.Methods[one.Method], one.Pen, common, k =>
                        forecastSet.Forecasts[one.Method][common[k]]
                    )
                ),
            ]
        )
        {
            Dates = Rules.Timeline,
            XLabel = "date forecast",
            YLabel = forecastSet.Units.Length > 0 ? forecastSet.Units : forecastSet.Target,
        };
    }

    private LineChart Cumulative(ForecastEvaluation evaluation) =>
        new(
            Wording.File("cumulative loss", evaluation),
            $"{Wording.Subject(evaluation, Rules)}: cumulative loss difference",
            [.. Rivals(evaluation).Select(rival => Gains(evaluation.LossSet, rival.Method, rival.Pen))]
        )
        {
            Dates = Rules.Timeline,
            XLabel = "date forecast",
            YLabel =
                Rules.Loss == Loss.Pinball ? "pinball loss saved" : $"{SettingTable.Spell(Rules.Loss)} error saved",
            Levels = [0],
            Note =
                $"A line rises while its method is beating {results.Benchmark}, and falls while it is losing."
                + Omitted(evaluation),
        };

    private Curve Gains(ForecastSet forecastSet, int method, int pen)
    {
        int[] shared = forecastSet.Shared(method, forecastSet.Benchmark);
        double[] errors = forecastSet.Errors(method, shared);
        double[] benchmark = forecastSet.Errors(forecastSet.Benchmark, shared);
        double sum = 0;
        return Line(forecastSet, forecastSet.Methods[method], pen, shared, k =>
            sum += Losses.Of(benchmark[k], Rules.Loss) - Losses.Of(errors[k], Rules.Loss)
        );
    }

    private LineChart Fluctuations(ForecastEvaluation evaluation)
    {
        ForecastSet forecastSet = evaluation.LossSet;
        List<Curve> curves = [];
        Fluctuation? any = null;
        foreach ((int method, int pen) in Rivals(evaluation))
        {
            if (evaluation.Result(GiacominiRossiTest.Key, method) is not { OverTime: { Path.Count: > 0 } test })
                continue;
            any ??= test;
            curves.Add(
                Line(
                    forecastSet,
                    forecastSet.Methods[method],
                    pen,
                    forecastSet.Shared(method, forecastSet.Benchmark).AsSpan(test.Window - 1),
                    k => -test.Path[k]
                )
            );
        }

        return new LineChart(
            Wording.File("fluctuation", evaluation),
            $"{Wording.Subject(evaluation, Rules)}: fluctuation test",
            curves
        )
        {
            Dates = Rules.Timeline,
            XLabel = "end of the window",
            YLabel = "standardised loss saved",
            Levels = any is null ? [] : [-any.CriticalValue, 0, any.CriticalValue],
            Note =
                $"Over rolling windows of {any?.Window} forecasts. Above the top line a method beats "
                + $"{results.Benchmark} at the 5% level, and below the bottom line it loses.",
        };
    }

    private string Omitted(ForecastEvaluation evaluation) =>
        evaluation.Ranking.Length - 1 > Rivals(evaluation).Count()
            ? $" {Rivals(evaluation).Count()} of the {evaluation.Ranking.Length - 1} methods are shown."
            : "";
}
