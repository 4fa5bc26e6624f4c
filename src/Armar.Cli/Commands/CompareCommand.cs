using System.CommandLine;
using Armar.Cli.Terminal;
using Armar.Studies.Comparisons;
using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Cli.Commands;

internal static class CompareCommand
{
    private static readonly SettingKey<string?> Out = Key.Path(
        "out",
        "DIR",
        "The folder for the report and the tables",
        "one under armar-runs"
    );

    public static Command Create(Screen screen)
    {
        var files = new Argument<string[]>("FILE")
        {
            Description =
                "Forecasts in the layout of forecasts.csv, Nixtla, Prophet or fable, the Survey of Professional "
                + "Forecasters, or the folder of a backtest, a forecast or a nowcast. "
                + "A TOML file among them gives these options.",
            Arity = ArgumentArity.OneOrMore,
        };
        var command = new Command("compare", "Score and test forecasts that were made anywhere.") { files };
        SettingKey[] keys = [.. ComparisonKeys.All, Out, .. SummaryKeys.All];
        var flags = new KeyFlags(command, keys);
        command.SetAction(parsed =>
        {
            ILookup<bool, string> paths = parsed.GetRequiredValue(files).ToLookup(StudyFile.IsOne);
            SettingTable settings = paths[true]
                .Select(path => StudyFile.Read(path, keys))
                .Append(flags.Read(parsed))
                .Aggregate((under, top) => under.Overlaid(top));
            settings.RejectUnknown(keys.Select(key => key.Name));
            return Run([.. paths[false]], settings, screen);
        });
        return command;
    }

    private static int Run(string[] paths, SettingTable settings, Screen screen)
    {
        string? named = settings.Read(Out);
        if (named is "")
            throw settings.Error(Out.Name, "name a folder.");
        var display = new OutcomeDisplay(screen, settings);
        var input = new ComparisonInput(paths, settings);
        using SeriesComparison? across = SeriesComparison.Of(input);
        if (across is null)
        {
            var comparison = new ComparisonStudy(input);
            return display.Show(comparison.Run(Folder(comparison)).Outcome, Folder(comparison));
        }

        using IDisposable held = ComparisonFolder.Claim(Folder(across), across);
        RunOutcome outcome = across.Evaluate();
        outcome.Save(Folder(across));
        return display.Show(outcome, Folder(across));

        string Folder(IDescribedStudy study) => named ?? UsualFolder.Of(study, "compare");
    }
}
