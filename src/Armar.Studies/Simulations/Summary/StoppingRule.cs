using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Summary;

/// <summary>
/// Decides from a round's standard errors how many replications each scenario has in the next. A scenario's count
/// depends on its own results alone.
/// </summary>
internal sealed class StoppingRule
{
    /// <summary>The first round's count, and the step of later ones. Fewer give too rough a standard error.</summary>
    private const int Step = 100;

    /// <summary>A round aims a little beyond the estimated need, or half of all would fall just short.</summary>
    private const double Margin = 1.05;

    /// <summary>An error from few replications may be far too large, so it is measured again on the way.</summary>
    private const double MostGrowth = 4;

    /// <summary>A standard error from fewer successes than this may be small by chance.</summary>
    private const int FewestSuccesses = 30;

    private readonly SimulationDesign _design;
    private readonly IReadOnlyList<MetricRow> _rows;
    private readonly (string Metric, double Error)[] _goals;

    /// <summary>The methods that have a bias, a coverage or a rejection rate.</summary>
    private readonly HashSet<string> _judged;

    /// <summary>By scenario, the figure that is furthest from its goal, if any falls short.</summary>
    private readonly Dictionary<int, Shortfall> _shortfalls;

    /// <param name="design">A round of a study that has a precision.</param>
    /// <param name="rows">What that round found.</param>
    public StoppingRule(SimulationDesign design, IReadOnlyList<MetricRow> rows)
    {
        _design = design;
        _rows = rows;
        _judged = [.. from row in rows where row.Metric is "bias" or "coverage" or "rejection" select row.Method];
        _goals = [.. design.Precision.SelectMany(MetricsOf, (goal, metric) => (metric, goal.Error))];
        _shortfalls = _goals
            .SelectMany(goal => Shortfalls(goal.Metric, goal.Error))
            .GroupBy(shortfall => shortfall.Row.Scenario)
            .ToDictionary(alike => alike.Key, alike => alike.MaxBy(shortfall => shortfall.Factor)!);
    }

    public static ReplicationCounts First(SimulationDesign design) =>
        ReplicationCounts.OfRound(design.Grid.Scenarios.Select(_ => Math.Min(Step, design.Replications)));

    /// <summary>Null if every scenario is precise enough, or has as many replications as it may.</summary>
    /// <exception cref="InputException">A goal names something that the study does not measure.</exception>
    public ReplicationCounts? Next()
    {
        string[] metrics = [.. _rows.Select(row => row.Metric).Distinct()];
        bool hasFigures = _rows.Any(row => double.IsFinite(row.Estimate.Error));
        if (hasFigures && _goals.Select(goal => goal.Metric).Except(metrics).FirstOrDefault() is { } unknown)
        {
            throw _design.Resolved.Error(
                SimulationKeys.Precision,
                $"the study has no metric '{unknown}'. {Spelling.Advice(unknown, metrics)}"
            );
        }

        return _shortfalls.Keys.All(IsAtCap)
            ? null
            : ReplicationCounts.OfRound(Enumerable.Range(0, _design.Grid.Scenarios.Length).Select(NextCount));
    }

    /// <summary>A sentence for the answer, if the precision was reached.</summary>
    public string Verdict()
    {
        if (Warnings().Any())
            return "";
        IEnumerable<string> goals = _goals.Select(goal => $"{Number(goal.Error)} for {goal.Metric}");
        return $"The Monte Carlo standard errors are at most {string.Join(" and ", goals)}, "
            + $"after {_design.Counts.InWords}{(_design.Grid.Scenarios.Length > 1 ? " of each scenario" : "")}.";
    }

    public IEnumerable<Warning> Warnings()
    {
        Shortfall[] capped = [.. _shortfalls.Values.Where(shortfall => IsAtCap(shortfall.Row.Scenario))];
        if (capped.Length > 0)
            yield return CapWarning(capped);
        if (_shortfalls.Count > capped.Length)
        {
            yield return new Warning(
                WarningCode.Imprecise,
                "The run ended before it reached its precision in "
                    + $"{Figures.Count(_shortfalls.Count - capped.Length, "scenario")}. "
                    + "The command that began it goes on from here.",
                _shortfalls.Keys.Where(scenario => !IsAtCap(scenario)).Order().Select(Label)
            );
        }

        foreach (string metric in _goals.Select(goal => goal.Metric).Distinct())
        {
            if (_rows.Any(row => row.Metric == metric && double.IsFinite(row.Estimate.Error)))
                continue;
            yield return new Warning(
                WarningCode.Imprecise,
                $"{metric} has no Monte Carlo standard error here, so it did not decide the number of replications.",
                metric
            );
        }
    }

    private static string Number(double value) => value.ToString("G3", CultureInfo.InvariantCulture);

    private IEnumerable<Shortfall> Shortfalls(string metric, double goal)
    {
        bool isNamed = _design.Precision.Any(one => one.Metric == metric);
        MetricRow[] governed =
        [
            .. _rows.Where(row =>
                row.Metric == metric && row.Estimate.Replications > 0 && (isNamed || !IsSideNumber(row))
            ),
        ];

        // No number of replications helps a metric that never has a standard error. It gets a warning of its own.
        if (!governed.Any(MayHaveError))
            return [];
        return governed
            .Concat(Missing(metric, governed))
            .Select(row => new Shortfall(row, Error(row), goal))
            .Where(shortfall => shortfall.Error > goal);
    }

    private static bool MayHaveError(MetricRow row) =>
        double.IsFinite(row.Estimate.Error) || row.Estimate.Replications == 1;

