using System.CommandLine;
using System.Text.Json.Nodes;
using Armar.Cli.Commands.Help;
using Armar.Cli.Terminal;
using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Cli.Commands;

/// <summary>Prints the options' declarations, from which the Python and R packages' signatures are generated.</summary>
internal static class OptionsCommand
{
    public static Command Create(Screen screen)
    {
        var command = new Command("options", "Print every command's options as JSON, for programs.");
        command.SetAction(parsed =>
        {
            IEnumerable<Command> others = parsed.RootCommandResult.Command.Subcommands.Except([command]);
            screen.Print(
                new JsonObject
                {
                    ["version"] = RunOutcome.Version,
                    ["commands"] = new JsonArray([.. others.Select(Describe)]),
                }
            );
            return ExitCode.Done;
        });
        return command;
    }

    private static JsonObject Describe(Command command) =>
        new JsonObject
        {
            ["name"] = command.Name,
            ["help"] = command.Description,
            ["options"] = new JsonArray([
                .. OptionGroups
                    .Of(command, StudyRunner.Keys)
                    .SelectMany(group => group.Options, (group, option) => Describe(option, group.Heading)),
            ]),
        };

    private static JsonObject Describe(Option option, string heading)
    {
        SettingKey? key = (option as KeyFlags.Flag)?.Key;
        return new JsonObject
        {
            ["name"] = option.Name.TrimStart('-'),
            ["help"] = option.Description,
            ["hint"] = option.HelpName,
            ["group"] = heading,
            ["shape"] = SettingTable.Spell(key?.Shape ?? KeyShape.Switch),
            ["type"] = key is null ? "bool" : TypeOfItem(key),
            ["choices"] = key?.Choices is { } choices ? Setting.ArrayOf(choices) : null,
        };
    }

    private static string TypeOfItem(SettingKey key) =>
        key switch
        {
            SettingKey<int> or SettingKey<int?> or SettingKey<int[]> => "int",
            SettingKey<double> or SettingKey<double?> or SettingKey<double[]> => "number",
            _ => "text",
        };
}
