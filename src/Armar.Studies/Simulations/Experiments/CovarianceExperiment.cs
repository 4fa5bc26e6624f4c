using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using MathNet.Numerics.Distributions;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>The sample covariance of the first two series, with divisor t − 1.</summary>
internal sealed class CovarianceExperiment : Experiment
{
    public override string Name => "covariance";

    public override IReadOnlyList<MethodKind> Kinds { get; } = Estimators("simulated");

    public override TrialMeasure[] Measures { get; } =
    [
        new("covariance", "covariance", "covariance")
        {
            HasSpread = true,
            HasDensity = true,
            Phrase = "sample covariance",
        },
    ];

    public override string[] Headline => ["covariance", "covariance_sd"];

    public override string[] Leading => ["covariance_sd"];

    public override (string Value, string Theory) DensityColumns => ("covariance", "normal");

    public override StoredTrial Run(Replication data, Method method)
    {
        double[] first = data.Sample.Predictors.Column(0);
        double[] second = data.Sample.Predictors.Column(1);
        Kernels.Centre(first);
        Kernels.Centre(second);
        return Measured(Kernels.Dot(first, second) / (first.Length - 1));
    }

    public override string? Objection(RegressionProcess process, int periods, int firstRow) =>
        process.Predictors < 2 ? "a covariance needs two series. Use an n of 2." : null;

    /// <summary>Bartlett's variance for independent AR(1) series. For white noise it is 1/(t − 1), exactly.</summary>
    public override Approximation? Approximate(RegressionProcess process, int periods)
    {
        if (process.IndependentPair() is not var (first, second))
            return null;
        double variances = 1 / ((1 - (first * first)) * (1 - (second * second)));
        double inflation = (1 + (first * second)) / (1 - (first * second));
        double deviation = Math.Sqrt(variances * inflation / (periods - 1));
        return new Approximation(
            "normal",
            "the normal approximation",
            covariance => Normal.PDF(0, deviation, covariance),
            [("covariance_sd", deviation)]
        );
    }
}
