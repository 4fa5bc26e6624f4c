namespace Armar.Studies.Backtests;

/// <summary>A row of selection.csv.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Predictor">The predictor's name.</param>
/// <param name="Group">Its group; empty if it has none.</param>
/// <param name="Frequency">The share of the method's forecasts that used it.</param>
public sealed record SelectionRow(
    string Target,
    int Horizon,
    string Method,
    string Predictor,
    string Group,
    double Frequency
);
