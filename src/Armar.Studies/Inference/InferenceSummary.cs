using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins;
using Armar.Studies.Runs;

namespace Armar.Studies.Inference;

/// <summary>Folds an inference's results into its tables.</summary>
internal sealed class InferenceSummary(InferenceStudy study) : ISummary
{
    private const string Header =
        "target,horizon,origin,predictor,group,lasso,estimate,standard_error,lower,upper,p_value,p_adjusted";

    private readonly ForecastDesign _design = study.Design;
    private readonly RegressionAggregator _results = new(study.Adjustment);

    public static IEnumerable<string> Files => ["inference.csv", "gaps.csv", "codes.csv"];

    private List<Regression> Regressions => _results.Regressions;

    private int Estimates => Regressions.Sum(regression => regression.Tested.Length);

    private IEnumerable<TestedEffect> Undefined =>
        Regressions.SelectMany(regression => regression.Effects).Where(effect => !effect.IsEstimated);

    public void Add(byte[] result) => _results.Add(result);

    public StudyOutput Conclude()
    {
        var findings = new InferenceFindings(study, Regressions);
        CsvTable[] tables =
        [
            new("inference.csv", Header, Regressions.SelectMany(regression => regression.Effects, Row)),
            _results.Windows.Gaps(_design),
            DataWarnings.Codes(_design),
        ];
        (string, long)[] counts =
        [
            ("regressions", Regressions.Count),
            ("estimates", Estimates),
            ("undefined_estimates", Undefined.Count()),
        ];
        return new StudyOutput(tables, findings.Exhibits, counts, [.. Warnings()], Failure())
        {
            Page = new InferencePage(study, findings).Build(),
        };
    }

    private string? Failure() =>
        Regressions.Count == 0 ? LiveDesign.NothingFitted(_design)
        : Estimates == 0 ? "No coefficient could be estimated: there is no predictor, or the fit is exact."
        : null;

    private IEnumerable<string> Warnings()
    {
        string[] undefined = [.. Undefined.Select(effect => _design.Series[effect.Series].Name).Distinct()];
        if (undefined.Length > 0)
        {
            yield return $"There is no estimate for {Figures.Some(undefined)}. The other regressors explain 99.9% of "
                + "each, or all of the target.";
        }

        IEnumerable<int> fitted = Regressions.Select(regression => regression.Target);
        foreach (string warning in LiveDesign.Warnings(_design, fitted))
            yield return warning;
        foreach (string warning in DataWarnings.For(_design, _results.Windows))
            yield return warning;
    }

    private Cell[] Row(Regression regression, TestedEffect tested)
    {
        (double lower, double upper) = tested.Interval(_design.Level);
        return
        [
            _design.Series[regression.Target].Name,
            regression.Horizon,
            _design.Timeline.Label(LiveDesign.Origin(_design, regression.Target)),
            _design.Series[tested.Series].Name,
            study.Groups[tested.Series],
            tested.Effect.Lasso,
            tested.Effect.Estimate,
            tested.Effect.StandardError,
            lower,
            upper,
            tested.PValue,
            tested.AdjustedPValue,
        ];
    }
}
