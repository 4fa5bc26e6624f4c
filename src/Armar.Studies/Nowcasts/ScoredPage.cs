using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;
using Armar.Studies.Methods;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Nowcasts;

/// <summary>What past nowcasts have to say: any evaluation's report, after the error against the as-of.</summary>
internal sealed class ScoredPage(NowcastDesign design, NowcastAggregator found, EvaluationResults results)
{
    /// <summary>The first target's that have a score, from the earliest as-of.</summary>
    private readonly ForecastEvaluation[] _first = Array.FindAll(results.Evaluations, one =>
        one.ForecastSet.Target == results.Targets[0] && one.Score(design.Lead) is not null
    );

    private string Score => results.Rules.Score;

    public IEnumerable<Exhibit> Exhibits() =>
        [
            .. results.Targets.Length == 1 && _first.Length > 0 ? [ByAsOf()] : Array.Empty<Exhibit>(),
            .. EvaluationExhibits.For(results),
        ];

    public Page Build()
    {
        NowcastCharts[] charts =
        [
            .. from target in design.Targets
            where results.Rules.ChartTargets.Intersect(results.Targets).Contains(design.Series[target].Name)
            select new NowcastCharts(design, found, target),
        ];
        Page page = EvaluationPage.Of(results);
        LineChart[] errors = Array.ConvertAll(charts, one => one.ErrorByAsOf(Score, ScoreOf));
        var section = new Section("As the data comes in", [.. errors, .. charts.Select(one => one.ThroughThePeriod())]);
        page = page with { Sections = [section, .. page.Sections], Lead = errors.FirstOrDefault() };
        if (_first.Length == 0 || results.Targets.Length > 1)
            return page;

        // A paragraph for each as-of would fill the first screen with what the chart shows.
        var details = new Section("The findings in full", [.. page.Answer.Select(text => new Paragraph(text))])
        {
            IsFolded = true,
        };
        string latest = new CaseConclusion(_first[^1], results.Rules).Headline();
        return page with { Answer = [Answer(), latest], Sections = [.. page.Sections, details] };
    }

    private double ScoreOf(NowcastHistory history, int method) =>
        Array
            .Find(results.Evaluations, one =>
                one.ForecastSet.Target == history.Set.Target && one.ForecastSet.Label == history.Set.Label
            )
            ?.Score(method)
        ?? double.NaN;

    private string Answer()
    {
        NowcastCase dates = design.Schedule.Cases[0];
        string span = $"{design.Timeline.Label(dates.First)} to {design.Timeline.Label(dates.Last)}";
        string lead = design.Methods[design.Lead].Name;
        string last = $"{At(_first[^1])}{Against(_first[^1])}";
        string way = _first.Length == 1 ? $"was {last}" : $"went from {At(_first[0])} to {last}";
        return $"For {results.Targets[0]} from {span}, the {Score} of {lead} {way}{FewDates(_first[^1])}.";
    }

    /// <summary>The next paragraph tells the best method's.</summary>
    private string FewDates(ForecastEvaluation evaluation) =>
        evaluation.IsBest(design.Lead)
            ? ""
            : Wording.FewDates(
                [.. Lead.OverBenchmark(evaluation.LossSet, design.Methods[design.Lead].Name)],
                results.Rules
            );

    private string At(ForecastEvaluation evaluation) =>
        $"{Figures.Significant(evaluation.Score(design.Lead), 3)} at {evaluation.ForecastSet.Heading}";

    private string Against(ForecastEvaluation evaluation) =>
        design.Lead != evaluation.ForecastSet.Benchmark && evaluation.Relative[design.Lead] is { } ratio
            ? $", where it was {Wording.Margin(ratio)} that of {Method.Benchmark}"
            : "";

    private Exhibit ByAsOf()
    {
        IEnumerable<Entry[]> rows =
            from name in MethodRanking.Shown(results.Evaluations)
            let method = Array.IndexOf(results.Evaluations[0].Methods, name)
            orderby method != design.Lead, results.Evaluations.Sum(one => one.Score(method))
            select (Entry[])[name, .. results.Evaluations.Select(one => Cell(one, method))];
        return new Exhibit(
            $"{results.Targets[0]}: {Score}, and its ratio to that of {Method.Benchmark}",
            ["method", .. results.Evaluations.Select(one => one.ForecastSet.Heading)],
            [.. rows],
            Note: $"The as-of counts months from the {Periods.Noun(design.Timeline.Frequency)}'s last month."
                + MethodRanking.Omission(results.Evaluations)
        );

        static string Cell(ForecastEvaluation evaluation, int method) =>
            $"{Figures.Significant(evaluation.Score(method), 3)} ({Figures.Fixed(evaluation.Relative[method], 2)})";
    }
}