    /// <summary>An empty row wherever failures or missing numbers left a method without the metric.</summary>
    private IEnumerable<MetricRow> Missing(string metric, MetricRow[] governed)
    {
        HashSet<(int, string)> present = [.. governed.Select(row => (row.Scenario, row.Method))];
        HashSet<string> measured = [.. governed.Select(row => row.Method)];
        HashSet<string> working =
        [
            .. from row in _rows
            where row.Metric == SimulationSummary.FailedFits && row.Estimate.Value < row.Estimate.Replications
            select row.Method,
        ];
        return from row in _rows
            where row is { Metric: SimulationSummary.FailedFits or SimulationSummary.WarnedFits, Estimate.Value: > 0 }
            where !present.Contains((row.Scenario, row.Method))
            where measured.Contains(row.Method) || !working.Contains(row.Method)
            select new MetricRow(row.Scenario, row.Method, metric, new Estimate(double.NaN, double.NaN, 0));
    }

    /// <summary>
    /// Infinite if there is none to rely on. An error of zero may only mean that a rare event has not happened yet.
    /// It counts as the error of a share in which that event has happened once.
    /// </summary>
    private double Error(MetricRow row)
    {
        bool hasFew = row.Estimate.Replications < Math.Min(FewestSuccesses, _design.Counts[row.Scenario]);
        if (hasFew || double.IsNaN(row.Estimate.Error))
            return double.PositiveInfinity;
        if (row.Estimate.Error != 0)
            return row.Estimate.Error;
        double whole = row.Metric.EndsWith("_percent", StringComparison.Ordinal) ? 100 : 1;
        return whole / row.Estimate.Replications;
    }

    /// <summary>Such as the mean count of iterations of a method that also has a bias.</summary>
    private bool IsSideNumber(MetricRow row) =>
        GeneratedExperiment.Distribution.Contains(row.Metric) && _judged.Contains(row.Method);

    /// <summary>
    /// A goal that names no metric governs the leading one of each method and estimand, unless another names that.
    /// </summary>
    private IEnumerable<string> MetricsOf(PrecisionGoal goal)
    {
        if (goal.Metric is { } named)
            return [named];
        string[] leading = _design.Experiment.Leading;
        return _rows
            .Where(row => leading.Contains(row.Metric) && MayHaveError(row) && !IsSideNumber(row))
            .GroupBy(row => (row.Method, row.Estimand), row => Array.IndexOf(leading, row.Metric))
            .Select(places => WithoutLoneRatio(leading[places.Min()]))
            .DefaultIfEmpty(leading[0])
            .Except(_design.Precision.Select(other => other.Metric).OfType<string>());
    }

    /// <summary>A ratio that only the baseline has is always 1, so the figure behind it takes its place.</summary>
    private string WithoutLoneRatio(string metric)
    {
        bool isLone = _rows.Where(row => row.Metric == metric).DistinctBy(row => row.Method).Count() == 1;
        string? unscaled = Array.Find(_design.Experiment.Measures, measure => measure.Ratio == metric)?.Metric;
        return isLone ? unscaled ?? metric : metric;
    }

    private bool IsAtCap(int scenario) => _design.Counts[scenario] == _design.Replications;

    private string Label(int scenario) => _design.Grid.Scenarios[scenario].Label;

    private int NextCount(int scenario)
    {
        int count = _design.Counts[scenario];
        if (!_shortfalls.TryGetValue(scenario, out Shortfall? shortfall))
            return count;
        double wanted = count * Math.Min(Margin * shortfall.Factor, MostGrowth);
        return (int)Math.Min(Step * Math.Ceiling(wanted / Step), _design.Replications);
    }

    private Warning CapWarning(Shortfall[] capped)
    {
        Shortfall worst = capped.MaxBy(shortfall => shortfall.Factor)!;
        double needed = Step * Math.Ceiling(_design.Replications * Margin * worst.Factor / Step);
        string subject = worst.Row.Method + (worst.Row.Estimand.Length > 0 ? $" for {worst.Row.Estimand}" : "");
        string advice =
            needed <= SimulationKeys.MostReplications
                ? $"About --replications {Figures.Fixed(needed, 0)} would do, and only the new ones are computed."
                : "No number of replications that is allowed would do, so ask for less precision.";
        string finding = double.IsFinite(worst.Error)
            ? $"has a standard error of {Number(worst.Row.Estimate.Error)}, where {Number(worst.Goal)} was asked for. "
                + (worst.Row.Estimate.Error == 0 ? "So few replications may have missed a rare event. " : "")
                + advice
            : $"has a value in {Figures.Count(worst.Row.Estimate.Replications, "replication")}, "
                + "and no standard error to rely on.";
        return new Warning(
            WarningCode.Imprecise,
            $"{Figures.Count(capped.Length, "scenario")} reached the limit of "
                + $"{Figures.Count(_design.Replications, "replication")} before the precision. At "
                + $"{Label(worst.Row.Scenario)}, {worst.Row.Metric} of {subject} {finding}",
            capped.Select(shortfall => shortfall.Row.Scenario).Order().Select(Label)
        );
    }

    private sealed record Shortfall(MetricRow Row, double Error, double Goal)
    {
        /// <summary>
        /// How many times as many replications would reach the goal. An error falls with their square root, but the
        /// one that stands in for zero falls with their number.
        /// </summary>
        public double Factor => Row.Estimate.Error == 0 ? Error / Goal : Error / Goal * (Error / Goal);
    }
}
