using System.Text.Json.Nodes;
using Armar.Studies.Backtests;
using Armar.Studies.Runs;

namespace Armar.Studies.Methods.Users;

/// <summary>A C# program's method as a stored study describes it. It can be reported on, but not run.</summary>
internal sealed class StoredMethod(string name, JsonObject described) : IForecastMethod
{
    public string Name => name;

    public IReadOnlyDictionary<string, object> Options { get; } =
        (described["options"] as JsonObject ?? []).ToDictionary(pair => pair.Key, pair => (object)$"{pair.Value}");

    public IReadOnlyList<string> Nests { get; } =
    [.. (described["nests"] as JsonArray ?? []).Select(kind => $"{kind}")];

    public string? Version { get; } = described["version"]?.ToString();

    /// <summary>Defaults are stored as text, which reads back the same whatever their type.</summary>
    public static JsonObject Describe(IForecastMethod method)
    {
        var options = new JsonObject();
        foreach ((string key, object fallback) in method.Options)
            options[key] = Library.ToJson(fallback)?.ToString();
        var json = new JsonObject { ["options"] = options, ["nests"] = Library.ToJson(method.Nests) };
        if (method.Version is { } version)
            json["version"] = version;
        return json;
    }

    public double Forecast(ForecastData data, MethodArguments options) => throw new AbsentException(name);

    /// <summary>It fails the unit, and not one fit, so that no journal takes it for the method's result.</summary>
    internal sealed class AbsentException(string method)
        : Exception($"{method} is a method of a C# program, and only that program can run it.");
}
