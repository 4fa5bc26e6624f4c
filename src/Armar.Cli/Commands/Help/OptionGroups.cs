using System.CommandLine;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Cli.Commands.Help;

/// <summary>
/// Sorts a command's options under headings. An option's heading follows from the list that declares it.
/// </summary>
internal static class OptionGroups
{
    /// <param name="command">Whose options.</param>
    /// <param name="runKeys">The keys that say where and how a study is run.</param>
    public static IEnumerable<(string Heading, Option[] Options)> Of(Command command, IEnumerable<SettingKey> runKeys)
    {
        CommandGuide guide = CommandGuides.For(command.Name);
        var remaining = new OrderedDictionary<string, Option>(
            command.Options.Select(option => KeyValuePair.Create(option.Name.TrimStart('-'), option))
        );
        Option[] Take(IEnumerable<string> names) =>
            [.. names.Select(name => remaining.Remove(name, out Option? option) ? option : null).OfType<Option>()];

        Option[] usual = Take(guide.Usual);
        IReadOnlyList<OptionGroup> groups = guide.Groups ?? Shared(runKeys);
        (string, Option[])[] grouped = [.. groups.Select(group => (group.Heading, Take(group.Names)))];
        (string Heading, Option[] Options)[] all =
        [
            ("Usual options", usual),
            ("More options", [.. remaining.Values]),
            .. grouped,
        ];
        return all.Where(group => group.Options.Length > 0);
    }

    /// <summary>Whether a heading is one of those that the studies' commands share.</summary>
    public static bool IsShared(string heading) => Shared([]).Any(group => group.Heading == heading);

    private static OptionGroup[] Shared(IEnumerable<SettingKey> runKeys) =>
        [
            Group("Independent series", IndependentKeys.Own(isLive: false)),
            Group("The methods' settings", MethodCatalog.Keys),
            Group("Scores and tests", EvaluationKeys.All),
            Group("Reading the file", [DataKeys.Data, .. DataKeys.All]),
            Group("Running and printing", runKeys),
        ];

    private static OptionGroup Group(string heading, IEnumerable<SettingKey> keys) =>
        new(heading, [.. keys.Select(key => key.Name)]);
}
