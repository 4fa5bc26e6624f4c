using System.CommandLine;
using Armar.Cli.Terminal;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Simulations.Design;

namespace Armar.Cli.Commands;

/// <summary>
/// Completion in a shell. Each shell's script only asks armar for the candidates, so it never goes out of date. Where
/// there are none, the shell offers file names.
/// </summary>
internal static class CompletionCommand
{
    /// <summary>
    /// The scripts' first argument. The second is the word so far, after a mark that keeps it from being empty, and
    /// the rest are the words before it.
    /// </summary>
    public const string Request = "__complete";

    private static readonly OrderedDictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _armar() {
              mapfile -t COMPREPLY < <("$1" __complete ":$2" "${COMP_WORDS[@]:1:COMP_CWORD-1}" 2> /dev/null)
            }
            complete -o default -F _armar armar
            """,
        ["zsh"] = """
            _armar() {
              local -a found=(${(f)"$($words[1] __complete ":$PREFIX" "${(@)words[2,CURRENT-1]}" 2> /dev/null)"})
              if (($#found)); then compadd -a found; else _files; fi
            }
            (($+functions[compdef])) || { autoload -Uz compinit && compinit }
            compdef _armar armar
            """,
        ["fish"] = """
            function __armar
              set -l words (commandline -opc)
              set -l word (commandline -ct)
              $words[1] __complete ":$word" $words[2..] 2> /dev/null
            end
            complete -c armar -a '(__armar)'
            """,
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName armar -ScriptBlock {
              param($word, $command, $cursor)
              $before = @($command.CommandElements | Select-Object -Skip 1 |
                Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
              armar __complete ":$word" @before
            }
            """,
    };

    public static Command Create(Screen screen)
    {
        var shell = new Argument<string>("SHELL") { Description = $"One of {string.Join(", ", Scripts.Keys)}." };
        var command = new Command("completion", "Print a script that makes a shell complete commands and options.")
        {
            shell,
        };
        command.SetAction(parsed =>
        {
            string typed = parsed.GetRequiredValue(shell);
            string script = Scripts.GetValueOrDefault(typed)
                ?? throw new InputException(
                    $"There is no script for '{typed}'. {Spelling.Advice(typed, [.. Scripts.Keys])}"
                );
            Array.ForEach(script.ReplaceLineEndings("\n").Split('\n'), screen.Print);
            return ExitCode.Done;
        });
        return command;
    }

    /// <summary>The words that may be meant by one that has been begun.</summary>
    public static IEnumerable<string> Candidates(Command root, string[] before, string word)
    {
        if (before.Length == 0)
            return Matching(root.Subcommands.Select(one => one.Name).Concat(["--help", "--version"]), word);
        if (root.Subcommands.FirstOrDefault(one => one.Name == before[0]) is not { } command)
            return [];

        // Bash makes a word of the sign in --flag=value, and other shells keep the three together.
        int valueStart = word.StartsWith("--", StringComparison.Ordinal) ? word.IndexOf('=') + 1 : 0;
        string flag = valueStart > 0 ? word[..(valueStart - 1)] : before.Last(one => one != "=");
        if (command.Options.FirstOrDefault(option => option.Name == flag) is KeyFlags.Flag { Key: var key })
        {
            int itemStart = Math.Max(valueStart, key.Shape == KeyShape.List ? word.LastIndexOf(',') + 1 : 0);
            return Matching(ValuesOf(key), word[itemStart..]).Select(value => word[..itemStart] + value);
        }

        return word.StartsWith('-')
            ? Matching(command.Options.Select(option => option.Name).Append("--help"), word)
            : Matching(before.Length == 1 ? ArgumentsOf(command) : [], word);
    }

    private static IEnumerable<string> Matching(IEnumerable<string> words, string begun) =>
        words.Where(word => word.StartsWith(begun, StringComparison.Ordinal));

    private static IEnumerable<string> ValuesOf(SettingKey key) =>
        key.Name == SpecReader.MethodsKey.Name || key.Name == DesignKeys.Benchmark.Name
            ? MethodCatalog.All.Select(kind => kind.Name)
            : key.Choices ?? [];

    private static IEnumerable<string> ArgumentsOf(Command command) =>
        command.Name switch
        {
            "simulate" => BuiltInStudies.Names,
            "completion" => Scripts.Keys,
            _ => [],
        };
}
