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
}

/// <summary>An option of a study, spelled the same as a flag and as a key.</summary>
internal sealed record SettingKey(string Name, string Hint, string Help, KeyShape Shape = KeyShape.Value);
