using Armar.Studies.Core;

namespace Armar.Studies.Panels.Reading.SideTables;

/// <summary>Reads a table that puts series into groups.</summary>
internal static class GroupsFile
{
    /// <summary>Each series' group. Series are found in any letter case.</summary>
    public static IReadOnlyDictionary<string, string> Read(string path) =>
        SideTable
            .Read(path, ["group", "groups", "groupname", "category", "class", "block", "sector"])
            .ToDictionary(entry => entry.Series, entry => entry.Fact, NameComparer.AnyCase);
}
