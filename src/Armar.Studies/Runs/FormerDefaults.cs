using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>Lets a command that filled a folder under earlier defaults find its run there again.</summary>
internal static class FormerDefaults
{
    /// <summary>The earlier defaults that the folder's run was made under, for the keys that were not given.</summary>
    public static JsonObject Of(string folder, IEnumerable<SettingKey> keys, SettingTable given)
    {
        string path = Path.Combine(folder, SqliteJournal.FileName);
        if (!File.Exists(path))
            return [];

        using var journal = SqliteJournal.Open(path);
        if (journal.Runs() is not [var run])
            return [];

        JsonObject stored = StudyDefinition.FromBytes(journal.Study(run.Id)).Settings();
        var former = new JsonObject();
        foreach (SettingKey key in keys.Where(key => key.Former is not null && !given.Has(key)))
        {
            bool predatesKey = stored[key.Name] is null && run.Numerics == FirstRelease.Numerics;
            bool resultsRestOnIt = key.ChangesUnits && stored[key.Name]?.ToString() == key.Former;
            if (predatesKey || resultsRestOnIt)
                former[key.Name] = key.Former;
        }

        return former;
    }
}
