using Armar.Numerics.Inference;
using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>How often the desparsified LASSO's 95% intervals hold the truth, with and without the filters.</summary>
internal sealed class InferenceExperiment : Experiment
{
    private const string Filtered = "desparsified-armar";
    private const int Level = 95;

    public override string Name => "inference";

    public override IReadOnlyList<MethodKind> Kinds { get; } = Estimators("desparsified-lasso", Filtered);

    public override TrialMeasure[] Measures { get; } =
    [
        new("coverage_relevant_percent", "coverage_relevant_percent", "% covered, relevant")
        {
            Phrase = "share of relevant coefficients that their 95% intervals covered",
        },
        new("coverage_irrelevant_percent", "coverage_irrelevant_percent", "% covered, irrelevant")
        {
            Phrase = "share of irrelevant coefficients that were covered",
        },
        new("length_relevant", "length_relevant", "length, relevant"),
        new("length_irrelevant", "length_irrelevant", "length, irrelevant"),
        new("power_percent", "power_percent", "% found after Holm"),
        new("family_error_percent", "family_error_percent", "% any false finding")
        {
            Phrase = "share of replications with a false finding after Holm's adjustment",
        },
    ];

    public override string[] Headline => [.. Measures.Select(measure => measure.Metric)];

    public override string[] Leading =>
        ["coverage_relevant_percent", "coverage_irrelevant_percent", "family_error_percent"];

    public override StoredTrial Run(Replication data, Method method)
    {
        Effect[] effects = PredictorEffects.Fit(data.Problem(method), method.Settings, method.Kind.Name == Filtered);
        if (!effects.All(effect => double.IsFinite(effect.StandardError)))
            return new StoredTrial { Failure = "the other regressors explain a predictor or the response exactly" };
        double[] adjusted = Significance.Adjust([.. effects.Select(Significance.PValue)], Adjustment.Holm);
        double quantile = Significance.Quantile(Level);
        int[] relevant = [.. Enumerable.Range(0, effects.Length).Where(j => Truth(j) != 0)];
        int[] irrelevant = [.. Enumerable.Range(0, effects.Length).Except(relevant)];
        double anyFalseFinding = irrelevant.Length == 0 ? double.NaN : irrelevant.Max(Found);
        return new StoredTrial
        {
            Values =
            {
                Mean(relevant, Covers),
                Mean(irrelevant, Covers),
                Mean(relevant, Length),
                Mean(irrelevant, Length),
                Mean(relevant, Found),
                anyFalseFinding,
            },
        };

        double Truth(int j) => data.Coefficients.ElementAtOrDefault(j);
        double Covers(int j) => Math.Abs(effects[j].Estimate - Truth(j)) <= Length(j) / 2 ? 100 : 0;
        double Length(int j) => 2 * quantile * effects[j].StandardError;
        double Found(int j) => adjusted[j] < 1 - (Level / 100.0) ? 100 : 0;
        static double Mean(int[] predictors, Func<int, double> value) => predictors.Sum(value) / predictors.Length;
    }
}
