using System.CommandLine;
using System.Text.Json.Nodes;
using Armar.Cli.Terminal;
using Armar.Studies.Catalog;
using Armar.Studies.Comparisons;
using Armar.Studies.Core;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Armar.Studies.Simulations.Design;

namespace Armar.Cli.Commands;

/// <summary>Prints a JSON schema of study files, with which an editor completes and checks their keys.</summary>
internal static class SchemaCommand
{
    private static readonly string[] Scalars = ["string", "number", "boolean"];

    /// <summary>One file may serve every command. Those without help are stored by Armar, and never typed.</summary>
    private static IEnumerable<SettingKey> Keys =>
        StudyKinds
            .OnData.SelectMany(StudyKinds.KeysOf)
            .Concat([DataKeys.Data, .. DataKeys.All, .. SimulationKeys.All, .. ComparisonKeys.All, .. StudyRunner.Keys])
            .Where(key => key.Help.Length > 0 && key.Name != IUserCode.Allow.Name);

    public static Command Create(Screen screen)
    {
        var command = new Command("schema", "Print a JSON schema of study files, for an editor.");
        command.SetAction(_ =>
        {
            var properties = new JsonObject();
            foreach (IGrouping<string, SettingKey> alike in Keys.GroupBy(key => key.Name))
                properties[alike.Key] = Describe([.. alike]);
            screen.Print(
                new JsonObject
                {
                    ["$schema"] = "http://json-schema.org/draft-07/schema#",
                    ["title"] = $"A study file of Armar {RunOutcome.Version}",
                    ["type"] = "object",
                    ["properties"] = properties,
                    ["additionalProperties"] = false,
                }
            );
            return ExitCode.Done;
        });
        return command;
    }

    /// <summary>Commands may declare one name in several ways, and any of them will do.</summary>
    private static JsonObject Describe(SettingKey[] declarations)
    {
        JsonObject[] forms = [.. declarations.Select(FormOf).DistinctBy(form => form.ToJsonString())];
        JsonObject schema = forms is [var only] ? only : new JsonObject { ["anyOf"] = new JsonArray([.. forms]) };
        schema["description"] = declarations[0].Help;
        return schema;
    }

    private static JsonObject FormOf(SettingKey key) =>
        key switch
        {
            _ when key.Name == SpecReader.TablesKey.Name => new JsonObject
            {
                ["type"] = "object",
                ["additionalProperties"] = OfType("object"),
            },
            { Shape: KeyShape.Table } => [],
            { Shape: KeyShape.Switch } => OfType("boolean"),
            { Shape: KeyShape.List or KeyShape.Repeated } => ListOf(Scalars, "object"),

            // Several files may be joined, and a date may be spread over several columns.
            _ when key == DataKeys.Data || key == DataKeys.DateColumn => ListOf(["string", "integer"]),
            { Choices: { } choices } => new JsonObject { ["enum"] = Setting.ArrayOf(choices) },
            SettingKey<int> or SettingKey<int?> => OfType("integer"),
            SettingKey<double> or SettingKey<double?> => OfType("number"),
            _ => OfType("string", "number"),
        };

    /// <summary>One item may stand for a list of it.</summary>
    private static JsonObject ListOf(string[] items, params string[] otherForms)
    {
        JsonObject schema = OfType(["array", .. items, .. otherForms]);
        schema["items"] = OfType(items);
        schema["minItems"] = 1;
        return schema;
    }

    private static JsonObject OfType(params string[] types) =>
        new() { ["type"] = types is [var only] ? only : Setting.ArrayOf(types) };
}
