using Armar.Studies.Runs;
using Armar.Studies.Simulations.Design;

namespace Armar.Studies.Simulations;

/// <summary>A row of summary.csv.</summary>
/// <param name="Predictors">The scenario's n.</param>
/// <param name="Periods">The scenario's t.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Metric">What is measured.</param>
public sealed record SummaryRow(int Predictors, int Periods, string Method, string Metric)
{
    /// <summary>The scenario's snr, if it has one.</summary>
    public double? SignalToNoise { get; init; }

    /// <summary>The scenario's loading on the common factor.</summary>
    public double? Factor { get; init; }

    /// <summary>The scenario's phi, if it has one.</summary>
    public double? Phi { get; init; }

    /// <summary>What a user's estimator estimates. Empty for a metric of a whole method.</summary>
    public string Estimand { get; init; } = "";

    /// <summary>Null where it is undefined.</summary>
    public double? Value { get; init; }

    /// <summary>The Monte Carlo standard error.</summary>
    public double? StandardError { get; init; }

    /// <summary>The paper's figure, if it prints one.</summary>
    public double? Paper { get; init; }

    internal static SummaryRow From(ResultRow row) =>
        new(row.Count("n"), row.Count("t"), row.Text("method"), row.Text("metric"))
        {
            SignalToNoise = row.Number("snr"),
            Factor = row.Number("factor"),
            Phi = row.Number("phi"),
            Estimand = row.Columns.Contains(OutputColumns.Estimand) ? row.Text(OutputColumns.Estimand) : "",
            Value = row.Number("value"),
            StandardError = row.Number("mc_se"),
            Paper = row.Number("paper"),
        };
}
