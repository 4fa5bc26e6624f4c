using System.Text.Json.Nodes;
using Armar.Studies.Core;

namespace Armar.Cli.Client;

/// <summary>Options as environment variables: --http-port is ARMAR_HTTP_PORT.</summary>
internal static class Variables
{
    /// <summary>An empty variable counts as unset, as that is how Compose passes one on.</summary>
    public static SettingTable Read(IEnumerable<SettingKey> keys) =>
        new(
            new JsonObject(
                keys.Select(key => (key.Name, Value: Environment.GetEnvironmentVariable(Name(key.Name))))
                    .Where(pair => !string.IsNullOrEmpty(pair.Value))
                    .Select(pair => KeyValuePair.Create(pair.Name, (JsonNode?)pair.Value))
            ),
            Name
        );

    private static string Name(string key) => $"ARMAR_{key.ToUpperInvariant().Replace('-', '_')}";
}
