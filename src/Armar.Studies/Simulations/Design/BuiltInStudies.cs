using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Studies.Simulations.Design;

/// <summary>The study files that ship inside Armar.</summary>
internal static class BuiltInStudies
{
    private const string Extension = ".toml";

    public static IEnumerable<string> Names =>
        typeof(BuiltInStudies)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.EndsWith(Extension, StringComparison.Ordinal))
            .Select(name => name[..^Extension.Length])
            .Order(StringComparer.Ordinal);

    /// <exception cref="InputException">There is no such study.</exception>
    public static string Text(string name) =>
        Names.Contains(name)
            ? Embedded.Text(name + Extension)
            : throw new InputException(
                $"There is no built-in study '{name}', and a study file's name ends in .toml. "
                    + Spelling.Advice(name, Names)
            );

    public static SettingTable Settings(string name) => Named(StudyFile.Parse(Text(name), name), name);

    /// <summary>The settings of a study file, or of the built-in study of this name.</summary>
    public static SettingTable Load(string nameOrPath, IReadOnlyList<SettingKey> keys)
    {
        SettingTable settings = StudyFile.IsOne(nameOrPath)
            ? Named(StudyFile.Read(nameOrPath, keys), Path.GetFileNameWithoutExtension(nameOrPath))
            : Settings(nameOrPath);
        settings.RejectUnknown(keys.Select(key => key.Name));
        return settings;
    }

    /// <summary>A study that gives itself no name takes its file's.</summary>
    private static SettingTable Named(SettingTable settings, string name) =>
        settings.WithDefaults(SimulationKeys.Name.Is(name));
}
