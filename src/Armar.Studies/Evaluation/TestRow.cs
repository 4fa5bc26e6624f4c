namespace Armar.Studies.Backtests;

/// <summary>A row of tests.csv.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Method">The method tested.</param>
/// <param name="Against">Its rival; empty for <c>mcs</c>.</param>
/// <param name="Test">One of <c>dm</c>, <c>cw</c>, <c>gw</c>, <c>gr</c>, <c>mcs</c> and <c>stepwise</c>.</param>
/// <param name="Statistic">Null where the test is undefined.</param>
/// <param name="PValue">For <c>dm</c>, small when the method is more accurate than its rival.</param>
/// <param name="Note">Why the test is undefined, or what it did differently.</param>
public sealed record TestRow(
    string Target,
    int Horizon,
    string Method,
    string Against,
    string Test,
    double? Statistic,
    double? PValue,
    string Note
)
{
    /// <summary>The p-value behind a report's stars. It is not the row's own where <c>dm</c> is oversized.</summary>
    public double? StarsPValue { get; init; }
}
