using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods.Users;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Design;

/// <summary>A simulation's settings, checked, with every default filled in.</summary>
internal sealed record SimulationDesign
{
    public SimulationDesign(SettingTable table, IReadOnlyList<IForecastMethod>? ownMethods = null)
    {
        Name = table.Read(SimulationKeys.Name) ?? "simulation";
        Title = table.Read(SimulationKeys.Title);
        string[] kinds = [.. Experiment.All.Select(experiment => experiment.Name)];
        string typed = table.Has("experiment") ? table.Scalar("experiment") : kinds[0];
        Experiment = Experiment.All[table.Match("experiment", typed, kinds)];
        Replications = table.Read(SimulationKeys.Replications);
        Seed = table.Read(SimulationKeys.Seed);
        PerReplication = table.Read(SimulationKeys.PerReplication);
        TestsNormality = table.Read(SimulationKeys.Normality);
        if (TestsNormality && !Experiment.Measures.Any(measure => measure.HasSpread))
        {
            throw table.Error(
                SimulationKeys.Normality,
                $"the {Experiment.Name} experiment gives no distribution to test. Leave this out."
            );
        }
        Grid = new ScenarioGrid(table, Experiment);
        Precision = PrecisionGoal.Read(table);
        Counts = ReplicationCounts.Read(table, Grid.Scenarios.Length);

        var reader = new ProcessReader(table);
        Processes = Array.ConvertAll(Grid.Scenarios, reader.Read);
        if (Grid.Variables.Except(ScenarioGrid.Standard).Except(reader.Used).FirstOrDefault() is { } unused)
        {
            throw table.Error(
                "grid",
                $"nothing uses '{unused}'. Name it in a formula, as in ar = [\"{unused}\"], or remove it. "
                    + $"The variables that need no formula are {string.Join(", ", ScenarioGrid.Standard)}."
            );
        }

        Methods = SimulatedMethods.Read(table, Experiment, ownMethods ?? []);
        foreach ((Scenario scenario, RegressionProcess process) in Grid.Scenarios.Zip(Processes))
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

    /// <summary>One for each scenario.</summary>
    public RegressionProcess[] Processes { get; }

    public SimulatedMethods Methods { get; }

    /// <summary>The sample lives as long as the scratch scope.</summary>
    public Sample Draw(Scratch scratch, int scenario, int replication)
    {
        var random = new RandomStream(RandomKey(scenario, replication));
        return Processes[scenario].Draw(scratch, random, Grid.Scenarios[scenario].Periods);
    }

    /// <summary>Every method's trial on one replication's data.</summary>
    public StoredTrial[] Run(int scenario, int replication)
    {
        using var scratch = Scratch.Open();
        var data = new Replication(
            Processes[scenario],
            Draw(scratch, scenario, replication),
            Methods.FirstRow,
            Methods.Samples,
            RandomKey(scenario, replication)
        );
        return Array.ConvertAll(Methods.All, method => Experiment.Run(data, method));
    }

    private string RandomKey(int scenario, int replication) =>
        FormattableString.Invariant($"{Seed}|{Grid.Scenarios[scenario].Label}|{replication}");
}
