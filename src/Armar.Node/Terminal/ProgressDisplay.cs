using System.Diagnostics;
using Armar.Studies.Runs.Journals;
using Spectre.Console;

namespace Armar.Node.Terminal;

/// <summary>A bar with the time remaining on a terminal, and a plain line now and then elsewhere.</summary>
internal sealed class ProgressDisplay(Screen screen)
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(5);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _lastLine;
    private RunStatus? _first,
        _latest;

    public static async Task ShowAsync(Screen screen, Func<Action<RunStatus>, Task> work)
    {
        var display = new ProgressDisplay(screen);
        await (screen.IsInteractive ? display.WithBarAsync(work) : work(display.WriteLine));
        if (display is { _first: { } first, _latest: { } last })
        {
            screen.Status(
                first.Done == first.Units
                    ? $"All {first.Units} units were done already."
                    : $"Computed {last.Done - first.Done} unit{(last.Done - first.Done == 1 ? "" : "s")} in {Duration(display._clock.Elapsed)}{(first.Done > 0 ? $"; {first.Done} were done already" : "")}."
            );
        }
    }

    public static string Duration(TimeSpan time) =>
        time.TotalSeconds switch
        {
            < 10 => $"{time.TotalSeconds:0.0} s",
            < 120 => $"{time.TotalSeconds:0} s",
            < 7200 => $"{time.TotalMinutes:0} min",
            _ => $"{time.TotalHours:0.0} h",
        };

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
                        Describe(status)
                    )
                );
            });
    }

    private void WriteLine(RunStatus status)
    {
        bool first = _first is null;
        string line = Describe(status);
        if (status.Done == status.Units || (!first && _clock.Elapsed - _lastLine < LineInterval))
            return;
        screen.Status(line);
        _lastLine = _clock.Elapsed;
    }

    private string Describe(RunStatus status)
    {
        (_first, _latest) = (_first ?? status, status);
        int computed = status.Done - _first.Done;
        string remaining =
            computed > 0 ? $", about {Duration(_clock.Elapsed * (status.Units - status.Done) / computed)} left" : "";
        return $"{status.Done} of {status.Units} units done{remaining}";
    }
}
