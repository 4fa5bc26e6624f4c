using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Results;
using Armar.Studies.Runs;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Summary;

/// <summary>Folds a simulation's results into its tables.</summary>
internal sealed class SimulationSummary(SimulationDesign design, PublishedFigures paper) : ISummary
{
    /// <summary>The screen and the report have room for this many.</summary>
    public const int MostEstimandsShown = 8;

    public const string FailedFits = "failed_fits";
    public const string WarnedFits = "warned_fits";

    private readonly ReplicationAggregator _aggregator = new(design);
    private readonly Spool? _spool = design.PerReplication ? new() : null;

    public static IEnumerable<string> Files =>
        ["summary.csv", "selection.csv", "density.csv", "failures.csv", "replications.csv"];

    public SimulationDesign Design => design;

    public PublishedFigures Paper => paper;

    /// <summary>Only to be read once every result has been added.</summary>
    public IReadOnlyList<MetricRow> Rows =>
        field ??= [.. Enumerable.Range(0, design.Processes.Length).SelectMany(Metrics)];

    /// <summary>The experiment's approximation in each scenario, where it has one.</summary>
    public Approximation?[] Theories =>
        field ??= [
            .. design.Processes.Zip(design.Grid.Scenarios, (process, scenario) =>
                process is null ? null : design.Experiment.Approximate(process, scenario.Periods)
            ),
        ];

    public string? TheoryTitle => Theories.FirstOrDefault(theory => theory is not null)?.Title;

    /// <summary>The metrics of the report and the full summary.</summary>
    public string[] Headline => [.. design.Experiment.Headline, .. Normality];

    /// <summary>The metrics of the answer and the first table. Tests of normality lead, if asked for.</summary>
    public string[] Leading =>
        design.TestsNormality && design.Generated is null
            ? [.. Normality, design.Experiment.Leading[0]]
            : design.Experiment.Leading;

    /// <summary>The baseline's density in each scenario, if the experiment has one.</summary>
    public IEnumerable<(int Scenario, Estimate[] Density, Approximation? Theory)> Densities =>
        from one in Tallies
        where one.Method == design.Methods.All[design.Methods.Baseline].Name
        from tally in one.Tally.Measures.Where((_, k) => design.Experiment.Measures[k].HasDensity)
        select (one.Scenario, tally.Density().ToArray(), Theories[one.Scenario]);

    /// <summary>What the user's estimators estimate.</summary>
    public string[] Estimands =>
        field ??= [.. Rows.Select(row => row.Estimand).Where(name => name.Length > 0).Distinct()];

    /// <summary>The replications that have results, which in an unfinished run are fewer than the design's.</summary>
    public ReplicationCounts Done =>
        ReplicationCounts.OfRound(
            _aggregator.Tallies.Select(tallies => (int)(tallies[0].Succeeded + tallies[0].Failed))
        );

    private ILookup<(string Estimand, string Metric), MetricRow> RowsByMetric =>
        field ??= Rows.ToLookup(row => (row.Estimand, row.Metric));

    /// <summary>Those of the first measure that is tested; summary.csv has any others'.</summary>
    private IEnumerable<string> Normality =>
        from measure in design.Experiment.Measures.Where(measure => measure.HasSpread).Take(1)
        from name in new[] { NormalityTally.PValue, NormalityTally.Kurtosis, NormalityTally.Skewness }
        select $"{measure.Metric}_{name}";

    /// <summary>Those of the scenarios that have results.</summary>
    private IEnumerable<(int Scenario, string Method, MethodTally Tally)> Tallies =>
        _aggregator
            .Tallies.SelectMany(
                (tallies, scenario) =>
                    tallies.Select((tally, method) => (scenario, design.Methods.All[method].Name, tally))
            )
            .Where(one => one.tally.Succeeded + one.tally.Failed > 0);

