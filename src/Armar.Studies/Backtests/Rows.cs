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
public sealed record ForecastRow(string Target, int Horizon, string Origin, string Date, string Method, double Forecast, double Actual, int Selected)
{
    /// <summary>The prediction interval's lower end; null until enough past errors are known.</summary>
    public double? Lower { get; init; }

    /// <summary>Its upper end.</summary>
    public double? Upper { get; init; }
}

/// <summary>A row of intervals.csv.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Intervals">How many forecasts had an interval.</param>
/// <param name="Coverage">The share of them that held the outcome.</param>
/// <param name="MeanWidth">In the target's transformed units.</param>
/// <param name="Score">Winkler's interval score: the width, plus a charge for each miss. Less is better.</param>
public sealed record CoverageRow(string Target, int Horizon, string Method, int Intervals, double Coverage, double MeanWidth, double Score);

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
public sealed record AccuracyRow(string Target, int Horizon, string Method, int Forecasts, double? Rmsfe, double? Mae, double? RelativeRmsfe, double? MeanSelected, int Failed);

/// <summary>A row of tests.csv.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Method">The method tested.</param>
/// <param name="Against">Its rival; empty for <c>mcs</c>.</param>
/// <param name="Test">One of <c>dm</c>, <c>cw</c>, <c>gw</c>, <c>gr</c> and <c>mcs</c>.</param>
/// <param name="Statistic">Null where the test is undefined.</param>
/// <param name="PValue">For <c>dm</c>, small when the method is more accurate than its rival.</param>
/// <param name="Note">Why the test is undefined, or what it did differently.</param>
public sealed record TestRow(string Target, int Horizon, string Method, string Against, string Test, double? Statistic, double? PValue, string Note);

/// <summary>A row of selection.csv.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Predictor">The predictor's name.</param>
/// <param name="Group">Its group; empty if it has none.</param>
/// <param name="Frequency">The share of the method's forecasts that used it.</param>
public sealed record SelectionRow(string Target, int Horizon, string Method, string Predictor, string Group, double Frequency);
