namespace Armar.Studies.Core;

/// <summary>Who gave a setting. One that was stored or submitted has no source, and may name no file.</summary>
/// <param name="StudyFile">The study file's path; null for the command line and for a C# program.</param>
internal sealed record SettingSource(string? StudyFile)
{
    /// <summary>The user themselves.</summary>
    public static SettingSource Typed { get; } = new(StudyFile: null);

    /// <summary>A path in a study file starts from that file's folder.</summary>
    public string Locate(string path) => Path.Combine(Path.GetDirectoryName(StudyFile) ?? "", path);
}