    /// <summary>A grid for each of these metrics that has any rows, and for each estimand that has it.</summary>
    public MetricGrid[] Grids(IEnumerable<string> metrics) =>
        [
            .. from estimand in Estimands.Take(MostEstimandsShown).Prepend("")
            from metric in metrics
            where IsShown(estimand, metric)
            select new MetricGrid(this, metric, [.. RowsByMetric[(estimand, metric)]]),
        ];

    public void Add(byte[] result)
    {
        _aggregator.Add(result);
        _spool?.Add(result);
    }

    public StudyOutput Conclude()
    {
        // A warning quotes one message, and a user's may differ, so theirs go by replication.
        MethodFailure[] failures =
        [
            .. from one in Tallies
            from failure in one.Tally.Failures.OrderBy(pair => design.Generated is null ? 0 : pair.Value.First)
            select new MethodFailure(one.Method, failure.Key, failure.Value.Count),
        ];
        long replications = _aggregator.Tallies.Sum(tallies => tallies[0].Succeeded + tallies[0].Failed);
        return new StudyOutput(
            [.. Tables()],
            [.. new SimulationExhibits(this).All()],
            [
                ("scenarios", design.Processes.Length),
                ("replications", replications),
                ("failed_fits", failures.Sum(failure => failure.Count)),
            ],
            [.. FailureWarnings.For(failures, warmUp: [])],
            FailureWarnings.AllFailed(failures, Tallies.Where(one => one.Tally.Succeeded > 0).Select(one => one.Method))
        )
        {
            Page = new SimulationPage(this).Build(),
            Basis = design.Processes.Length > 1 ? $"{Done.InWords} of each scenario" : Done.InWords,
        };
    }

    /// <summary>Where there is a truth, the errors say more than the estimates' own distribution.</summary>
    private bool IsShown(string estimand, string metric) =>
        RowsByMetric.Contains((estimand, metric))
        && !(GeneratedExperiment.Distribution.Contains(metric) && RowsByMetric.Contains((estimand, "bias")));

    private IEnumerable<Table> Tables()
    {
        var tables = new SimulationTables(design);
        yield return tables.Summary(Rows, paper);
        yield return tables.Failures(Tallies);
        if (design.Generated is not null)
            yield return tables.Warnings(Tallies);
        if (design.Experiment.Selects)
            yield return tables.Selection(Tallies);
        if (design.Experiment.Measures.Any(measure => measure.HasDensity))
            yield return tables.Density(Densities);
        if (_spool is not null)
        {
            var replications =
                from block in _spool.All().Select(bytes => SimulationBlock.Parser.ParseFrom(bytes))
                from one in ReplicationAggregator.Wanted(block, design)
                select (block.Scenario, one.Replication, one.Trials);
            yield return tables.Replications("replications.csv", replications);
        }
    }

    private IEnumerable<MetricRow> Metrics(int scenario)
    {
        foreach ((MethodTally tally, Method method) in _aggregator.Tallies[scenario].Zip(design.Methods.All))
        {
            if (tally.Succeeded + tally.Failed == 0)
                yield break;
            foreach ((string metric, Estimate estimate) in tally.Measures.SelectMany(measure => measure.Metrics()))
            {
                if (design.Generated is null || estimate.Replications > 0)
                    yield return new MetricRow(scenario, method.Name, metric, estimate);
            }
            foreach ((string estimand, EstimandTally estimates) in tally.Estimands)
            {
                foreach ((string metric, Estimate estimate) in estimates.Metrics())
                    yield return new MetricRow(scenario, method.Name, metric, estimate) { Estimand = estimand };
            }

            long all = tally.Succeeded + tally.Failed;
            yield return new MetricRow(scenario, method.Name, FailedFits, new Estimate(tally.Failed, double.NaN, all));
            if (design.Generated is not null)
            {
                yield return new MetricRow(
                    scenario,
                    method.Name,
                    WarnedFits,
                    new Estimate(tally.Warned, double.NaN, all)
                );
            }
        }

        if (Theories[scenario] is not { } theory)
            yield break;
        foreach ((string metric, double value) in theory.Metrics)
            yield return new MetricRow(scenario, theory.Method, metric, new Estimate(value, double.NaN, 0));
    }
}
