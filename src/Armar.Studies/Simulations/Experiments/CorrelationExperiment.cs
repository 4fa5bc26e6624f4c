using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using static System.FormattableString;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>The sample correlation of the first two series.</summary>
internal sealed class CorrelationExperiment : Experiment
{
    private static readonly double[] Thresholds = [0.1, 0.3, 0.5];

    public override string Name => "correlation";

    public override IReadOnlyList<MethodKind> Kinds { get; } = Estimators("simulated");

    public override TrialMeasure[] Measures { get; } =
    [
        new("correlation", "correlation", "correlation")
        {
            HasSpread = true,
            HasDensity = true,
            Phrase = "sample correlation",
        },
        .. Thresholds.Select(Tail),
    ];

    public override string[] Headline => ["correlation", "correlation_sd", .. Thresholds.Select(Exceeds)];

    public override string[] Leading => [Exceeds(0.3), Exceeds(0.5), "correlation_sd", "correlation"];

    /// <summary>Null unless the two are independent Gaussian AR(1) series, as the proposition assumes.</summary>
    public override Approximation? Approximate(RegressionProcess process, int periods)
    {
        if (
            process.IndependentPair() is not var (first, second)
            || !SpuriousCorrelation.IsDefined(periods, first, second)
        )
        {
            return null;
        }
        var theory = new SpuriousCorrelation(periods, first, second);
        return new Approximation(
            "proposition-1",
            "the paper's Proposition 1",
            theory.Density,
            [.. Thresholds.Select(threshold => (Exceeds(threshold), theory.TailProbability(threshold)))]
        );
    }

    public override StoredTrial Run(Replication data, Method method)
    {
        double correlation = Correlations.Of(data.Sample.Predictors.SliceColumns(0, 2))[0, 1];
        return Measured([correlation, .. Thresholds.Select(threshold => Math.Abs(correlation) >= threshold ? 1.0 : 0)]);
    }

    public override string? Objection(RegressionProcess process, int periods, int firstRow) =>
        process.Predictors < 2 ? "there is no pair to correlate. Use an n of 2." : null;

    private static string Exceeds(double threshold) => Invariant($"exceeds_{threshold}");

    private static TrialMeasure Tail(double threshold) =>
        new(Exceeds(threshold), Exceeds(threshold), Invariant($"P(|r| >= {threshold})"))
        {
            Phrase = Invariant($"chance of a sample correlation of {threshold} or more in size"),
        };
}
