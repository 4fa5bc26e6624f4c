using System.CommandLine;
using System.Text.Json.Nodes;
using Armar.Cli.Terminal;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Simulations;
using Armar.Studies.Simulations.Design;

namespace Armar.Cli.Commands;

internal static class SimulateCommand
{
    private static readonly SettingKey<int?> ReplayKey = Key.OptionalInt(
        "replay",
        (1, SimulationKeys.MostReplications),
        "Run only this replication of each scenario, and save its data and results"
    );

    public static Command Create(Screen screen)
    {
        var study = new Argument<string?>("NAME|STUDY.toml")
        {
            Description = "A built-in study, or a study file.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var list = new Option<bool>("--list") { Description = "List the built-in studies." };
        var show = new Option<bool>("--show") { Description = "Print a built-in study's file, to copy and change." };
        var command = new Command("simulate", "Run a Monte Carlo experiment: one of the paper's, or your own.")
        {
            study,
            list,
            show,
        };
        SettingKey[] keys = [.. SimulationKeys.All, ReplayKey, .. StudyRunner.Keys];
        var flags = new KeyFlags(command, keys);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                if (parsed.GetValue(list))
                    return List(screen);
                string? name = parsed.GetValue(study);
                SettingTable given = flags.Read(parsed);
                if (name is null && (parsed.GetValue(show) || !given.Has(SimulationKeys.Generate)))
                {
                    throw new InputException(
                        "Name a built-in study or a study file. 'armar simulate --list' shows the built-in ones."
                    );
                }
                if (parsed.GetValue(show))
                    return Show(name!, screen);

                SettingTable settings = name is null ? given : BuiltInStudies.Load(name, keys).Overlaid(given);
                var runner = new StudyRunner(settings, screen);
                var simulation = new SimulationStudy(settings);
                if (settings.Read(ReplayKey) is { } replication)
                    return Replay(simulation, replication, settings, screen);
                string label = Path.GetFileNameWithoutExtension(name) ?? SimulationStudy.Kind;
                return await runner.RunAsync(simulation, label, cancellation);
            }
        );
        return command;
    }

    private static int List(Screen screen)
    {
        screen.Print(
            "Built-in studies",
            BuiltInStudies.Names.Select(name => (name, BuiltInStudies.Settings(name).Read(SimulationKeys.Title) ?? ""))
        );
        screen.Print("Run one:   armar simulate paper-general-arma");
        screen.Print("Copy one:  armar simulate paper-general-arma --show > mine.toml");
        return ExitCode.Done;
    }

    private static int Show(string name, Screen screen)
    {
        Array.ForEach(BuiltInStudies.Text(name).TrimEnd().Split('\n'), screen.Print);
        return ExitCode.Done;
    }

    private static int Replay(SimulationStudy study, int replication, SettingTable settings, Screen screen)
    {
        var replay = new Replay(study.Design, replication);
        string folder = settings.Read(StudyRunner.Out) ?? ".";
        string[] files = replay.Save(folder);
        string scenarios = Figures.Count(study.Design.Processes.Length, "scenario");
        study.Code?.Stop();
        string saved = files.Length > 1 ? ", and saved the data that the methods saw" : "";
        string answer = $"Replayed replication {replication} of {scenarios}{saved}.";
        List<string> steps = [$"Results: {Path.Combine(folder, files[0])}"];
        if (files.Length > 1)
            steps.Add($"Data: {Path.Combine(folder, Figures.Some(files[1..], 1))}");
        if (replay.ScriptFile is { } script)
        {
            steps.Add($"To run under a debugger: {Path.Combine(folder, script)}");
            files = [.. files, script];
        }
        var summary = new Summary(study.Title, [answer])
        {
            Facts = [.. study.Description],
            Exhibits = [replay.Results()],
            Warnings = [.. replay.Failures],
            NextSteps = [.. steps],
            Data = () =>
                new JsonObject
                {
                    ["folder"] = folder,
                    ["files"] = new JsonArray([.. files.Select(file => (JsonNode)file)]),
                },
        };
        SummaryPrinter.Print(screen, summary, SummaryKeys.Read(settings));
        return ExitCode.Done;
    }
}
