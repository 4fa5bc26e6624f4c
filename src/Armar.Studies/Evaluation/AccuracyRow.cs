namespace Armar.Studies.Backtests;

/// <summary>A row of accuracy.csv. Its figures are null if every fit failed.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Forecasts">How many forecasts were scored.</param>
/// <param name="Rmsfe">The root mean squared forecast error.</param>
/// <param name="Mae">The mean absolute error.</param>
/// <param name="RelativeRmsfe">The ratio to the benchmark's RMSFE, on the origins that both have.</param>
/// <param name="MeanSelected">The mean number of predictors selected.</param>
/// <param name="Failed">How many fits failed.</param>
public sealed record AccuracyRow(
    string Target,
    int Horizon,
    string Method,
    int Forecasts,
    double? Rmsfe,
    double? Mae,
    double? RelativeRmsfe,
    double? MeanSelected,
    int Failed
)
{
    /// <summary>The mean of forecast less outcome: positive where the forecasts were too high.</summary>
    public double? Bias { get; init; }

    /// <summary>The mean absolute scaled error; null where the target did not vary in some window.</summary>
    public double? Mase { get; init; }

    /// <summary>The out-of-sample R²: one less the ratio of its mean squared error to the benchmark's.</summary>
    public double? OutOfSampleR2 => 1 - (RelativeRmsfe * RelativeRmsfe);
}
