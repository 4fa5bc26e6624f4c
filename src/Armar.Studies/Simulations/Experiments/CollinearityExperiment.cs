using Armar.Numerics.Algebra;
using Armar.Numerics.Factors;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>How nearly collinear the predictors are, as they stand or as a method filters them.</summary>
internal sealed class CollinearityExperiment : Experiment
{
    public override string Name => "collinearity";

    public override IReadOnlyList<MethodKind> Kinds { get; } =
    [PlainLasso.Kind, GlsLasso.Kind, ArmarLasso.Kind, .. Estimators(WorkingModel)];

    public override TrialMeasure[] Measures { get; } =
    [
        new("min_eigenvalue", "min_eigenvalue", "smallest eigenvalue")
        {
            HasSpread = true,
            Phrase = "smallest eigenvalue of the design's correlation matrix",
        },
        new("max_correlation", "max_correlation", "largest |correlation|")
        {
            HasSpread = true,
            Phrase = "largest correlation between two of its columns",
        },
    ];

    public override string[] Headline =>
        ["min_eigenvalue", "min_eigenvalue_sd", "max_correlation", "max_correlation_sd"];

    public override string[] Leading => ["min_eigenvalue", "max_correlation"];

    public override StoredTrial Run(Replication data, Method method)
    {
        Matrix design = method.Kind.Name switch
        {
            "gls-lasso" => ((GlsLasso)method.Forecaster).Filter(data.Problem(method)).Filtered,
            "armar-lasso" => data.Problem(method).Predictors.Residuals(FilterKeys.Read(method.Settings)),
            WorkingModel => data.Sample.Shocks,
            _ => data.Sample.Predictors,
        };
        Matrix correlations = Correlations.Of(design);
        double largest = 0;
        for (int i = 1; i < correlations.Rows; i++)
        {
            foreach (double correlation in correlations.Row(i)[..i])
                largest = Math.Max(largest, Math.Abs(correlation));
        }

        return Measured(new PrincipalComponents(design).SmallestEigenvalue, largest);
    }

    public override string? Objection(RegressionProcess process, int periods, int firstRow) =>
        process.Predictors is < 2 or > 5000
            ? "collinearity needs an n from 2 to 5000."
            : base.Objection(process, periods, firstRow);
}
