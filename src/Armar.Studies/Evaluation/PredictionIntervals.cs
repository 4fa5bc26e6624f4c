namespace Armar.Studies.Evaluation;

/// <summary>One method's intervals at one level, at each place of a forecast set.</summary>
/// <param name="Level">Their coverage, in percent.</param>
/// <param name="HalfWidths">From its past errors; NaN where there is none.</param>
internal sealed record PredictionIntervals(double Level, double[] HalfWidths)
{
    /// <summary>The bounds that the method gave, or that were cut at a limit. They win.</summary>
    public (double Lower, double Upper)?[]? Given { get; init; }

    /// <summary>The score of the whole distribution that each half-width came from.</summary>
    public double[]? Crps { get; init; }

    /// <summary>NaN where there is none.</summary>
    public (double Lower, double Upper) Bounds(int place, double forecast) =>
        Given?[place] ?? (forecast - HalfWidths[place], forecast + HalfWidths[place]);

    public PredictionIntervals From(int place) =>
        new(Level, HalfWidths[place..]) { Given = Given?[place..], Crps = Crps?[place..] };

    public double Width(int place) => Given?[place] is var (lower, upper) ? upper - lower : 2 * HalfWidths[place];

    /// <summary>How far the outcome lies outside; not positive if it lies inside.</summary>
    public double Excess(int place, double forecast, double actual) =>
        Given?[place] is var (lower, upper)
            ? Math.Max(lower - actual, actual - upper)
            : Math.Abs(actual - forecast) - HalfWidths[place];
}
