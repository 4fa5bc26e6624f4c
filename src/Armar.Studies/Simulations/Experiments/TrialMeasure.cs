namespace Armar.Studies.Simulations.Experiments;

/// <summary>A number that each trial yields, and how it is summarised over replications.</summary>
/// <param name="Column">Its column in replications.csv.</param>
/// <param name="Metric">The name of its mean, or root mean square, in summary.csv.</param>
/// <param name="Heading">That metric's name for people.</param>
internal sealed record TrialMeasure(string Column, string Metric, string Heading)
{
    /// <summary>That metric's name in a sentence, after "the".</summary>
    public string Phrase { get; init; } = Heading;

    /// <summary>The name of that metric's ratio to the baseline's, if there is to be one.</summary>
    public string? Ratio { get; init; }

    public bool IsRootMeanSquare { get; init; }

    /// <summary>Whether its standard deviation and quantiles are reported too.</summary>
    public bool HasSpread { get; init; }

    /// <summary>Whether its density between −1 and 1 is reported.</summary>
    public bool HasDensity { get; init; }
}
