using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;

namespace Armar.Studies.Origins.Results;

/// <summary>Why a method failed, in one fit or in several.</summary>
internal record MethodFailure(string Method, string Reason, long Count = 1);

/// <summary>A row of failures.csv.</summary>
internal sealed record FailedFit(string Target, int Horizon, string Origin, string Method, string Reason)
    : MethodFailure(Method, Reason)
{
    public const string File = "failures.csv";

    public static Columns<FailedFit> Columns { get; } =
        new Columns<FailedFit>()
            .Text("target", row => row.Target)
            .Whole("horizon", row => row.Horizon)
            .Date("origin", row => row.Origin)
            .Text("method", row => row.Method)
            .Text("reason", row => row.Reason);

    public static FailedFit Of(ForecastDesign design, int origin, StoredForecast forecast) =>
        new(
            design.Series[forecast.Target].Name,
            forecast.Horizon,
            design.Timeline.Label(origin),
            design.Methods[forecast.Method].Name,
            forecast.Failure
        );
}
