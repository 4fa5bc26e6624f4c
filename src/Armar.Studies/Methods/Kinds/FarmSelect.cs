using Armar.Numerics.Algebra;
using Armar.Numerics.Lasso;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Kinds;

/// <summary>
/// Least squares on the predictors' common factors, then LASSO on what they leave of everything else.
/// </summary>
internal sealed record FarmSelect(int YLags, bool UnpenalisedLags, int MaxFactors, LassoOptions Penalty)
    : LassoForecaster(Penalty)
{
    /// <summary>A share of a column's sum of squares below which what is left is rounding error.</summary>
    private const double Negligible = 1e-20;

    public static SettingKey<int> MaxFactorsKey { get; } =
        Key.Int("max-factors", 20, (0, 1000), "The most factors in farm-select");

    public static MethodKind Kind { get; } =
        new("farm-select", "common factors, then LASSO on what they leave")
        {
            Keys = [.. DirectLasso.Keys, MaxFactorsKey],
            Nests = [Method.Benchmark],
            Selects = true,
            Create = settings => new FarmSelect(
                settings.Get(MethodKeys.YLags),
                settings.Get(LassoKeys.UnpenalisedLags),
                settings.Get(MaxFactorsKey),
                LassoKeys.Read(settings)
            )
            {
                Inputs = InputKeys.Read(settings),
            },
        };

    public Inputs Inputs { get; init; } = Inputs.Plain;

    public override Needs Needs => Inputs.Needs(YLags) with { Factors = true };

    public override MethodForecast[] ForecastEach(ForecastProblem problem, ReadOnlySpan<LassoOptions> penalties)
    {
        Matrix factors = Inputs.Components(problem, components => components.CountByRatio(MaxFactors));
        InputColumns inputs = Inputs.Of(problem);
        Matrix x = inputs.Joined();

        // With the factors projected out, the predictors and their idiosyncratic parts are the same.
        using var scratch = Scratch.Open();
        int lagsAt = x.Columns;
        int responseAt = lagsAt + YLags;
        int onesAt = responseAt + 1;
        Matrix all = scratch.Matrix(x.Rows, onesAt + 1 + factors.Columns);
        x.CopyTo(all);
        problem.TargetLags(YLags).CopyTo(all.SliceColumns(lagsAt, YLags));
        all.SliceRows(0, problem.TrainingRows).SetColumn(responseAt, problem.Response);
        for (int t = 0; t < all.Rows; t++)
            all[t, onesAt] = 1;
        factors.CopyTo(all.SliceColumns(onesAt + 1, factors.Columns));
        ProjectOutColumnsFrom(onesAt, all, problem.TrainingRows);

        // The unknown outcome at the origin began as zero, so it now holds minus the factors' forecast.
        double[] remainder = all.Column(responseAt);
        var design = new LassoDesign(inputs.With(all), all.SliceColumns(lagsAt, YLags), UnpenalisedLags);
        MethodForecast[] idiosyncratic = design.Forecast(remainder.AsSpan(0, problem.TrainingRows), penalties);
        return Array.ConvertAll(idiosyncratic, part => part with { Value = part.Value - remainder[^1] });
    }

    /// <summary>Gram–Schmidt over the training rows, with the same steps applied to the later ones.</summary>
    private static void ProjectOutColumnsFrom(int first, Matrix all, int trainingRows)
    {
        Matrix training = all.SliceRows(0, trainingRows);
        double[] before = Standardizer.SumsOfSquares(training);
        double[] direction = new double[all.Rows];
        double[] products = new double[all.Columns];
        for (int k = first; k < all.Columns; k++)
        {
            all.CopyColumn(k, direction);
            Kernels.Combine(all, direction.AsSpan(0, trainingRows), products);
            if (products[k] <= Negligible * before[k])
                continue;
            for (int t = 0; t < all.Rows; t++)
                Kernels.AddScaled(all.Row(t), -direction[t] / products[k], products);
        }

        // Standardising would blow pure rounding error up into a regressor.
        double[] after = Standardizer.SumsOfSquares(training);
        for (int j = 0; j < first; j++)
        {
            if (after[j] <= Negligible * before[j])
                training.SetColumn(j, new double[trainingRows]);
        }
    }
}
