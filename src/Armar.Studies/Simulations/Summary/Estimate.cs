namespace Armar.Studies.Simulations.Summary;

/// <summary>A figure from a simulation and its Monte Carlo standard error. Either is NaN where there is none.</summary>
internal readonly record struct Estimate(double Value, double Error, long Replications)
{
    public static Estimate Share(long count, long of)
    {
        double share = (double)count / of;
        return new Estimate(share, Math.Sqrt(share * (of - count) / of / of), of);
    }

    /// <summary>The square root, with its error by the delta method.</summary>
    public Estimate Root() => new(Math.Sqrt(Value), Error == 0 ? 0 : Error / (2 * Math.Sqrt(Value)), Replications);
}

/// <summary>A row of summary.csv.</summary>
internal sealed record MetricRow(int Scenario, string Method, string Metric, Estimate Estimate)
{
    /// <summary>What a user's estimator estimates. Empty for a metric of a whole method.</summary>
    public string Estimand { get; init; } = "";
}
