using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using Armar.Studies.Runs.Journals;

namespace Armar.Node.Api;

// What the API and its clients exchange. Add properties, and never rename one.

internal static class ApiFormat
{
    /// <summary>A study as the command line sends it and the journal keeps it.</summary>
    public const string StudyType = "application/x-protobuf";

    public const int MostUnitsInRequest = 1000;

    public static JsonSerializerOptions Json { get; } =
        Configure(new JsonSerializerOptions(JsonSerializerDefaults.Web));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        (options.PropertyNamingPolicy, options.NumberHandling) = (
            JsonNamingPolicy.SnakeCaseLower,
            JsonNumberHandling.Strict
        );
        options.Converters.Add(new JsonStringEnumConverter<RunState>(JsonNamingPolicy.SnakeCaseLower));
        return options;
    }
}

internal sealed record RunView(
    [property: Description("The fingerprint of the study and its data.")] string Id,
    string Title,
    RunState State,
    int Units,
    [property: Description("Units in the journal, failed ones too.")] int Done,
    int Failed,
    [property: Description("Units handed out again, since this coordinator opened the run.")] int Retried,
    double UnitsPerSecond,
    [property: Description("At the recent rate; null when nothing is being computed.")] double? SecondsLeft
)
{
    public static RunView Of(RunStatus run) =>
        new(
            run.Id,
            run.Title,
            run.State,
            run.Units,
            run.Done,
            run.Failed,
            run.Retried,
            Math.Round(run.UnitsPerSecond, 3),
            run.UnitsPerSecond > 1e-6 ? Math.Ceiling((run.Units - run.Done) / run.UnitsPerSecond) : null
        );

    public RunStatus ToStatus() => new(Id, Title, State, Units, Done, Failed, Retried);
}

internal sealed record NodeView(
    string Address,
    string Role,
    [property: Description(
        "active or standby for a coordinator, up for a worker; or joining, leaving, unreachable and the like."
    )]
        string Status,
    int Threads,
    int Holding,
    long Done,
    [property: Description("Units whose lease it lost, which were tried again.")] long Lost,
    [property: Description("Units that raised an error on it.")] long Errors,
    double UnitsPerSecond
);

internal sealed record StoredUnits(
    [property: Description("The version of the numerics that computed them.")] int Numerics,
    string[] Units
);

internal sealed record ResultView(string Unit, string? Failure, byte[] Result);

/// <summary>The part of an RFC 9457 problem that is meant for people.</summary>
internal sealed record Problem(string? Detail);
