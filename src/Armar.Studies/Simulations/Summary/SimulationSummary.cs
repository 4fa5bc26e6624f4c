using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Methods;
using Armar.Studies.Methods.External;
using Armar.Studies.Runs;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Summary;

/// <summary>Folds a simulation's results into its tables.</summary>
internal sealed class SimulationSummary(SimulationDesign design, PublishedFigures paper) : ISummary
{
    private readonly ReplicationAggregator _aggregator = new(design);
    private readonly BlockSpool? _spool = design.PerReplication ? new() : null;

    public static IEnumerable<string> Files =>
        ["summary.csv", "selection.csv", "density.csv", "failures.csv", "replications.csv"];

    public SimulationDesign Design => design;

    public PublishedFigures Paper => paper;

    public IReadOnlyList<IAggregator> Aggregators => _spool is null ? [_aggregator] : [_aggregator, _spool];

    /// <summary>Only to be read once the aggregators have finished.</summary>
    public IReadOnlyList<MetricRow> Rows =>
        field ??= [.. Enumerable.Range(0, design.Processes.Length).SelectMany(Metrics)];

    /// <summary>The baseline's density in each scenario, if the experiment has one.</summary>
    public IEnumerable<(int Scenario, Estimate[] Density, SpuriousCorrelation? Theory)> Densities =>
        from one in Tallies
        where one.Method == design.Methods.All[design.Methods.Baseline].Name
        from tally in one.Tally.Measures.Where((_, k) => design.Experiment.Measures[k].HasDensity)
        select (one.Scenario, tally.Density().ToArray(), Theory(one.Scenario));

    /// <summary>Those of the scenarios that have results.</summary>
    private IEnumerable<(int Scenario, string Method, MethodTally Tally)> Tallies =>
        _aggregator
            .Tallies.SelectMany(
                (tallies, scenario) =>
                    tallies.Select((tally, method) => (scenario, design.Methods.All[method].Name, tally))
            )
            .Where(one => one.tally.Succeeded + one.tally.Failed > 0);

    public StudyOutput Conclude()
    {
        var failures = Tallies
            .SelectMany(one =>
                one.Tally.Failures.Select(failure => (one.Method, Reason: failure.Key, failure.Value.Count))
            )
            .ToList();
        string[] broken =
        [
            .. Tallies
                .GroupBy(one => one.Method)
                .Where(method => method.All(one => one.Tally.Succeeded == 0))
                .Select(method => method.Key),
        ];
        return new StudyOutput(
            [.. Tables()],
            [.. SimulationExhibits.For(this)],
            [
                ("scenarios", design.Processes.Length),
                ("replications", _aggregator.Tallies.Sum(tallies => tallies[0].Succeeded + tallies[0].Failed)),
                ("failed_fits", failures.Sum(failure => failure.Count)),
            ],
            [
                .. failures
                    .GroupBy(failure => FailureText.Cause(failure.Reason))
                    .Select(alike =>
                        $"{Figures.Count(alike.Sum(failure => failure.Count), "fit")} failed, as {alike.Key} ({Figures.Some([.. alike.Select(failure => failure.Method).Distinct()])}). See failures.csv."
                        + FailureText.Detail(alike.First().Reason)
                    ),
            ],
            broken.Length == 0
                ? null
                : $"Every fit of {string.Join(", ", broken)} failed: {FailureText.Cause(failures.First(failure => failure.Method == broken[0]).Reason)}."
        )
        {
            Page = new SimulationPage(this).Build(),
        };
    }

    private IEnumerable<CsvTable> Tables()
    {
        var tables = new SimulationTables(design);
        yield return tables.Summary(Rows, paper);
        yield return tables.Failures(Tallies);
        if (design.Experiment.Selects)
            yield return tables.Selection(Tallies);
        if (design.Experiment.Measures.Any(measure => measure.HasDensity))
            yield return tables.Density(Densities);
        if (_spool is not null)
        {
            yield return tables.Replications(
                "replications.csv",
                _spool
                    .Blocks()
                    .SelectMany(block =>
                        ReplicationAggregator
                            .Wanted(block, design)
                            .Select(one => (block.Scenario, one.Replication, one.Trials))
                    )
            );
        }
    }

    private IEnumerable<MetricRow> Metrics(int scenario)
    {
        foreach ((MethodTally tally, Method method) in _aggregator.Tallies[scenario].Zip(design.Methods.All))
        {
            if (tally.Succeeded + tally.Failed == 0)
                yield break;
            foreach ((string metric, Estimate estimate) in tally.Measures.SelectMany(measure => measure.Metrics()))
                yield return new MetricRow(scenario, method.Name, metric, estimate);
            yield return new MetricRow(
                scenario,
                method.Name,
                "failed_fits",
                new Estimate(tally.Failed, double.NaN, tally.Succeeded + tally.Failed)
            );
        }

        if (Theory(scenario) is not { } theory)
            yield break;
        foreach (double threshold in CorrelationExperiment.Thresholds)
        {
            yield return new MetricRow(
                scenario,
                CorrelationExperiment.Theory,
                CorrelationExperiment.Exceeds(threshold),
                new Estimate(theory.TailProbability(threshold), double.NaN, 0)
            );
        }
    }

    private SpuriousCorrelation? Theory(int scenario) =>
        design.Experiment is CorrelationExperiment
            ? CorrelationExperiment.Proposition(design.Processes[scenario], design.Grid.Scenarios[scenario].Periods)
            : null;
}
