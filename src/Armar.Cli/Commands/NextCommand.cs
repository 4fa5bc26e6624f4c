using System.CommandLine;
using System.CommandLine.Parsing;
using Armar.Cli.Terminal;
using Armar.Studies.Catalog;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Cli.Commands;

/// <summary>
/// Suggests the command that usually follows a study, with those of the user's options that it has too.
/// </summary>
internal static class NextCommand
{
    public static string? After(StudyKind kind, ParseResult parsed)
    {
        if (StudyKinds.OnData.FirstOrDefault(other => other.Command == kind.NextCommand) is not { } next)
            return null;

        string?[] words = [.. Words(next, parsed.CommandResult).Select(Quoted)];
        string line = $"Next:   armar {next.Command} {string.Join(' ', words)}";
        bool canBeCopied = !words.Contains(null) && line.Length <= TextLines.Width;
        return canBeCopied ? line : $"Next:   armar {next.Command}, with the same data and target";
    }

    private static IEnumerable<string> Words(StudyKind next, CommandResult typed)
    {
        HashSet<string> shared =
        [
            .. StudyKinds.KeysOf(next).Concat(DataKeys.All).Append(DataKeys.Data).Select(key => $"--{key.Name}"),
        ];

        shared.Add($"--{IUserCode.Allow.Name}");

        // The usual methods differ from command to command.
        shared.Remove($"--{DesignKeys.Methods.Name}");
        foreach (Token token in typed.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens))
            yield return token.Value;
        foreach (OptionResult option in typed.Children.OfType<OptionResult>())
        {
            if (option.Implicit || !shared.Contains(option.Option.Name))
                continue;
            if (option.Tokens.Count == 0)
                yield return option.Option.Name;
            foreach (Token token in option.Tokens)
            {
                yield return option.Option.Name;
                yield return token.Value;
            }
        }
    }

    /// <summary>Null for a word that no one way of quoting would keep as text in every shell.</summary>
    private static string? Quoted(string word)
    {
        if (word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || "-_./:=,".Contains(letter)))
            return word;
        return word.Any(letter => char.IsControl(letter) || "\"$`\\!%".Contains(letter)) ? null : $"\"{word}\"";
    }
}
