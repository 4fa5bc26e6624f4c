using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>Lets a command that filled a folder under earlier defaults find its run there again.</summary>
internal static class FormerDefaults
{
    /// <summary>The given settings, with the earlier defaults that the folder's run was made under, if it has one.</summary>
    public static SettingTable Apply(SettingTable given, IEnumerable<SettingKey> keys, string? folder)
    {
        if (folder is null || !File.Exists(Path.Combine(folder, SqliteJournal.FileName)))
            return given;

        using var journal = SqliteJournal.Open(Path.Combine(folder, SqliteJournal.FileName));
        if (journal.Runs() is not [var run])
            return given;

        var stored = new SettingTable(StudyDefinition.FromBytes(journal.Study(run.Id)).Settings());
        return given.WithDefaults(keys.Where(key => key.Former is not null).Select(Former));

        Setting Former(SettingKey key)
        {
            if (!stored.Has(key))
                return new Setting(key, run.Numerics < key.Since ? key.Former : null);
            bool resultsRestOnIt = key.ChangesUnits || run.Numerics < StudyDefinition.NumericsVersion;
            bool isDefault = JsonNode.DeepEquals(stored[key], key.StoredDefault);
            return new Setting(key, resultsRestOnIt && !isDefault ? stored[key] : null);
        }
    }
}
