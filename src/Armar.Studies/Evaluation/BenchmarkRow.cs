namespace Armar.Studies.Evaluation;

/// <summary>A row of benchmarks.csv.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Benchmark">The naive benchmark's name.</param>
/// <param name="Forecasts">How many forecasts were scored.</param>
/// <param name="Rmsfe">The root mean squared forecast error; null if there are none.</param>
/// <param name="RelativeRmsfe">The ratio to that of the study's benchmark, on the same origins.</param>
public sealed record BenchmarkRow(
    string Target,
    int Horizon,
    string Benchmark,
    int Forecasts,
    double? Rmsfe,
    double? RelativeRmsfe
);
