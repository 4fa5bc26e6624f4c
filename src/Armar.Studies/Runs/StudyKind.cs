using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Runs;

/// <summary>A kind of study that reads a data file. Its command, flags and routes follow from this.</summary>
/// <param name="Name">As journals and the API know it.</param>
/// <param name="Command">The word after <c>armar</c>.</param>
/// <param name="Summary">The command's line of help.</param>
/// <param name="Keys">Its options.</param>
/// <param name="Create">Makes the study from its settings, the panel and each series' group.</param>
internal sealed record StudyKind(
    string Name,
    string Command,
    string Summary,
    IReadOnlyList<SettingKey> Keys,
    Func<SettingTable, Panel, IReadOnlyList<string>, IStudy> Create
)
{
    /// <summary>Whole command lines that its help opens with.</summary>
    public IReadOnlyList<string> Examples { get; init; } = [];

    /// <summary>The keys that its help lists first.</summary>
    public IReadOnlyList<SettingKey> Usual { get; init; } = [];

    /// <summary>The command that people usually want after it, on the same data.</summary>
    public string? NextCommand { get; init; }

    /// <summary>Its own keys that name files. They stay on the user's machine, like those of the data.</summary>
    public IReadOnlyList<SettingKey> FileKeys { get; init; } = [];

    /// <summary>Reads the panel, and each series' group, from the files that the settings name.</summary>
    public Func<SettingTable, (Panel Panel, string[] Groups)> Load { get; init; } = DataKeys.Load;

    /// <summary>Makes a stored study that is compared with an earlier round, if the kind has such studies.</summary>
    public Func<SettingTable, Panel, IReadOnlyList<string>, StoredRound, IStudy>? CreateSince { get; init; }

    /// <summary>A study of this kind as it is stored.</summary>
    /// <param name="given">The user's settings.</param>
    /// <param name="settled">Those that depend on the data, or are left out.</param>
    /// <param name="panel">The data.</param>
    /// <param name="groups">Each series' group.</param>
    /// <param name="usesFiner">Whether the targets' finer series are read. If not, they have no part in its id.</param>
    public StudyDefinition Define(
        SettingTable given,
        IEnumerable<Setting> settled,
        Panel panel,
        IReadOnlyList<string> groups,
        bool usesFiner = false
    ) =>
        new(
            Name,
            given.Resolve(Keys, settled),
            PanelFormat.Store(usesFiner ? panel : WithoutFiner(panel), groups),
            Keys
        )
        {
            Notes = panel.Notes,
            Descriptions = panel.SeriesDescriptions,
        };

    /// <summary>Checks a stored study of this kind as strictly as a user's own settings.</summary>
    public IStudy Open(StudyDefinition definition, SettingTable? overrides = null)
    {
        SettingTable settings = definition.Reopen(Keys, overrides);
        settings.RejectUnknown(Keys.Select(key => key.Name));
        (Panel panel, string[] groups) = PanelFormat.Load(definition);
        return CreateSince is null || definition.EarlierRound.IsEmpty
            ? Create(settings, panel, groups)
            : CreateSince(settings, panel, groups, StoredRound.Parser.ParseFrom(definition.EarlierRound));
    }

    private static Panel WithoutFiner(Panel panel) =>
        panel.Series.Any(series => series.Finer is not null)
            ? panel.With(series => series with { Finer = null }, panel.Notes)
            : panel;
}
