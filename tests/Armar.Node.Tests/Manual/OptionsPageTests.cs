using System.CommandLine;
using Armar.Cli.Commands;
using Armar.Cli.Commands.Help;
using Armar.Cli.Terminal;

namespace Armar.Node.Tests.Manual;

/// <summary>Makes the manual's list of options from their declarations.</summary>
public class OptionsPageTests
{
    private const string Opening = """
        # Options

        This page lists every option, with its default in brackets. `armar COMMAND --help` prints the same lines. An
        option of a study is also a key of [a study file](backtest.md#study-files), spelled without the dashes. Options
        that several commands share are listed once, at the end.

        <!-- OptionsPageTests makes this page from the options' declarations. -->

        """;

    [Fact]
    public void The_page_lists_the_options_as_they_are_declared()
    {
        List<string> parts = [Opening.ReplaceLineEndings("\n")];
        OrderedDictionary<string, List<Option>> shared = [];
        foreach (Command command in Tool.Command.Root(new Screen(TextWriter.Null, TextWriter.Null)).Subcommands)
        {
            ILookup<bool, (string Heading, Option[] Options)> byIsShared = OptionGroups
                .Of(command, StudyRunner.Keys)
                .ToLookup(group => OptionGroups.IsShared(group.Heading) && group.Options.Length > 5);
            parts.Add($"\n## `armar {command.Name}`\n\n{Cell(command.Description)}\n\n");
            parts.Add($"```text\n{GroupedHelp.Usage(command)}\n```\n");
            parts.Add(Table(byIsShared[false].SelectMany(group => group.Options)));
            foreach ((string heading, Option[] options) in byIsShared[true])
            {
                shared.TryAdd(heading, []);
                shared[heading].AddRange(options);
            }

            if (byIsShared.Contains(true))
                parts.Add($"\nIt also takes options from: {string.Join(", ", byIsShared[true].Select(Link))}.\n");
        }

        foreach ((string heading, List<Option> options) in shared)
            parts.Add($"\n## {heading}\n{Table(options.DistinctBy(option => option.Name))}");

        new ManualPage("docs/options.md").Expect(string.Concat(parts));
    }

    private static string Link((string Heading, Option[] Options) group)
    {
        string words = group.Heading.ToLowerInvariant();
        return $"[{words}](#{words.Replace("'", "", StringComparison.Ordinal).Replace(' ', '-')})";
    }

    private static string Table(IEnumerable<Option> options)
    {
        string rows = string.Concat(
            options.Select(option => $"| `{Cell(GroupedHelp.Usage(option))}` | {Cell(option.Description)} |\n")
        );
        return rows.Length == 0 ? "" : $"\n| Option | Meaning |\n|---|---|\n{rows}";
    }

    private static string Cell(string text) => text.Replace("|", @"\|", StringComparison.Ordinal);
}
