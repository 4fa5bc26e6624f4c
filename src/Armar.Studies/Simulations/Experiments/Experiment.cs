using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>A kind of simulation: what is done with one replication's data, and what is measured.</summary>
internal abstract class Experiment
{
    /// <summary>Regresses on the true shocks, where the ARMAr methods have to estimate them.</summary>
    public const string WorkingModel = "working-model";

    private const int FewestTrainingRows = 8;

    public static IReadOnlyList<Experiment> All { get; } =
    [
        new ForecastExperiment(),
        new CorrelationExperiment(),
        new CollinearityExperiment(),
        new LeastSquaresExperiment(),
        new ResidualExperiment(),
        new InferenceExperiment(),
        new CovarianceExperiment(),
    ];

    public abstract string Name { get; }

    public abstract IReadOnlyList<MethodKind> Kinds { get; }

    /// <summary>Whether its methods can have a window of their own, and leave predictors out.</summary>
    public virtual bool TakesOwnSamples => false;

    /// <summary>Whether a Python, R or other program can be one of its methods.</summary>
    public virtual bool TakesUsersCode => false;

    /// <summary>Those compared when a study lists none.</summary>
    public virtual IEnumerable<string> UsualMethods => Kinds.Select(kind => kind.Name);

    public abstract TrialMeasure[] Measures { get; }

    /// <summary>The metrics that the report and the full summary show.</summary>
    public abstract string[] Headline { get; }

    /// <summary>The metrics that the answer and the first table show, the most important first.</summary>
    public abstract string[] Leading { get; }

    /// <summary>The columns of density.csv, if a measure has a density.</summary>
    public virtual (string Value, string Theory) DensityColumns => ("correlation", "proposition_1");

    /// <summary>Whether trials say which predictors they selected.</summary>
    public virtual bool Selects => false;

    /// <summary>A value for each measure, NaN where it is undefined; or a failure.</summary>
    public abstract StoredTrial Run(Replication data, Method method);

    /// <summary>Why a scenario cannot be run, and the cure; null if it can.</summary>
    public virtual string? Objection(RegressionProcess process, int periods, int firstRow) =>
        periods < FewestPeriods(firstRow)
            ? $"the lags leave too few periods to fit on. Use a t of at least {FewestPeriods(firstRow)}, or fewer lags."
            : null;

    public static int FewestPeriods(int firstRow) => firstRow + 1 + FewestTrainingRows;

    /// <summary>Null unless theory has something to say of this process.</summary>
    public virtual Approximation? Approximate(RegressionProcess process, int periods) => null;

    /// <summary>Kinds that the experiment itself fits, and that make no forecast.</summary>
    protected static MethodKind[] Estimators(params string[] names) =>
        Array.ConvertAll(names, name => new MethodKind(name, "an estimator of this experiment")
        {
            Keys = [.. LassoKeys.WithLags, .. FilterKeys.All],
        });

    /// <summary>Measures the coefficients that a user's method gives the predictors' latest values.</summary>
    protected static StoredTrial FromStated(MethodForecast reply, Func<StatedCoefficient[], StoredTrial> measure) =>
        reply.Coefficients is { } stated
            ? measure([.. stated.Where(coefficient => coefficient.Lag == 0)])
            : new StoredTrial { Failure = reply.Failure ?? "the method returned no coefficients" };

    protected static StoredTrial Measured(params double[] values) =>
        Array.TrueForAll(values, double.IsFinite)
            ? new StoredTrial { Values = { values } }
            : new StoredTrial { Failure = "the numbers are too large for double precision" };
}
