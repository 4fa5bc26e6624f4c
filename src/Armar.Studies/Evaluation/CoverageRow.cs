namespace Armar.Studies.Backtests;

/// <summary>A row of intervals.csv.</summary>
/// <param name="Target">The series forecast.</param>
/// <param name="Horizon">Periods ahead.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Intervals">How many forecasts had an interval.</param>
/// <param name="Coverage">The share of them that held the outcome.</param>
/// <param name="MeanWidth">In the target's transformed units.</param>
/// <param name="Score">Winkler's interval score: the width, plus a charge for each miss. Less is better.</param>
public sealed record CoverageRow(
    string Target,
    int Horizon,
    string Method,
    int Intervals,
    double Coverage,
    double MeanWidth,
    double Score
)
{
    /// <summary>The coverage that the intervals claim, in percent.</summary>
    public double Level { get; init; }

    /// <summary>Small when their coverage was too high or too low to be chance.</summary>
    public double PValue { get; init; }

    /// <summary>The continuous ranked probability score; null for intervals that the method gave itself.</summary>
    public double? Crps { get; init; }

    /// <summary>The mean quantile loss over 0.1 to 0.9; null unless each forecast has those quantiles.</summary>
    public double? Pinball { get; init; }
}
