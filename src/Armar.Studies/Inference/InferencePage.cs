using Armar.Numerics.Inference;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Results;
using Armar.Studies.Runs;

namespace Armar.Studies.Inference;

/// <summary>An inference's report: the answer, the strength of each effect, and the printed tables.</summary>
internal sealed class InferencePage(InferenceStudy study, InferenceFindings findings)
{
    private const int MostDots = 20;

    private readonly SeriesGlossary _glossary = new(study.Design, study.Definition.Descriptions);

    public Page Build()
    {
        Regression[] charted = Array.FindAll(findings.InFull, regression => regression.Tested.Length > 0);
        IEnumerable<int> named = findings.InFull.SelectMany(regression =>
            findings.Shown(regression).Select(effect => effect.Series).Prepend(regression.Target)
        );
        Section[] sections =
        [
            new("The strength of the evidence", Array.ConvertAll(charted, Strengths)),
            new("Estimates", findings.Exhibits),
            _glossary.Section(named),
        ];
        return new Page([.. findings.Answer()], sections)
        {
            Subtitle = _glossary.Subtitle,
            Command = RunReport.OnData("infer study.toml --data FILE"),
        };
    }

    /// <summary>Each estimate is in its predictor's units, so only their t ratios can share an axis.</summary>
    private DotPlot Strengths(Regression regression)
    {
        TestedEffect[] shown = [.. findings.Shown(regression).Where(effect => effect.IsEstimated).Take(MostDots)];
        double[] Sizes(bool raises) =>
            Array.ConvertAll(shown, effect => effect.TRatio > 0 == raises ? Math.Abs(effect.TRatio) : double.NaN);

        return new DotPlot(
            $"effects {findings.Label(regression)}",
            $"{findings.Label(regression)}: how far each effect is from zero",
            Array.ConvertAll(shown, effect => findings.Name(effect.Series)),
            [("raises the forecast", Sizes(raises: true)), ("lowers it", Sizes(raises: false))]
        )
        {
            XLabel = "standard errors from zero",
            Level = Significance.CriticalRatio(findings.Size / regression.Tested.Length),
            Note =
                $"An effect beyond the line is significant at {Figures.Percent(findings.Size)} even by "
                + $"Bonferroni's bound for {Figures.Count(regression.Tested.Length, "test")}.",
        };
    }
}
