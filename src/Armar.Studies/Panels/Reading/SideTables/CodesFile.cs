using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.SideTables;

/// <summary>Reads a table that gives series their transform codes.</summary>
internal static class CodesFile
{
    /// <summary>Each series' FRED code, from 1 to 7. Series are found in any letter case.</summary>
    public static IReadOnlyDictionary<string, int> Read(string path) =>
        SideTable
            .Read(path, ["transform", "tcode", "transformcode", "transformation", "transformationcode", "code"])
            .ToDictionary(
                entry => entry.Series,
                entry => TransformCode.Parse(entry.Fact, entry.Place),
                NameComparer.AnyCase
            );
}
