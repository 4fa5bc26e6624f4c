using Armar.Studies.Core;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Summary;

/// <summary>One metric's estimates by scenario and method, with the paper's figures where it prints any.</summary>
internal sealed class MetricGrid
{
    private readonly SimulationSummary _summary;
    private readonly Dictionary<string, MetricRow?[]> _byMethod = [];

    public MetricGrid(SimulationSummary summary, string metric, MetricRow[] rows)
    {
        (_summary, Metric, Rows) = (summary, metric, rows);
        Decimals = SimulationExhibits.Decimals(metric, rows);
        Methods = [.. rows.Select(row => row.Method).Distinct()];
        Array.ForEach(Methods, method => _byMethod[method] = new MetricRow?[summary.Design.Grid.Scenarios.Length]);
        Array.ForEach(rows, row => _byMethod[row.Method][row.Scenario] = row);
        Measure = Array.Find(summary.Design.Experiment.Measures, measure =>
            metric == measure.Metric || metric == measure.Ratio || metric == $"{measure.Metric}_sd"
        );
    }

    public string Metric { get; }

    public MetricRow[] Rows { get; }

    public string[] Methods { get; }

    public int Decimals { get; }

    public Measure? Measure { get; }

    public bool IsRatio => Metric == Measure?.Ratio;

    public bool IsDeviation => Metric == $"{Measure?.Metric}_sd";

    /// <summary>Only for an error is it known that less is better.</summary>
    public bool IsError =>
        Measure is not null && !IsDeviation && Measure.Column.EndsWith("_error", StringComparison.Ordinal);

    public string Baseline => _summary.Design.Methods.All[_summary.Design.Methods.Baseline].Name;

    public string Heading =>
        Measure is null ? Metric
        : IsRatio ? $"{Measure.Heading} relative to {Baseline}"
        : IsDeviation ? $"standard deviation of {Measure.Heading}"
        : Measure.Heading;

    public string Title =>
        char.IsAsciiLetterLower(Heading[0]) ? char.ToUpperInvariant(Heading[0]) + Heading[1..] : Heading;

    public MetricRow? At(int scenario, string method) => _byMethod.GetValueOrDefault(method)?[scenario];

    public double? Paper(MetricRow row) =>
        _summary.Paper.Find(_summary.Design.Grid.Scenarios[row.Scenario], row.Method, Metric);

    /// <summary>A scenario's methods, the least value first.</summary>
    public MetricRow[] Ranked(int scenario) =>
        [
            .. Methods
                .Select(method => At(scenario, method))
                .OfType<MetricRow>()
                .Where(row => double.IsFinite(row.Estimate.Value))
                .OrderBy(row => row.Estimate.Value),
        ];

    public string Text(double? value) => Figures.Fixed(value, Decimals);
}
