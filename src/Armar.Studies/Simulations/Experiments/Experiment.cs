using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>A number that each trial yields, and how it is summarised over replications.</summary>
/// <param name="Column">Its column in replications.csv.</param>
/// <param name="Metric">The name of its mean, or root mean square, in summary.csv.</param>
/// <param name="Heading">That metric's name for people.</param>
internal sealed record Measure(string Column, string Metric, string Heading)
{
    /// <summary>The name of that metric's ratio to the baseline's, if there is to be one.</summary>
    public string? Ratio { get; init; }

    public bool IsRootMeanSquare { get; init; }

    /// <summary>Whether its standard deviation and quantiles are reported too.</summary>
    public bool HasSpread { get; init; }

    /// <summary>Whether it lies between −1 and 1, and has its density reported.</summary>
    public bool HasDensity { get; init; }
}

/// <summary>A kind of simulation: what is done with one replication's data, and what is measured.</summary>
internal abstract class Experiment
{
    /// <summary>Regresses on the true shocks, where the ARMAr methods have to estimate them.</summary>
    public const string WorkingModel = "working-model";

    public const int FewestTrainingRows = 8;

    public static IReadOnlyList<Experiment> All { get; } =
    [
        new ForecastExperiment(),
        new CorrelationExperiment(),
        new CollinearityExperiment(),
        new LeastSquaresExperiment(),
        new ResidualExperiment(),
        new InferenceExperiment(),
    ];

    public abstract string Name { get; }

    public abstract IReadOnlyList<MethodKind> Kinds { get; }

    /// <summary>Whether its methods can have a window of their own, and leave predictors out.</summary>
    public virtual bool TakesOwnSamples => false;

    /// <summary>Those compared when a study lists none.</summary>
    public virtual IEnumerable<string> UsualMethods => Kinds.Select(kind => kind.Name);

    public abstract Measure[] Measures { get; }

    /// <summary>The metrics that are printed.</summary>
    public abstract string[] Headline { get; }

    /// <summary>Whether trials say which predictors they selected.</summary>
    public virtual bool Selects => false;

    /// <summary>A value for each measure, NaN where it is undefined; or a failure.</summary>
    public abstract StoredTrial Run(Replication data, Method method);

    /// <summary>Why a scenario cannot be run, and the cure; null if it can.</summary>
    public virtual string? Objection(RegressionProcess process, int periods, int firstRow) =>
        firstRow + 1 + FewestTrainingRows is var least && periods < least
            ? $"the lags leave too few periods to fit on. Use a t of at least {least}, or fewer lags."
            : null;

    /// <summary>Kinds that the experiment itself fits, and that make no forecast.</summary>
    protected static MethodKind[] Estimators(params string[] names) =>
        Array.ConvertAll(names, name => new MethodKind(name, "an estimator of this experiment")
        {
            Keys = [.. LassoKeys.WithLags, .. FilterKeys.All],
        });

    protected static StoredTrial Measured(params double[] values) =>
        Array.TrueForAll(values, double.IsFinite)
            ? new StoredTrial { Values = { values } }
            : new StoredTrial { Failure = "the numbers are too large for double precision" };
}
