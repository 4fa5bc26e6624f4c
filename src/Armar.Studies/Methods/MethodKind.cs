using System.Text.Json.Nodes;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>A way to forecast, before its options are chosen. Each is declared in its own file under Kinds.</summary>
/// <param name="Name">As in specs and study files.</param>
/// <param name="Summary">What it is, in a few words.</param>
internal sealed record MethodKind(string Name, string Summary)
{
    /// <summary>Its options. Each is also a key of the study, which sets it for every method.</summary>
    public IReadOnlyList<SettingKey> Keys { get; init; } = [];

    /// <summary>Its own defaults for some of them, which hold while the study leaves those at theirs.</summary>
    public IReadOnlyList<(SettingKey Key, JsonNode Value)> Defaults { get; init; } = [];

    /// <summary>Null for the estimators of a simulation that measures something other than a forecast.</summary>
    public Func<MethodSettings, Forecaster>? Create { get; init; }

    /// <summary>The kind that runs in its place under some options, or null if it runs itself.</summary>
    public Func<MethodSettings, MethodKind?>? Substitute { get; init; }

    /// <summary>The kinds that it reduces to when its further coefficients are zero.</summary>
    public IReadOnlyList<string> Nests { get; init; } = [];

    /// <summary>Whether it picks among the predictors.</summary>
    public bool Selects { get; init; }

    /// <summary>Whether a spec may give it keys that it does not declare, to be passed on to a user's code.</summary>
    public bool TakesAnyKey { get; init; }
}
