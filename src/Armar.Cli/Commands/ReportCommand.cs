using System.CommandLine;
using Armar.Cli.Terminal;
using Armar.Studies;
using Armar.Studies.Backtests;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Forecasts;
using Armar.Studies.Independent;
using Armar.Studies.Nowcasts;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Cli.Commands;

internal static class ReportCommand
{
    private static readonly SettingKey<string?> Out = Key.Path(
        "out",
        "DIR",
        "Write the files here, and leave the run's folder alone. Needed while the run is going on"
    );

    private static readonly SettingKey[] OfScores =
    [
        .. EvaluationKeys.All,
        DesignKeys.Levels,
        DesignKeys.Intervals,
        DesignKeys.Bounds,
    ];

    private static readonly SettingKey[] OfForecasts = [.. ForecastStudy.Keys.Where(key => !key.ChangesUnits)];

    public static Command Create(Screen screen)
    {
        var folder = new Argument<string>("DIR") { Description = "The folder of a run, finished or not." };
        var command = new Command(
            "report",
            "Write a run's report and tables again from its journal, computing nothing."
        )
        {
            folder,
        };
        var flags = new KeyFlags(
            command,
            [.. OfScores.Union(OfForecasts), IndependentKeys.Format, Out, .. SummaryKeys.All]
        );
        command.SetAction(
            (parsed, cancellation) =>
                Task.Run(
                    () => Run(parsed.GetRequiredValue(folder), flags.Read(parsed), screen, cancellation),
                    cancellation
                )
        );
        return command;
    }

    private static int Run(string folder, SettingTable flags, Screen screen, CancellationToken cancellation)
    {
        string target = flags.Read(Out) ?? folder;
        var display = new OutcomeDisplay(screen, flags);
        flags = flags.Without(SummaryKeys.All.Append(Out).Select(key => key.Name));
        if (target.Length == 0)
            throw flags.Error(Out.Name, "name a folder.");
        using var reader = new FolderReader(folder);
        CheckFlags(flags, StudyDefinition.FromBytes(reader.Study).Kind, folder);
        IStudy study = StudyKinds.Open(reader.Study, flags);

        bool inPlace = Path.GetRelativePath(folder, target) == ".";
        using IDisposable held = Lock(target, inPlace);
        if (!inPlace)
            OutputFolder.Claim(target, study);

        RunOutcome outcome = reader.Fold(study, cancellation);
        outcome.Save(target);
        return display.Show(outcome, target);
    }

    private static void CheckFlags(SettingTable flags, string kind, string folder)
    {
        SettingKey[] heeded = kind switch
        {
            BacktestStudy.Kind => [.. OfScores, DesignKeys.Quantiles],
            NowcastStudy.Kind => OfScores,
            ForecastStudy.Kind => OfForecasts,
            IndependentStudy.BacktestKind or IndependentStudy.ForecastKind => [IndependentKeys.Format],
            _ => [],
        };
        if (flags.Keys.Except(heeded.Select(key => key.Name)).FirstOrDefault() is not { } idle)
            return;
        if (heeded is [var only] && only == IndependentKeys.Format)
            throw flags.Error(idle, "independent series are scored as they are forecast. Run the study again with it.");
        string meant =
            idle == IndependentKeys.Format.Name ? "independent series"
            : OfScores.Any(key => key.Name == idle) ? "a backtest or past nowcasts"
            : idle == DesignKeys.Quantiles.Name ? "a backtest or a forecast"
            : "a forecast";
        throw flags.Error(idle, $"this is for {meant}, and {folder} holds a {kind}. Leave it out.");
    }

    private static IDisposable Lock(string folder, bool inPlace)
    {
        try
        {
            return FolderLock.Take(folder);
        }
        catch (InputException error) when (inPlace)
        {
            throw new InputException($"{error.Message} --out DIR writes a report on what is done so far elsewhere.");
        }
    }
}
