using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Origins;

/// <summary>A row of failures.csv.</summary>
internal sealed record FailedFit(string Target, int Horizon, string Origin, string Method, string Reason)
{
    public const string File = "failures.csv";

    public static FailedFit Of(ForecastDesign design, int origin, StoredForecast forecast) =>
        new(
            design.Series[forecast.Target].Name,
            forecast.Horizon,
            design.Timeline.Label(origin),
            design.Methods[forecast.Method].Name,
            forecast.Failure
        );

    public static CsvTable Table(IEnumerable<FailedFit> fits) =>
        new(
            File,
            "target,horizon,origin,method,reason",
            fits.Select(Cell[] (fit) => [fit.Target, fit.Horizon, fit.Origin, fit.Method, fit.Reason])
        );
}
