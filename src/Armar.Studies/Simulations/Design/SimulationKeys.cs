using System.Globalization;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods.External;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Methods.Users;
using Armar.Studies.Simulations.Generators;

namespace Armar.Studies.Simulations.Design;

/// <summary>A simulation's options.</summary>
internal static class SimulationKeys
{
    public const int MostReplications = 100_000_000;

    private static readonly (string Name, string Help)[] FileOnly =
    [
        ("experiment", "What a simulation measures on Armar's own processes."),
        ("grid", "A simulation's parameters. An array gives a scenario for each of its values."),
        ("predictors", "Each table [[predictors]] is a group of simulated series, with count, ar and ma."),
        ("factor", "The simulated predictors' common factor, with ar and ma."),
        ("shocks", "The simulated shocks, with distribution, df, structure and correlation."),
        ("errors", "The simulated regression's errors, with ar, ma and sd."),
    ];

    public static SettingKey<int> Replications { get; } =
        Key.Int(
            "replications",
            1000,
            (1, MostReplications),
            "Replications of each scenario. Raising it on a finished run computes only the new ones",
            "the study's"
        ) with
        {
            ChangesUnits = false,
        };

    public static SettingKey<string[]?> Precision { get; } =
        Key.List(
            "precision",
            "X|METRIC=X",
            "Stop each scenario at this Monte Carlo standard error of the leading metric, or of those named, "
                + "with --replications as the limit"
        ) with
        {
            ChangesUnits = false,
        };

    public static SettingKey<string?> Name { get; } =
        Key.Text("name", "", "A simulation's name (that of its file)") with
        {
            Shape = KeyShape.Table,
        };

    public static SettingKey<string?> Title { get; } =
        Key.Text("title", "", "The heading of a simulation's report") with
        {
            Shape = KeyShape.Table,
        };

    public static SettingKey<long> Seed { get; } =
        new("seed", "N", "With the scenario and the replication's number, it fixes every draw (1).", KeyShape.Value)
        {
            Default = 1,
            Parse = table =>
                long.TryParse(table.Scalar("seed"), NumberStyles.Integer, CultureInfo.InvariantCulture, out long seed)
                    ? seed
                    : throw table.Error(
                        "seed",
                        $"'{table.Scalar("seed")}' is not a whole number of at most 18 digits."
                    ),
            Store = seed => seed,
        };

    public static SettingKey Set { get; } =
        new(
            "set",
            "n=150,300",
            "Values for a variable of the grid, instead of the study's own. May be repeated.",
            KeyShape.Repeated
        );

    public static SettingKey Methods { get; } =
        SpecReader.MethodsKey with
        {
            Help = "The methods to compare: the study's names, Armar's, or specs such as lasso(criterion=aic|bic).",
        };

    public static SettingKey<string?> RelativeTo { get; } =
        Key.Text("relative-to", "METHOD", "The method that ratios are taken to", "the first");

    public static SettingKey<bool> PerReplication { get; } =
        Key.Switch("per-replication", "Also write replications.csv, with a row for each replication and method") with
        {
            ChangesUnits = false,
        };

    public static SettingKey<SignalSource> Signal { get; } =
        Key.Choice(
            "signal",
            SignalSource.Predictors,
            "Whether snr measures the signal by the predictors or by their shocks, unless the study says"
        );

    public static SettingKey<bool> Normality { get; } =
        Key.Switch("normality", "Also give the skewness, the kurtosis and the Shapiro-Wilk test of the estimates") with
        {
            ChangesUnits = false,
        };

    public static SettingKey<string?> Generate { get; } =
        Key.Text("generate", "python:FILE.py:FUNCTION", "A function of your own, in Python or R, that draws the data");

    public static SettingKey<double?> Level { get; } =
        Key.OptionalNumber(
            "level",
            new NumberRange(percent => percent is >= 50 and < 100, "a percentage from 50 to below 100"),
            "The nominal level of your estimators' intervals, in percent. Tests reject at 100 less this",
            "95"
        ) with
        {
            ChangesUnits = false,
        };

    public static SettingKey<int?> BlockSize { get; } =
        Key.OptionalInt(
            "block-size",
            (1, 10_000),
            "Replications of your generator in one unit of work. Lower it if each is slow",
            "100, or 10 with Armar's methods"
        );

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        Replications,
        Precision,
        ReplicationCounts.StoredKey,
        Seed,
        Set,
        Methods,
        RelativeTo,
        PerReplication,
        Signal,
        Normality,
        Generate,
        Level,
        BlockSize,
        .. MethodCatalog.Keys,
        ExternalMethods.StoredKey,
        LibraryMethods.StoredKey,
        LibrarySimulation.StoredKey,
        Name,
        Title,
        ProcessKeys.Coefficients,
        .. FileOnly.Select(key => new SettingKey(key.Name, "", key.Help, KeyShape.Table)),
        SpecReader.TablesKey,
    ];
}
