using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Engine;

namespace Armar.Studies.Origins.Results;

/// <summary>
/// What a method said of its forecast's spread: an interval at the study's first level, a distribution, or both.
/// </summary>
internal sealed record GivenSpread((double, double)? Interval, Distribution? Distribution)
{
    /// <summary>Null if it said nothing.</summary>
    public static GivenSpread? Of(StoredForecast forecast) =>
        forecast.HasLower || forecast.Quantiles.Count > 0
            ? new(forecast.HasLower ? (forecast.Lower, forecast.Upper) : null, ForecastFormat.DistributionOf(forecast))
            : null;
}
