namespace Armar.Studies.Origins;

/// <summary>A row of importances.csv.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Predictor">The predictor's name, or <c>(target's lags)</c> or <c>(factors)</c>.</param>
/// <param name="Group">Its group; empty if it has none.</param>
/// <param name="Importance">Its share in what the method explained, as a mean over the origins.</param>
public sealed record ImportanceRow(
    string Target,
    int Horizon,
    string Method,
    string Predictor,
    string Group,
    double Importance
);
