using System.CommandLine;
using Armar.Node.Terminal;
using Armar.Studies.Backtests;
using Armar.Studies.Panels;
using Armar.Studies.Settings;

namespace Armar.Node.Commands;

internal static class BacktestCommand
{
    public static Command Create(Screen screen)
    {
        var command = new Command("backtest", "Forecast from each past origin with each method, and compare the errors.");
        var input = new DataArgument(command, [.. BacktestKeys.All, .. StudyRunner.Keys]);
        command.SetAction((parsed, cancellation) =>
        {
            SettingTable settings = input.Read(parsed);
            var runner = new StudyRunner(settings, screen);
            (Panel panel, string[] groups) = DataKeys.Load(settings);
            return runner.RunAsync(new BacktestStudy(settings, panel, groups), input.Stem(parsed), cancellation);
        });
        return command;
    }
}
