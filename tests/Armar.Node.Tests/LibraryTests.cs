using Armar.Studies.Backtests;
using Armar.Studies.Forecasts;
using Armar.Studies.Inference;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Armar.Studies.Simulations;

namespace Armar.Node.Tests;

/// <summary>A C# program can do all that the command does.</summary>
[Trait("Category", "Slow")]
public sealed class LibraryTests : IDisposable
{
    private static readonly Panel Data = Panel.Read(Tool.ExampleData);
    private static readonly BacktestOptions Brief = new()
    {
        Targets = ["UNRATE"],
        Horizons = [1],
        Methods = ["ar", "lasso-y(criterion=aic|bic)"],
        FirstOrigin = "2015-01",
    };

    private readonly ScratchFolder _folder = new();

    private static string[] BriefCommand =>
        [
            "backtest",
            Tool.ExampleData,
            .. "--target UNRATE --horizons 1 --methods ar,lasso-y(criterion=aic|bic) --first-origin 2015-01".Split(' '),
        ];

    [Fact]
    public Task A_backtest_writes_the_commands_files() => AssertSameFilesAsync(Backtest.Run(Data, Brief), BriefCommand);

    [Fact]
    public Task A_forecast_writes_the_commands_files() =>
        AssertSameFilesAsync(
            Forecast.Run(
                Data,
                new ForecastOptions
                {
                    Targets = ["UNRATE"],
                    Methods = ["ar(window=60|90)"],
                    Level = 80,
                }
            ),
            ["forecast", Tool.ExampleData, "--target", "UNRATE", "--methods", "ar(window=60|90)", "--level", "80"]
        );

    [Fact]
    public Task An_inference_writes_the_commands_files() =>
        AssertSameFilesAsync(
            Inference.Run(Data, new InferenceOptions { Targets = ["UNRATE"], Unfiltered = true }),
            ["infer", Tool.ExampleData, "--target", "UNRATE", "--unfiltered"]
        );

    [Fact]
    public Task A_simulation_writes_the_commands_files()
    {
        var options = new SimulationOptions
        {
            Study = "paper-general-arma",
            Set = ["n=20", "snr=1"],
            Replications = 3,
            Methods = ["lasso(criterion=aic|bic)"],
        };
        string flags = "--set n=20 --set snr=1 --replications 3 --methods lasso(criterion=aic|bic)";
        return AssertSameFilesAsync(Simulation.Run(options), ["simulate", options.Study, .. flags.Split(' ')]);
    }

    [Fact]
    public async Task A_cancelled_run_keeps_its_work_and_the_command_finishes_it()
    {
        using var stop = new CancellationTokenSource();
        var execution = new ExecutionOptions
        {
            Folder = _folder["run"],
            Workers = 1,
            Progress = new Listener(progress =>
            {
                if (progress.Done == 20)
                    stop.Cancel();
            }),
        };

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Backtest.Run(Data, Brief with { Execution = execution }, stop.Token)
        );
        Outcome resumed = await Tool.SucceedAsync([.. BriefCommand, "--out", _folder["run"]]);

        Assert.Contains("20 were done already", resumed.Errors, StringComparison.Ordinal);
        Backtest.Run(Data, Brief).WriteReport(_folder["whole"]);
        Assert.Equal(Tool.Tables(_folder["whole"]), Tool.Tables(_folder["run"]));
    }

    [Fact]
    public void Cancellation_stops_a_unit_between_two_of_its_fits()
    {
        using var stop = new CancellationTokenSource();
        int fits = 0;
        var method = new CustomMethod("mine", _ =>
        {
            fits++;
            stop.Cancel();
            return 0;
        });
        BacktestOptions options = Brief with
        {
            Horizons = [1, 2, 3],
            CustomMethods = [method],
            Execution = new ExecutionOptions { Workers = 1 },
        };

        Assert.ThrowsAny<OperationCanceledException>(() => Backtest.Run(Data, options, stop.Token));
        Assert.Equal(1, fits);
    }

    [Fact]
    public async Task The_command_reports_on_a_programs_methods_without_their_code()
    {
        BacktestOptions options = Brief with
        {
            CustomMethods = [new CustomMethod("mine", data => data.Outcomes[^1])],
            Execution = new ExecutionOptions { Folder = _folder["run"] },
        };
        Backtest.Run(Data, options);

        await Tool.SucceedAsync("report", _folder["run"], "--out", _folder["again"]);

        Assert.Equal(Tool.Tables(_folder["run"]), Tool.Tables(_folder["again"]));
    }

    public void Dispose() => _folder.Dispose();

    private async Task AssertSameFilesAsync(StudyResult result, string[] command)
    {
        string report = result.WriteReport(_folder["library"]);
        await Tool.SucceedAsync([.. command, "--out", _folder["command"]]);

        Assert.True(File.Exists(report));
        Assert.Equal(Tool.Tables(_folder["command"]), Tool.Tables(_folder["library"]));
    }

    private sealed class Listener(Action<StudyProgress> hear) : IProgress<StudyProgress>
    {
        public void Report(StudyProgress value) => hear(value);
    }
}
