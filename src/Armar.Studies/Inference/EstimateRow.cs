using Armar.Studies.Runs;

namespace Armar.Studies.Inference;

/// <summary>A row of inference.csv.</summary>
/// <param name="Target">The series explained.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Predictor">The predictor's name.</param>
public sealed record EstimateRow(string Target, int Horizon, string Predictor)
{
    /// <summary>The last date that the regression could use.</summary>
    public string Origin { get; init; } = "";

    /// <summary>The predictor's group; empty if it has none.</summary>
    public string Group { get; init; } = "";

    /// <summary>The LASSO's coefficient, which is shrunk and often zero.</summary>
    public double? Lasso { get; init; }

    /// <summary>Null, like the rest, if the other regressors explain the predictor.</summary>
    public double? Estimate { get; init; }

    /// <summary>It allows for autocorrelation and changing variance.</summary>
    public double? StandardError { get; init; }

    /// <summary>The confidence interval's lower end.</summary>
    public double? Lower { get; init; }

    /// <summary>Its upper end.</summary>
    public double? Upper { get; init; }

    /// <summary>Two-sided.</summary>
    public double? PValue { get; init; }

    /// <summary>Adjusted for testing every predictor.</summary>
    public double? AdjustedPValue { get; init; }

    internal static EstimateRow From(ResultRow row) =>
        new(row.Text("target"), row.Count("horizon"), row.Text("predictor"))
        {
            Origin = row.Text("origin"),
            Group = row.Text("group"),
            Lasso = row.Number("lasso"),
            Estimate = row.Number("estimate"),
            StandardError = row.Number("standard_error"),
            Lower = row.Number("lower"),
            Upper = row.Number("upper"),
            PValue = row.Number("p_value"),
            AdjustedPValue = row.Number("p_adjusted"),
        };
}
