using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods.External;
using Armar.Studies.Methods.Users;
using Armar.Studies.Simulations.Experiments;
using Armar.Studies.Simulations.Generators;

namespace Armar.Studies.Simulations.Design;

/// <summary>A simulation's settings, checked, with every default filled in.</summary>
internal sealed record SimulationDesign
{
    private const double UsualLevel = 95;
    private const int BlockOfEstimates = 100;
    private const int BlockOfForecasts = 10;

    public SimulationDesign(
        SettingTable table,
        IReadOnlyList<IForecastMethod>? ownMethods = null,
        Generator? ownGenerator = null
    )
    {
        Name = table.Read(SimulationKeys.Name) ?? "simulation";
        Title = table.Read(SimulationKeys.Title);
        string[] kinds = [.. Experiment.All.Select(experiment => experiment.Name)];
        string typed = table.Has("experiment") ? table.Scalar("experiment") : kinds[0];
        LibrarySimulation? delegates = LibrarySimulation.Read(table, ownGenerator);
        CodeReference? generator = GeneratedData.Generator(table, hasDelegate: delegates is not null);
        bool isGenerated = generator is not null || delegates is not null;
        Experiment = isGenerated ? new GeneratedExperiment() : Experiment.All[table.Match("experiment", typed, kinds)];
        Level = table.Read(SimulationKeys.Level) ?? UsualLevel;
        Replications = table.Read(SimulationKeys.Replications);
        Seed = table.Read(SimulationKeys.Seed);
        PerReplication = table.Read(SimulationKeys.PerReplication);
        TestsNormality = table.Read(SimulationKeys.Normality);
        if (TestsNormality && !isGenerated && !Experiment.Measures.Any(measure => measure.HasSpread))
        {
            throw table.Error(
                SimulationKeys.Normality,
                $"the {Experiment.Name} experiment gives no distribution to test. Leave this out."
            );
        }
        Grid = new ScenarioGrid(table, Experiment);
        Precision = PrecisionGoal.Read(table);
        Counts = ReplicationCounts.Read(table, Grid.Scenarios.Length);
        if (isGenerated)
        {
            Processes = new RegressionProcess?[Grid.Scenarios.Length];
            Methods = SimulatedMethods.Read(
                table,
                Experiment,
                ownMethods ?? [],
                generator is null ? null : (generator, Grid.Scenarios[0].Arguments()),
                delegates
            );
            Generated = new GeneratedData(Methods.Simulation!, Methods, Experiment);
            BlockSize = table.Read(SimulationKeys.BlockSize)
                ?? (Generated.HasForecasts ? BlockOfForecasts : BlockOfEstimates);
            Resolved = table.Resolve(
                SimulationKeys.All,
                [SimulationKeys.Name.Is(Name), Grid.Settled, .. Methods.Settled]
            );
            return;
        }

        var reader = new ProcessReader(table);
        RegressionProcess[] processes = Array.ConvertAll(Grid.Scenarios, reader.Read);
        Processes = processes;
        if (Grid.Variables.Except(ScenarioGrid.Standard).Except(reader.Used).FirstOrDefault() is { } unused)
        {
            throw table.Error(
                "grid",
                $"nothing uses '{unused}'. Name it in a formula, as in ar = [\"{unused}\"], or remove it. "
                    + $"The variables that need no formula are {string.Join(", ", ScenarioGrid.Standard)}."
            );
        }

        Methods = SimulatedMethods.Read(table, Experiment, ownMethods ?? []);
        foreach ((Scenario scenario, RegressionProcess process) in Grid.Scenarios.Zip(processes))
        {
            string? objection = Experiment.Objection(process, scenario.Periods, Methods.FirstRow)
                ?? Methods.Objection(process.Predictors, scenario.Periods);
            if (objection is not null)
                throw table.Error("grid", $"at {scenario.Label}, {objection}");
        }
        Resolved = table.Resolve(
            SimulationKeys.All,
            [
                SimulationKeys.Name.Is(Name),
                new Setting("experiment", Experiment.Name),
                Grid.Settled,
                .. reader.Settled,
                .. Methods.Settled,
            ]
        );
    }

    /// <summary>The settings as the study stores them.</summary>
    public SettingTable Resolved { get; }

    public string Name { get; }

    public string? Title { get; }

    public Experiment Experiment { get; }

    /// <summary>The most that a scenario has.</summary>
    public int Replications { get; }

    /// <summary>Empty unless the scenarios stop once they are precise enough.</summary>
    public PrecisionGoal[] Precision { get; }

    public ReplicationCounts Counts { get; init; }

    public long Seed { get; }

    public bool PerReplication { get; }

    public bool TestsNormality { get; }

    public ScenarioGrid Grid { get; }

    /// <summary>One for each scenario. They are null if the user's generator draws the data.</summary>
    public RegressionProcess?[] Processes { get; }

    /// <summary>Null unless the user's generator draws the data.</summary>
    public GeneratedData? Generated { get; }

    /// <summary>The replications in a unit. Null where the size of the process decides.</summary>
    public int? BlockSize { get; }

    /// <summary>The nominal level of the estimators' intervals, in percent.</summary>
    public double Level { get; }

    /// <summary>The nominal size of their tests.</summary>
    public double TestSize => (100 - Level) / 100;

    public SimulatedMethods Methods { get; }

    /// <summary>The sample lives as long as the scratch scope.</summary>
    public Sample Draw(Scratch scratch, int scenario, int replication)
    {
        var random = new RandomStream(RandomKey(scenario, replication));
        return Processes[scenario]!.Draw(scratch, random, Grid.Scenarios[scenario].Periods);
    }

    /// <summary>For each of some consecutive replications, every method's trial on its data.</summary>
    public IEnumerable<StoredTrial[]> Run(int scenario, int first, int count)
    {
        IEnumerable<int> replications = Enumerable.Range(first, count);
        return Generated is null
            ? replications.Select(replication => Recycler.Run(() => RunProcess(scenario, replication)))
            : Generated.Run(
                Grid.Scenarios[scenario].Arguments(),
                [.. replications.Select(replication => RandomKey(scenario, replication))]
            );
    }

    private StoredTrial[] RunProcess(int scenario, int replication)
    {
        using var scratch = Scratch.Open();
        var data = new Replication(
            Processes[scenario]!.Coefficients,
            Draw(scratch, scenario, replication),
            Methods.FirstRow,
            Methods.Samples,
            RandomKey(scenario, replication)
        );
        return Array.ConvertAll(Methods.All, method => Experiment.Run(data, method));
    }

    public string RandomKey(int scenario, int replication) =>
        FormattableString.Invariant($"{Seed}|{Grid.Scenarios[scenario].Label}|{replication}");
}
