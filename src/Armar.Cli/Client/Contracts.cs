using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Armar.Studies.Runs.Journals;

namespace Armar.Cli.Client;

// What the API and its clients exchange. Add properties, and never rename one.

internal static class ApiFormat
{
    /// <summary>A study as the command line sends it and the journal keeps it.</summary>
    public const string StudyType = "application/x-protobuf";

    public const string BlockType = "application/octet-stream";

    public const int MostUnitsInRequest = 1000;

    public const int DefaultPort = 8080;

    private static readonly JsonSerializerOptions Json = Configure(
        new JsonSerializerOptions(JsonSerializerDefaults.Web) { TypeInfoResolver = ApiJson.Default }
    );

    /// <summary>How to read and write one of the types that <see cref="ApiJson"/> lists.</summary>
    public static JsonTypeInfo<T> Of<T>() => (JsonTypeInfo<T>)Json.GetTypeInfo(typeof(T));

    public static JsonSerializerOptions Configure(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.Converters.Add(new JsonStringEnumConverter<RunState>(JsonNamingPolicy.SnakeCaseLower));
        return options;
    }
}

internal sealed record RunView(
    [property: Description("The fingerprint of the study and its data, unless another run has that already.")]
        string Id,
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
    // With init in place of set, the generated reader would put 0 here when the field is absent.
    [Description("The version of the numerics that computes it. Release 0.1, with version 1, leaves this out.")]
    public int Numerics { get; set; } = 1;

    [Description("What its user should know now, such as why it waits.")]
    public string? Warning { get; init; }

    [Description("The fits of users' code that have failed since this coordinator opened the run.")]
    public long FailedFits { get; init; }

    [Description("Its first methods, as words for people.")]
    public string? Methods { get; init; }

    public DateTimeOffset? Submitted { get; init; }

    public DateTimeOffset? Ended { get; init; }

    [Description("The names of the tokens that submitted it. Only an administrator is told of others' names.")]
    public string[]? Owners { get; init; }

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
        )
        {
            Numerics = run.Numerics,
            Warning = run.Warning,
            FailedFits = run.FailedFits,
            Methods = run.Details?.Methods,
            Submitted = run.Details?.Submitted,
            Ended = run.Details?.Ended,
            Owners = [.. run.Owners.Select(owner => owner.Name).Where(name => name != Owner.Unnamed)],
        };

    public RunStatus ToStatus() =>
        new(Id, Title, State, Units, Done, Failed, Retried) { FailedFits = FailedFits, Warning = Warning };
}

internal sealed record NodeView(
    string Address,
    string Role,
    [property: Description(
        "active or standby for a coordinator, up or set-aside for a worker; or joining, unreachable and the like."
    )]
        string Status,
    int Threads,
    int Holding,
    long Done,
    [property: Description("Units whose lease it lost, which were tried again.")] long Lost,
    [property: Description("Units that raised an error on it, or in which a fit failed by chance.")] long Errors,
    double UnitsPerSecond
)
{
    public bool AllowsCode { get; init; }

    [Description("Why it is set aside.")]
    public string? Warning { get; init; }
}

internal sealed record UnitNames(
    [property: Description("The version of the numerics that computed them.")] int Numerics,
    IEnumerable<string> Units
);

internal sealed record ResultView(string Unit, string? Failure, byte[] Result);

/// <summary>What a client reads of an RFC 9457 problem.</summary>
/// <param name="Detail">The part that is meant for people.</param>
/// <param name="MissingBlocks">The places of the blocks of data that a submitted study waits for.</param>
internal sealed record Problem(string? Detail, int[]? MissingBlocks);

/// <summary>What 'armar status --json' prints.</summary>
internal sealed record StatusView(RunView[] Runs, NodeView[] Nodes);

/// <summary>What 'armar delete --json' prints.</summary>
internal sealed record Deletion(string Id, bool Deleted);

[JsonSerializable(typeof(StatusView))]
[JsonSerializable(typeof(Deletion))]
[JsonSerializable(typeof(ResultView[]))]
[JsonSerializable(typeof(Problem))]
[JsonSerializable(typeof(string[]))]
internal sealed partial class ApiJson : JsonSerializerContext;
