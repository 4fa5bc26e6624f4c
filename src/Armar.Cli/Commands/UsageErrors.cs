using System.CommandLine;
using System.CommandLine.Parsing;
using Armar.Studies;
using Armar.Studies.Core;

namespace Armar.Cli.Commands;

/// <summary>
/// One message for a command line that does not parse, where the library would print several and the whole help.
/// </summary>
internal static class UsageErrors
{
    /// <summary>Flags that do like jobs in different commands. Released flags keep their names.</summary>
    private static readonly (string One, string Other)[] Siblings =
    [
        ("--first-origin", "--first-date"),
        ("--last-origin", "--last-date"),
        ("--last-origin", "--origin"),
        ("--origin", "--as-of"),
        ("--horizons", "--as-of"),
        ("--outcomes", "--actuals"),
        ("--season", "--seasonal"),
        ("--benchmark", "--relative-to"),
    ];

    public static void ThrowIfAny(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        if (parsed.Action is { ClearsParseErrors: true })
            return;

        // An unknown flag is taken for an argument if one is still wanted.
        IEnumerable<string> strays = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value)
            .Concat(parsed.UnmatchedTokens);
        if (strays.FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal))?.Split('=')[0] is { } flag)
        {
            throw new InputException($"{command.Name} has no option '{flag}'. {Advice(command, flag)}");
        }
        if (parsed.UnmatchedTokens is [var word, ..])
        {
            throw new InputException(
                command.Subcommands.Count > 0
                    ? $"There is no command '{word}'. "
                        + Spelling.Advice(word, command.Subcommands.Select(known => known.Name))
                    : $"'{word}' is one argument too many. "
                        + "Join a list with commas and no spaces, and quote a name that has spaces."
            );
        }

        if (parsed.Errors is [var error, ..])
        {
            throw new InputException(
                $"{error.Message} See 'armar {(command.Subcommands.Count > 0 ? "" : $"{command.Name} ")}--help'."
            );
        }
    }

    /// <summary>A sibling comes with its help, as it seldom means quite the same.</summary>
    private static string Advice(Command command, string flag)
    {
        IEnumerable<Option> siblings =
            from pair in Siblings
            from option in command.Options
            where pair == (flag, option.Name) || pair == (option.Name, flag)
            select option;
        return siblings.FirstOrDefault() is { } sibling
            ? $"The nearest is '{sibling.Name}': {sibling.Description}"
            : Spelling.Advice(flag, command.Options.Select(option => option.Name));
    }
}
