using Armar.Studies.Core;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Summary;

/// <summary>One metric's estimates by scenario and method, with the paper's figures where it prints any.</summary>
internal sealed class MetricGrid
{
    private const string Deviation = "sd";

    /// <summary>Anything smaller is taken for rounding error.</summary>
    private const double Negligible = 1e-12;

    /// <summary>What people call the statistics whose names follow a measure's.</summary>
    private static readonly Dictionary<string, string> StatisticNames = new()
    {
        [Deviation] = "standard deviation",
        [NormalityTally.Skewness] = "skewness",
        [NormalityTally.Kurtosis] = "kurtosis",
        [NormalityTally.PValue] = "Shapiro-Wilk p",
    };

    private readonly SimulationSummary _summary;
    private readonly Dictionary<(int Scenario, string Method), MetricRow> _cells;

    public MetricGrid(SimulationSummary summary, string metric, MetricRow[] rows)
    {
        _summary = summary;
        _cells = rows.DistinctBy(row => (row.Scenario, row.Method)).ToDictionary(row => (row.Scenario, row.Method));
        Metric = metric;
        Rows = rows;
        Methods = [.. rows.Select(row => row.Method).Distinct()];
        Scenarios = [.. rows.Select(row => row.Scenario).Distinct()];
        Statistic = StatisticNames.Keys.FirstOrDefault(name => metric.EndsWith($"_{name}", StringComparison.Ordinal));
        string measured = Statistic is null ? metric : metric[..^(Statistic.Length + 1)];
        Measure =
            Estimand.Length > 0
                ? OfEstimand(metric)
                : Array.Find(summary.Design.Experiment.Measures, measure =>
                    measured == measure.Metric || measured == measure.Ratio
                );
        Decimals = Estimand.Length > 0 ? Math.Max(ChooseDecimals(), DecimalsForErrors()) : ChooseDecimals();
    }

    public string Metric { get; }

    public MetricRow[] Rows { get; }

    /// <summary>Empty unless the metric is of a user's estimator.</summary>
    public string Estimand => Rows[0].Estimand;

    /// <summary>For the files of its tables and charts.</summary>
    public string Name => $"{Metric} {Estimand}".TrimEnd();

    /// <summary>What a sound method would give, if the metric has such a value.</summary>
    public double? Nominal =>
        Metric switch
        {
            _ when IsRatio => 1,
            "bias" => 0,
            "coverage" => _summary.Design.Level / 100,
            "rejection" => _summary.Design.TestSize,
            _ => null,
        };

    public string[] Methods { get; }

    public int[] Scenarios { get; }

    public int Decimals { get; }

    public TrialMeasure? Measure { get; }

    /// <summary>Which statistic of the measure's distribution this is; null for its mean or ratio.</summary>
    public string? Statistic { get; }

    public bool IsRatio => Metric == Measure?.Ratio;

    public bool IsPercent => Metric.EndsWith("_percent", StringComparison.Ordinal);

    public bool IsDeviation => Statistic == Deviation;

    /// <summary>Only for an error is it known that less is better.</summary>
    public bool IsError =>
        Measure is not null && Statistic is null && Measure.Column.EndsWith("_error", StringComparison.Ordinal);

    public string Baseline => _summary.Design.Methods.All[_summary.Design.Methods.Baseline].Name;

    public string Heading =>
        Measure is null ? Metric
        : IsRatio ? $"{Measure.Heading} relative to {Baseline}"
        : Statistic is not null ? $"{StatisticNames[Statistic]} of {Measure.Heading}"
        : Measure.Heading;

    /// <summary>For a terminal's column, which stands beside the measure's others.</summary>
    public string ShortHeading =>
        IsRatio ? $"{Measure!.Heading} ratio"
        : _summary.Estimands is [var only] && only == Estimand ? EstimandTally.Measure(Metric)!.Heading
        : IsDeviation ? Deviation
        : Statistic is not null ? StatisticNames[Statistic]
        : Heading;

    /// <summary>Its name in a sentence, after "the".</summary>
    public string Phrase =>
        Statistic is null ? Measure!.Phrase : $"{StatisticNames[Statistic]} of the {Measure!.Phrase}";

    public string Title =>
        char.IsAsciiLetterLower(Heading[0]) ? char.ToUpperInvariant(Heading[0]) + Heading[1..] : Heading;

    /// <summary>The rows that were simulated and have a value. An approximation's rest on no replications.</summary>
    public MetricRow[] Simulated =>
        field ??= Array.FindAll(Rows, row => row.Estimate.Replications > 0 && double.IsFinite(row.Estimate.Value));

    public MetricRow? At(int scenario, string method) => _cells.GetValueOrDefault((scenario, method));

    public double? Paper(MetricRow row) =>
        _summary.Paper.Find(_summary.Design.Grid.Scenarios[row.Scenario], row.Method, Metric);

    /// <summary>What the experiment's approximation gives in a row's scenario.</summary>
    public double? Theory(MetricRow row) =>
        _summary.Theories[row.Scenario] is { } theory ? At(row.Scenario, theory.Method)?.Estimate.Value : null;

    /// <summary>A scenario's methods, the least value first.</summary>
    public MetricRow[] Ranked(int scenario) =>
        [
            .. Methods
                .Select(method => At(scenario, method))
                .OfType<MetricRow>()
                .Where(row => double.IsFinite(row.Estimate.Value))
                .OrderBy(row => row.Estimate.Value),
        ];

    /// <summary>
    /// The mean of a figure over the scenarios in which a method has a value. Null if the figure is missing from
    /// any, as a mean over other scenarios would not compare.
    /// </summary>
    public double? Mean(IEnumerable<int> scenarios, string method, Func<MetricRow, double?> figure)
    {
        double?[] values =
        [
            .. scenarios
                .Select(scenario => At(scenario, method))
                .OfType<MetricRow>()
                .Where(row => double.IsFinite(row.Estimate.Value))
                .Select(figure),
        ];
        return values.Contains(null) ? null : values.Average();
    }

    /// <summary>The methods by their mean error; in the study's order if this is no error.</summary>
    public IEnumerable<string> BestFirst() =>
        IsError
            ? Methods.OrderBy(method => Mean(Scenarios, method, row => row.Estimate.Value) ?? double.PositiveInfinity)
            : Methods;

    public string Text(double? value) => Figures.Fixed(value, Decimals);

    private TrialMeasure OfEstimand(string metric)
    {
        TrialMeasure measure = EstimandTally.Measure(metric)!;
        return new TrialMeasure(measure.Column, metric, $"{measure.Heading} of {Estimand}");
    }

    /// <summary>
    /// A user's numbers may have any scale. These decimals show the first digit of each method's median standard
    /// error, or two digits of a value that has none.
    /// </summary>
    private int DecimalsForErrors()
    {
        IEnumerable<double> medians =
            from row in Rows
            let size = Math.Abs(row.Estimate.Value)
            let step = row.Estimate.Error > Negligible * size ? row.Estimate.Error : size / 10
            where double.IsFinite(step) && step > Negligible
            group step by row.Method into steps
            select steps.Order().ElementAt((steps.Count() - 1) / 2);
        return (int)Math.Ceiling(-Math.Log10(medians.DefaultIfEmpty(1).Min()));
    }

    private int ChooseDecimals()
    {
        double largest = Rows.Select(row => Math.Abs(row.Estimate.Value)).Where(double.IsFinite).DefaultIfEmpty().Max();
        return IsPercent ? 1
            : IsRatio ? 2
            : largest is > 0 and < 0.1 ? 4
            : largest >= 10 ? 1
            : 3;
    }
}
