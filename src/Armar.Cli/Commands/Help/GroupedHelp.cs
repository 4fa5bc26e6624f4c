using System.CommandLine;
using System.CommandLine.Invocation;
using Armar.Cli.Terminal;
using Armar.Studies.Core;

namespace Armar.Cli.Commands.Help;

/// <summary>Prints help that opens with examples and the usual options, and has the rest under headings.</summary>
/// <param name="screen">Where to print.</param>
/// <param name="runKeys">The keys that say where and how a study is run.</param>
internal sealed class GroupedHelp(Screen screen, Func<IEnumerable<SettingKey>> runKeys) : SynchronousCommandLineAction
{
    private const int CommandColumn = 14;
    private const int OptionColumn = 30;

    public override bool ClearsParseErrors => true;

    public static string Usage(Command command)
    {
        IEnumerable<string> arguments = command.Arguments.Select(argument =>
        {
            string repeats = argument.Arity.MaximumNumberOfValues > 1 ? "..." : "";
            bool isOptional = argument.Arity.MinimumNumberOfValues == 0;
            return isOptional ? $" [{argument.Name}{repeats}]" : $" {argument.Name}{repeats}";
        });
        return $"armar {command.Name}{string.Concat(arguments)}{(command.Options.Count > 0 ? " [options]" : "")}";
    }

    public static string Usage(Option option) =>
        string.IsNullOrEmpty(option.HelpName) ? option.Name : $"{option.Name} {option.HelpName}";

    public override int Invoke(ParseResult parseResult)
    {
        Command command = parseResult.CommandResult.Command;
        TextLines.Wrap(command.Description ?? "").ForEach(screen.Print);
        if (command.Subcommands.Count > 0)
            PrintCommands(command);
        else
            PrintOptions(command);
        return ExitCode.Done;
    }

    private void PrintCommands(Command root)
    {
        Heading("Start with");
        screen.Print("  armar init");
        screen.Print("  armar backtest us-inflation.toml");
        Heading("Commands");
        foreach (Command command in root.Subcommands)
            Entry(command.Name, command.Description, CommandColumn);
        screen.Print("");
        screen.Print("'armar COMMAND --help' lists a command's options, and 'armar --version' gives the version.");
    }

    private void PrintOptions(Command command)
    {
        Heading("Examples");
        foreach (string example in CommandGuides.For(command.Name).Examples)
            screen.Print($"  {example}");
        Heading("Usage");
        screen.Print($"  {Usage(command)}");
        foreach (Argument argument in command.Arguments)
            Entry(argument.Name, argument.Description, OptionColumn);
        foreach ((string heading, Option[] options) in OptionGroups.Of(command, runKeys()))
        {
            Heading(heading);
            foreach (Option option in options)
                Entry(Usage(option), option.Description, OptionColumn);
        }
    }

    private void Heading(string text)
    {
        screen.Print("");
        screen.Print($"{text}:");
    }

    /// <summary>A term that is too long for its column gets a line to itself.</summary>
    private void Entry(string term, string? description, int column)
    {
        string prefix = $"  {term}  ".PadRight(column);
        if (prefix.Length > column)
        {
            screen.Print(prefix.TrimEnd());
            prefix = new string(' ', column);
        }

        TextLines.Wrap(description ?? "", prefix).ForEach(screen.Print);
    }
}
