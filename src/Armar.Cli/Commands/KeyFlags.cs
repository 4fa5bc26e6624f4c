using System.CommandLine;
using System.Text.Json.Nodes;
using Armar.Cli.Terminal;
using Armar.Studies.Core;

namespace Armar.Cli.Commands;

/// <summary>
/// A flag for each of a command's keys. Values stay text here, and are checked where a study file's are.
/// </summary>
internal sealed class KeyFlags
{
    private readonly List<(SettingKey Key, Option Option)> _flags = [];

    public KeyFlags(Command command, IEnumerable<SettingKey> keys)
    {
        foreach (SettingKey key in keys.Where(key => key.Shape != KeyShape.Table))
        {
            Option option = key.Shape == KeyShape.Switch ? new Option<bool>($"--{key.Name}") : new Flag(key);
            option.Description = key.Help;
            command.Add(option);
            _flags.Add((key, option));
        }
    }

    public SettingTable Read(ParseResult parsed)
    {
        var given = new JsonObject();
        foreach ((SettingKey key, Option option) in _flags)
        {
            if (parsed.GetResult(option) is not { Implicit: false } result)
                continue;
            string[] values = [.. result.Tokens.Select(token => token.Value)];
            given[key.Name] = key.Shape switch
            {
                KeyShape.List => string.Join(',', values),
                KeyShape.Repeated => new JsonArray([.. values.Select(value => (JsonNode)value)]),
                _ => Last(key, values, parsed),
            };
        }

        return new SettingTable(given, key => $"--{key}") { SourceOf = _ => SettingSource.Typed };
    }

    /// <summary>Scripts override a flag by repeating it, so that is no error.</summary>
    private static string Last(SettingKey key, string[] values, ParseResult parsed)
    {
        if (values.Distinct().Count() > 1)
        {
            InvocationConfiguration streams = parsed.InvocationConfiguration;
            new Screen(streams.Output, streams.Error).Warn(
                $"--{key.Name} takes one value, and was given {values.Length}. Only the last is used."
            );
        }

        return values.LastOrDefault("true");
    }

    /// <summary>A flag that takes values.</summary>
    public sealed class Flag : Option<string[]>
    {
        public Flag(SettingKey key)
            : base($"--{key.Name}") => (Key, HelpName, Arity) = (key, key.Hint, ArgumentArity.OneOrMore);

        public SettingKey Key { get; }
    }
}
