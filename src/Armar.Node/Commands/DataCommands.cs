using System.CommandLine;
using Armar.Node.Terminal;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Inference;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Node.Commands;

/// <summary>The commands that run a study on a data file.</summary>
internal static class DataCommands
{
    public static Command Backtest(Screen screen) =>
        Create(
            new Command("backtest", "Forecast from each past origin with each method, and compare the errors."),
            BacktestKeys.All,
            (settings, panel, groups) => new BacktestStudy(settings, panel, groups),
            screen
        );

    public static Command Forecast(Screen screen) =>
        Create(
            new Command("forecast", "Forecast from the latest data, with intervals, in the series' own units."),
            ForecastStudy.Keys,
            (settings, panel, groups) => new ForecastStudy(settings, panel, groups),
            screen
        );

    public static Command Infer(Screen screen) =>
        Create(
            new Command("infer", "Estimate each predictor's effect, with an interval and a p-value."),
            InferenceStudy.Keys,
            (settings, panel, groups) => new InferenceStudy(settings, panel, groups),
            screen
        );

    private static Command Create(
        Command command,
        IEnumerable<SettingKey> keys,
        Func<SettingTable, Panel, string[], IStudy> study,
        Screen screen
    )
    {
        var input = new DataArgument(command, [.. keys, .. StudyRunner.Keys]);
        command.SetAction(
            (parsed, cancellation) =>
            {
                SettingTable settings = input.Read(parsed, screen);
                var runner = new StudyRunner(settings, screen);
                (Panel panel, string[] groups) = DataKeys.Load(settings);
                return runner.RunAsync(study(settings, panel, groups), input.Stem(parsed), cancellation);
            }
        );
        return command;
    }
}
