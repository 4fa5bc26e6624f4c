using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;
using Armar.Studies.Runs;

namespace Armar.Studies.Inference;

/// <summary>Folds an inference's results into its tables.</summary>
internal sealed class InferenceSummary(InferenceStudy study) : ISummary
{
    private readonly LiveDesign _design = study.Design;
    private readonly RegressionAggregator _results = new(study.Adjustment);
    private int _added;

    public static IEnumerable<string> Files => ["inference.csv", .. DataTables.Files];

    private List<Regression> Regressions => _results.Regressions;

    private int Estimates => Regressions.Sum(regression => regression.Tested.Length);

    private IEnumerable<TestedEffect> Undefined =>
        Regressions.SelectMany(regression => regression.Effects).Where(effect => !effect.IsEstimated);

    public void Add(byte[] result)
    {
        _added++;
        _results.Add(result);
    }

    public StudyOutput Conclude()
    {
        var findings = new InferenceFindings(study, Regressions);
        Table[] tables = [EstimatesTable(), .. DataTables.For(_design, _results.Windows)];
        (string, long)[] counts =
        [
            ("regressions", Regressions.Count),
            ("estimates", Estimates),
            ("undefined_estimates", Undefined.Count()),
        ];
        return new StudyOutput(tables, findings.Exhibits, counts, [.. Warnings()], Failure())
        {
            Page = new InferencePage(study, findings).Build(),
        }.Covering(Targets());
    }

    private TargetTally Targets()
    {
        bool isWhole = _added == study.Plan().Count;
        return TargetCauses.Tally(
            _design,
            "fitted",
            Regressions.Select(regression => _design.Series[regression.Target].Name),
            failed: [],
            target => TargetCauses.AtLatestOrigin(_design, target, isWhole)
        );
    }

    private string? Failure() =>
        Regressions.Count == 0 ? _design.NothingFitted
        : Estimates == 0 ? "No coefficient could be estimated: there is no predictor, or the fit is exact."
        : null;

    private IEnumerable<Warning> Warnings() =>
        [
            .. Warning.About(
                WarningCode.NoEstimate,
                Undefined.Select(effect => _design.Series[effect.Series].Name),
                names =>
                    $"There is no estimate for {names}. The other regressors explain 99.9% of each, "
                    + "or all of the target."
            ),
            .. _design.Warnings(Regressions.Select(regression => regression.Target)),
            .. DataWarnings.For(_design, _results.Windows),
        ];

    private Table EstimatesTable() =>
        new Columns<(Regression Fit, TestedEffect Tested)>()
            .Text("target", row => _design.Series[row.Fit.Target].Name)
            .Whole("horizon", row => row.Fit.Horizon)
            .Date("origin", row => _design.Timeline.Label(_design.LatestOrigin(row.Fit.Target)))
            .Text("predictor", row => _design.Series[row.Tested.Series].Name)
            .Text("group", row => study.Groups[row.Tested.Series])
            .Number("lasso", row => row.Tested.Effect.Lasso)
            .Number("estimate", row => row.Tested.Effect.Estimate)
            .Number("standard_error", row => row.Tested.Effect.StandardError)
            .Number("lower", row => row.Tested.Interval(_design.Level).Lower)
            .Number("upper", row => row.Tested.Interval(_design.Level).Upper)
            .Number("p_value", row => row.Tested.PValue)
            .Number("p_adjusted", row => row.Tested.AdjustedPValue)
            .ToTable("inference.csv", Regressions.SelectMany(fit => fit.Effects, (fit, tested) => (fit, tested)));
}
