using System.Diagnostics;
using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;
using Spectre.Console;

namespace Armar.Cli.Terminal;

/// <summary>A bar with the time remaining on a terminal, and a plain line now and then elsewhere.</summary>
internal sealed class ProgressDisplay(Screen screen)
{
    private static readonly TimeSpan FirstLine = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan LongestInterval = TimeSpan.FromMinutes(5);

    private static readonly TimeSpan JsonInterval = TimeSpan.FromMilliseconds(200);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly HashSet<string> _warnings = [];
    private TimeSpan _nextLine = IsForProgram ? TimeSpan.Zero : FirstLine;
    private RunStatus? _first;
    private RunStatus? _latest;

    /// <summary>The Python and R packages ask so for progress that they can draw.</summary>
    private static bool IsForProgram => Environment.GetEnvironmentVariable("ARMAR_PROGRESS") == "json";

    /// <returns>A sentence on how much was computed, if the work reported anything.</returns>
    public static async Task<string?> ShowAsync(Screen screen, Func<Action<RunStatus>, Task> work)
    {
        var display = new ProgressDisplay(screen);
        await (
            IsForProgram ? work(display.WriteJson)
            : screen.IsInteractive ? display.WithBarAsync(work)
            : work(display.WriteLine)
        );
        return display is { _first: { } first, _latest: { } last } ? display.Total(first, last) : null;
    }

    public static string Duration(TimeSpan time) =>
        time.TotalSeconds switch
        {
            < 10 => $"{time.TotalSeconds:0.0} s",
            < 120 => $"{time.TotalSeconds:0} s",
            < 7200 => $"{time.TotalMinutes:0} min",
            _ => $"{time.TotalHours:0.0} h",
        };

    private string Total(RunStatus first, RunStatus last)
    {
        if (first.Done == first.Units)
            return $"All {first.Units} units were done already.";
        int failures = Math.Max(0, last.Failed - first.Failed);
        string computed = Figures.Count(last.Done - first.Done - failures, "unit");
        string failed = failures > 0 ? $"; {failures} failed" : "";
        string resumed = first.Done > 0 ? $"; {first.Done} were done already" : "";
        return $"Computed {computed} in {Duration(_clock.Elapsed)}{failed}{resumed}.";
    }

    private Task WithBarAsync(Func<Action<RunStatus>, Task> work)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(screen.Errors),
                Interactive = InteractionSupport.Yes,
                Ansi = AnsiSupport.Yes,
            }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Columns(new ProgressBarColumn(), new PercentageColumn(), new TaskDescriptionColumn())
            .StartAsync(context =>
            {
                ProgressTask bar = context.AddTask("starting");
                return work(status =>
                    (bar.MaxValue, bar.Value, bar.Description) = (
                        Math.Max(1, status.Units),
                        status.Done,
                        Follow(status)
                    )
                );
            });
    }

    /// <summary>Lines come ever more seldom, so that a long run does not fill a log.</summary>
    private void WriteLine(RunStatus status)
    {
        string line = Follow(status);
        TimeSpan elapsed = _clock.Elapsed;
        if (status.Done == status.Units || elapsed < _nextLine)
            return;
        screen.Status(line);
        _nextLine = elapsed + (elapsed < LongestInterval ? elapsed : LongestInterval);
    }

    private void WriteJson(RunStatus status)
    {
        string line = Follow(status);
        if (status.Done < status.Units && _clock.Elapsed < _nextLine)
            return;
        screen.Status(
            new JsonObject
            {
                ["done"] = status.Done,
                ["units"] = status.Units,
                ["text"] = line,
            }.ToJsonString()
        );
        _nextLine = _clock.Elapsed + JsonInterval;
    }

    /// <summary>Takes note of a status, shows any new warning at once, and words the progress.</summary>
    private string Follow(RunStatus status)
    {
        (_first, _latest) = (_first ?? status, status);
        if (status is { State: RunState.Running, Warning: { } warning } && _warnings.Add(warning))
            screen.Warn(warning);

        int computed = status.Done - _first.Done;
        string remaining =
            computed > 0 ? $", about {Duration(_clock.Elapsed * (status.Units - status.Done) / computed)} left" : "";
        string units = status.Failed > 0 ? $", {status.Failed} of them failed" : "";
        string fits = status.FailedFits > 0 ? $", {Figures.Count(status.FailedFits, "fit")} failed" : "";
        return $"{status.Done} of {status.Units} units done{units}{fits}{remaining}";
    }
}
