using Armar.Numerics.Inference;
using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>How often 95% intervals hold the truth: the desparsified LASSO's, filtered or not, and users'.</summary>
internal sealed class InferenceExperiment : Experiment
{
    private const string Filtered = "desparsified-armar";
    private const int Level = 95;

    private static readonly double Quantile = Significance.Quantile(Level);

    public override string Name => "inference";

    public override IReadOnlyList<MethodKind> Kinds { get; } = Estimators("desparsified-lasso", Filtered);

    public override bool TakesUsersCode => true;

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
        if (!Kinds.Contains(method.Kind))
            return FromStated(data.Forecast(method), stated => UsersTrial(data, stated));

        Effect[] effects = PredictorEffects.Fit(data.Problem(method), method.Settings, method.Kind.Name == Filtered);
        if (!effects.All(effect => double.IsFinite(effect.StandardError)))
            return new StoredTrial { Failure = "the other regressors explain a predictor or the response exactly" };
        return Trial(data, Array.ConvertAll(effects, NormalInterval));
    }

    private static Interval NormalInterval(Effect effect) =>
        new(effect.Estimate, 2 * Quantile * effect.StandardError, Significance.PValue(effect));

    /// <summary>Bounds win over a standard error, but only a standard error gives a test.</summary>
    private static Interval UsersInterval(StatedCoefficient stated)
    {
        Interval normal = NormalInterval(new Effect(stated.Estimate, stated.Estimate, stated.StandardError));
        return double.IsNaN(stated.Lower)
            ? normal
            : normal with
            {
                Centre = (stated.Lower + stated.Upper) / 2,
                Length = stated.Upper - stated.Lower,
            };
    }

    private static StoredTrial UsersTrial(Replication data, StatedCoefficient[] stated)
    {
        StatedCoefficient[] ordered = [.. stated.OrderBy(one => one.Predictor)];
        Interval[] intervals = Array.ConvertAll(ordered, UsersInterval);
        bool isWhole =
            ordered.Select(one => one.Predictor).SequenceEqual(Enumerable.Range(0, data.Sample.Predictors.Columns))
            && Array.TrueForAll(intervals, interval => double.IsFinite(interval.Length));
        return isWhole
            ? Trial(data, intervals)
            : new StoredTrial
            {
                Failure = "the method did not give each predictor one coefficient, with a standard error or bounds",
            };
    }

    private static StoredTrial Trial(Replication data, Interval[] intervals)
    {
        double[] adjusted = Significance.Adjust([.. intervals.Select(one => one.PValue)], Adjustment.Holm);
        bool isTested = !Array.Exists(adjusted, double.IsNaN);
        int[] relevant = [.. Enumerable.Range(0, intervals.Length).Where(j => Truth(j) != 0)];
        int[] irrelevant = [.. Enumerable.Range(0, intervals.Length).Except(relevant)];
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
        double Covers(int j) => Math.Abs(intervals[j].Centre - Truth(j)) <= Length(j) / 2 ? 100 : 0;
        double Length(int j) => intervals[j].Length;
        double Found(int j) => isTested ? (adjusted[j] < 1 - (Level / 100.0) ? 100 : 0) : double.NaN;
        static double Mean(int[] predictors, Func<int, double> value) => predictors.Sum(value) / predictors.Length;
    }

    private readonly record struct Interval(double Centre, double Length, double PValue);
}
