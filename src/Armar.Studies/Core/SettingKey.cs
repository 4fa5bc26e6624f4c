using System.Text.Json.Nodes;

namespace Armar.Studies.Core;

internal enum KeyShape
{
    Value,

    /// <summary>An array in a study file; commas or a repeated flag on the command line.</summary>
    List,

    /// <summary>Like a list, but commas belong to an item.</summary>
    Repeated,
    Switch,

    /// <summary>Taken from the study file's folder when that file gives it.</summary>
    Path,

    /// <summary>A table of a study file. It has no flag.</summary>
    Table,
}

/// <summary>
/// The one declaration of an option. Its flag, study key, help line, entry in run.json and stored form all follow
/// from it. <see cref="Key"/> makes those of the usual types.
/// </summary>
internal record SettingKey(string Name, string Hint, string Help, KeyShape Shape = KeyShape.Value)
{
    /// <summary>False for a key that says how much is computed, or how results are evaluated and shown.</summary>
    public bool ChangesUnits { get; init; } = true;

    /// <summary>The value under which runs from before this key were made, if that is not its default.</summary>
    public string? Former { get; init; }

    /// <summary>For a key with a former value, the first version of the numerics whose runs state it.</summary>
    public int Since { get; init; } = FirstRelease.Numerics + 1;

    /// <summary>The words that it takes, if it takes no others.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    /// <summary>The default as it is stored; null if there is none, or it depends on the study.</summary>
    public virtual JsonNode? StoredDefault => null;

    /// <summary>Lets a key stand wherever its name is wanted.</summary>
    public static implicit operator string(SettingKey key) => key.Name;

    /// <summary>Leaves the key out of a stored study.</summary>
    public Setting Omitted => new(Name, null);

    /// <summary>The key's checked value, as it is stored. Null for an untyped key, whose value the study supplies.</summary>
    public virtual JsonNode? StoredValue(SettingTable table) => null;
}

/// <summary>An option that knows its type.</summary>
internal sealed record SettingKey<T>(string Name, string Hint, string Help, KeyShape Shape)
    : SettingKey(Name, Hint, Help, Shape)
{
    public required T Default { get; init; }

    /// <summary>Checks what the user gave. It is called only if they gave something.</summary>
    public required Func<SettingTable, T> Parse { get; init; }

    /// <summary>The stored form, which parses to the same value. Null leaves the key out.</summary>
    public required Func<T, JsonNode?> Store { get; init; }

    public override JsonNode? StoredDefault => Store(Default);

    public Setting Is(T value) => new(Name, Store(value));

    public override JsonNode? StoredValue(SettingTable table) => Store(table.Read(this));
}
