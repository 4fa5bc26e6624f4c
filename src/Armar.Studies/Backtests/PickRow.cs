namespace Armar.Studies.Backtests;

/// <summary>A row of picks.csv: the member that a <c>best:</c> combination used at one origin.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Origin">The date of the choice.</param>
/// <param name="Method">The combination's name.</param>
/// <param name="Picked">The member whose errors known by then were least.</param>
public sealed record PickRow(string Target, int Horizon, string Origin, string Method, string Picked);
