using Armar.Studies.Core;

namespace Armar.Cli.Terminal;

internal enum SummaryStyle
{
    /// <summary>The answer, one table and the first warnings, on one screen.</summary>
    Brief,
    Full,
    Json,
}

/// <summary>The options that say what a command prints.</summary>
internal static class SummaryKeys
{
    public static SettingKey<bool> Full { get; } =
        Key.Switch("full", "Print the settings, every table and every warning, and not just a summary");

    public static SettingKey<bool> Json { get; } = Key.Switch("json", "Print the summary as JSON, for a program");

    public static IReadOnlyList<SettingKey> All { get; } = [Full, Json];

    public static SummaryStyle Read(SettingTable settings)
    {
        if (settings.Read(Json))
            return SummaryStyle.Json;
        return settings.Read(Full) ? SummaryStyle.Full : SummaryStyle.Brief;
    }
}
