namespace Armar.Studies.Simulations.Experiments;

/// <summary>What theory says of a scenario, to be shown beside what was simulated.</summary>
/// <param name="Method">What stands for it among the methods of summary.csv.</param>
/// <param name="Title">Its name in a sentence.</param>
/// <param name="Density">That of the measure which has one.</param>
/// <param name="Metrics">The metrics that it gives a value for.</param>
internal sealed record Approximation(
    string Method,
    string Title,
    Func<double, double> Density,
    IReadOnlyList<(string Metric, double Value)> Metrics
);
