using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>The sample correlation of the first two series.</summary>
internal sealed class CorrelationExperiment : Experiment
{
    public const string Theory = "proposition-1";

    public static IReadOnlyList<double> Thresholds { get; } = [0.1, 0.3, 0.5];

    public override string Name => "correlation";

    public override IReadOnlyList<MethodKind> Kinds { get; } = Estimators("simulated");

    public override Measure[] Measures { get; } =
    [
        new("correlation", "correlation", "correlation") { HasSpread = true, HasDensity = true },
        .. Thresholds.Select(threshold => new Measure(
            Exceeds(threshold),
            Exceeds(threshold),
            FormattableString.Invariant($"P(|r| >= {threshold})")
        )),
    ];

    public override string[] Headline => ["correlation", "correlation_sd", .. Thresholds.Select(Exceeds)];

    public static string Exceeds(double threshold) => FormattableString.Invariant($"exceeds_{threshold}");

    /// <summary>Null unless the two are independent Gaussian AR(1) series, as the proposition assumes.</summary>
    public static SpuriousCorrelation? Proposition(RegressionProcess process, int periods) =>
        process is { Loading: 0, Shocks: { Distribution: ShockDistribution.Normal, Rho: 0 } }
        && process.Groups[0].Process.FirstOrderPersistence is { } first
        && process.Groups[process.Groups[0].Count > 1 ? 0 : 1].Process.FirstOrderPersistence is { } second
        && SpuriousCorrelation.IsDefined(periods, first, second)
            ? new SpuriousCorrelation(periods, first, second)
            : null;

    public override StoredTrial Run(Replication data, Method method)
    {
        double correlation = Correlations.Of(data.Sample.Predictors.SliceColumns(0, 2))[0, 1];
        return Measured([correlation, .. Thresholds.Select(threshold => Math.Abs(correlation) >= threshold ? 1.0 : 0)]);
    }

    public override string? Objection(RegressionProcess process, int periods, int firstRow) =>
        process.Predictors < 2 ? "there is no pair to correlate. Use an n of 2." : null;
}
