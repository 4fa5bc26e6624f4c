using System.CommandLine;
using Armar.Cli.Terminal;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Cli.Commands;

/// <summary>The command that runs a kind of study on a data file.</summary>
internal static class StudyCommand
{
    public static Command Create(StudyKind kind, Screen screen)
    {
        var command = new Command(kind.Command, kind.Summary);
        var input = new DataArgument(command, [.. StudyKinds.KeysOf(kind), .. StudyRunner.Keys]);
        command.SetAction(
            (parsed, cancellation) =>
            {
                SettingTable given = input.Read(parsed, screen);
                bool isIndependent = StudyKinds.AreIndependent(kind, given);
                SettingTable settings = isIndependent ? given : WithFormerDefaults(given, kind, screen);
                var runner = new StudyRunner(settings, screen, NextCommand.After(kind, parsed));
                IStudy study = isIndependent
                    ? StudyKinds.ReadIndependent(kind, settings)
                    : ReadPanel(kind, settings, screen);
                ReleaseGarbage();
                return runner.RunAsync(study, input.Stem(parsed), cancellation);
            }
        );
        return command;
    }

    private static IStudy ReadPanel(StudyKind kind, SettingTable settings, Screen screen)
    {
        string[] paths = DataKeys.Paths(settings);
        DataSize.Require(DataSize.Of(paths).For(settings), paths);
        (Panel panel, string[] groups) = kind.Load(settings);

        // The warnings come after the run, which for so many targets is long.
        if (settings.List("target") is ["all"] && panel.IndependentAdvice is { } advice)
            screen.Status(advice);
        ReleaseGarbage();
        return kind.Create(settings, panel, groups);
    }

    /// <summary>Reading and storing a large file each leave copies of it, which would add to the next step's peak.</summary>
    private static void ReleaseGarbage()
    {
        long large = Math.Min(64 << 20, ProcessMemory.Limit / 8);
        if (GC.GetTotalMemory(forceFullCollection: false) > large)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private static SettingTable WithFormerDefaults(SettingTable given, StudyKind kind, Screen screen)
    {
        string? folder = given.Read(StudyRunner.Out);
        SettingTable settings = FormerDefaults.Apply(given, [.. kind.Keys, DataKeys.ReleaseDates], folder);
        string[] kept =
        [
            .. settings.Keys.Except(given.Keys).Select(key => $"--{key} {string.Join(',', settings.List(key)!)}"),
        ];
        if (kept.Length > 0)
            screen.Status($"The run in {folder} keeps {string.Join(' ', kept)}. A new folder gets today's defaults.");
        return settings;
    }
}
