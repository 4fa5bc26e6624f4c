using Armar.Studies.Core;
using Armar.Studies.Methods.Users;
using Armar.Studies.Runs;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Generators;

namespace Armar.Studies.Simulations;

/// <summary>A simulation's settings. Whatever is left null is as the study has it.</summary>
public sealed record SimulationOptions
{
    /// <summary>A built-in study's name, or the path of a study file. With a generator, any name.</summary>
    public required string Study { get; init; }

    /// <summary>Replications of each scenario.</summary>
    public int? Replications { get; init; }

    /// <summary>
    /// Stops each scenario at this Monte Carlo standard error of the leading metric, with <see cref="Replications"/>
    /// as the limit. <see cref="Keys"/> can name other metrics, as in <c>["precision"] = "rmsfe=0.01"</c>.
    /// </summary>
    public double? Precision { get; init; }

    /// <summary>With the scenario and the replication's number, it fixes every draw.</summary>
    public long? Seed { get; init; }

    /// <summary>Values for variables of the grid, each as in <c>n=150,300</c>.</summary>
    public IReadOnlyList<string>? Set { get; init; }

    /// <summary>The methods to compare: the study's names, Armar's, or specs.</summary>
    public IReadOnlyList<string>? Methods { get; init; }

    /// <summary>The method that ratios are taken to.</summary>
    public string? RelativeTo { get; init; }

    /// <summary>Whether the tables include replications.csv, with a row for each replication and method.</summary>
    public bool? PerReplication { get; init; }

    /// <summary>Whether the summary has the estimates' skewness, kurtosis and Shapiro–Wilk test.</summary>
    public bool? Normality { get; init; }

    /// <summary>
    /// Methods of your own, for a forecast experiment. Each runs beside the study's with its defaults, unless a spec
    /// in <see cref="Methods"/> uses it. They give no coefficients, so only their forecasts are judged.
    /// </summary>
    public IReadOnlyList<IForecastMethod> OwnMethods { get; init; } = [];

    /// <summary>Draws the data, and has estimators of its own. <see cref="Set"/> can give its whole grid.</summary>
    public Generator? Generator { get; init; }

    /// <summary>
    /// Any option by its study key, such as <c>["signal"] = "shocks"</c>, with a value as a study file would give it.
    /// It wins over a property.
    /// </summary>
    public IReadOnlyDictionary<string, object>? Keys { get; init; }

    /// <summary>
    /// Whether the Python, R or other code that the study file names may run. Code named in <see cref="Methods"/>
    /// always may.
    /// </summary>
    public bool AllowCode { get; init; }

    /// <summary>The folder, the threads and the progress reports.</summary>
    public ExecutionOptions Execution { get; init; } = new();

    internal SettingTable ToSettings()
    {
        SettingTable own = Library.Settings(
            SimulationKeys.All,
            [
                (SimulationKeys.Replications, Replications),
                (SimulationKeys.Precision, Precision),
                (SimulationKeys.Seed, Seed),
                (SimulationKeys.Set, Set),
                (SimulationKeys.Methods, Methods),
                (SimulationKeys.RelativeTo, RelativeTo),
                (SimulationKeys.PerReplication, PerReplication),
                (SimulationKeys.Normality, Normality),
            ],
            Keys
        );
        SettingTable study =
            Generator is null || StudyFile.IsOne(Study)
                ? BuiltInStudies.Load(Study, SimulationKeys.All)
                : new SettingTable([]).With(SimulationKeys.Name.Is(Study));
        return study.Overlaid(own.With(IUserCode.Allow.Is(AllowCode)));
    }
}
