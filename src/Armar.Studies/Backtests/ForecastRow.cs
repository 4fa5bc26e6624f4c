namespace Armar.Studies.Backtests;

/// <summary>A row of forecasts.csv.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Origin">The last date that the forecast could use.</param>
/// <param name="Date">The date forecast.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Forecast">In the target's transformed units.</param>
/// <param name="Actual">The outcome, in the same units.</param>
/// <param name="Selected">How many predictors had a non-zero coefficient.</param>
public sealed record ForecastRow(
    string Target,
    int Horizon,
    string Origin,
    string Date,
    string Method,
    double Forecast,
    double Actual,
    int Selected
)
{
    /// <summary>The prediction interval's lower end; null until enough past errors are known.</summary>
    public double? Lower { get; init; }

    /// <summary>Its upper end.</summary>
    public double? Upper { get; init; }

    /// <summary>The date of the target's latest value that had been published by the origin.</summary>
    public string KnownThrough { get; init; } = "";
}
