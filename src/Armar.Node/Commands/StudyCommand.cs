using System.CommandLine;
using Armar.Node.Terminal;
using Armar.Studies.Core;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Node.Commands;

/// <summary>The command that runs a kind of study on a data file.</summary>
internal static class StudyCommand
{
    public static Command Create(StudyKind kind, Screen screen)
    {
        var command = new Command(kind.Command, kind.Summary);
        var input = new DataArgument(command, [.. kind.Keys, .. StudyRunner.Keys]);
        command.SetAction(
            (parsed, cancellation) =>
            {
                SettingTable settings = input.Read(parsed, screen);
                var runner = new StudyRunner(settings, screen, NextCommand.After(kind, parsed));
                (Panel panel, string[] groups) = DataKeys.Load(settings);
                return runner.RunAsync(kind.Create(settings, panel, groups), input.Stem(parsed), cancellation);
            }
        );
        return command;
    }
}
