namespace Armar.Studies.Nowcasts;

/// <summary>A row of a nowcast's forecasts.csv.</summary>
/// <param name="Target">The series.</param>
/// <param name="Date">The period that is nowcast.</param>
/// <param name="AsOf">The months from that period's last month to the one in which the nowcast is made.</param>
/// <param name="Origin">That month.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Forecast">In the target's transformed units: annualised percent for a growth rate.</param>
public sealed record NowcastRow(string Target, string Date, int AsOf, string Origin, string Method, double Forecast)
{
    /// <summary>The outcome; null while it is not published.</summary>
    public double? Actual { get; init; }

    /// <summary>The prediction interval's lower end; null until enough past errors are known.</summary>
    public double? Lower { get; init; }

    /// <summary>Its upper end.</summary>
    public double? Upper { get; init; }

    /// <summary>The date of the target's latest value that had been published.</summary>
    public string KnownThrough { get; init; } = "";
}
