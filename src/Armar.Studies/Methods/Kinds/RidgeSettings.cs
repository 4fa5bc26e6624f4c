using System.Text.Json.Nodes;
using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;
using Armar.Numerics.Ridge;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>
/// What the two ridges share. A ridge shrinks every column alike, which would undo a persistent target's own past, so
/// the autoregression's lags have no penalty and the forecast is shrunk towards the autoregression's.
/// </summary>
internal sealed record RidgeSettings(Inputs Inputs, int YLags, LassoOptions Penalty)
{
    public static SettingKey<double?> ShrinkageKey { get; } =
        Key.OptionalNumber(
            "shrinkage",
            NumberRange.Positive,
            "A fixed penalty for the ridges that suits any units: a multiple of the kernel's mean diagonal"
        );

    public static IReadOnlyList<SettingKey> Keys { get; } = [.. DirectLasso.Keys, ShrinkageKey];

    public static IReadOnlyList<(SettingKey, JsonNode)> Defaults { get; } = [(LassoKeys.Criterion, "cv")];

    public double? Shrinkage { get; init; }

    /// <summary>Whether all the target's lags are free, and not only those that the autoregression chose.</summary>
    public bool UnpenalisedLags { get; init; }

    public static RidgeSettings Read(MethodSettings settings, InputForms usual)
    {
        double? shrinkage = settings.Get(ShrinkageKey);
        if (shrinkage is not null && settings.Get(LassoKeys.Lambda) is not null)
            throw settings.Error(ShrinkageKey, "lambda fixes this ridge's penalty already. Give it only one of them.");
        LassoOptions penalty = shrinkage is null ? LassoKeys.Read(settings) : new LassoOptions();
        return new RidgeSettings(InputKeys.Read(settings, usual), settings.Get(MethodKeys.YLags), penalty)
        {
            Shrinkage = shrinkage,
            UnpenalisedLags = settings.Get(LassoKeys.UnpenalisedLags),
        };
    }

    /// <summary>The inputs and then the target's lags, standardised by the training rows, and their moments.</summary>
    public (Matrix Columns, double[] Means, double[] InverseScales) Standardize(
        ForecastProblem problem,
        InputColumns inputs
    )
    {
        Matrix columns = Matrix.Beside([.. inputs.Matrices, problem.TargetLags(YLags)]);
        Matrix training = columns.SliceRows(0, problem.TrainingRows);
        double[] means = new double[columns.Columns];
        double[] inverseScales = new double[columns.Columns];
        Standardizer.Standardize(training, training, means, inverseScales);
        Matrix later = columns.SliceRows(training.Rows, columns.Rows - training.Rows);
        Standardizer.Apply(later, later, means, inverseScales);

        return (columns, means, inverseScales);
    }

    public Matrix FreeLags(ForecastProblem problem) =>
        UnpenalisedLags ? problem.TargetLags(YLags) : Autoregression.ChosenLags(problem, YLags);

    public RidgeFit Fit(ForecastProblem problem, RidgeDesign design) =>
        RidgeRegression.Fit(design, problem.Response, Penalty.For(problem), Shrinkage);
}
