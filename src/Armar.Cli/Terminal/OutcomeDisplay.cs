using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Documents.Reports;
using Armar.Studies.Runs;

namespace Armar.Cli.Terminal;

/// <summary>Prints what a study found, once that has been saved in a folder.</summary>
internal sealed class OutcomeDisplay(Screen screen, SettingTable settings)
{
    private readonly SummaryStyle _style = SummaryKeys.Read(settings);

    /// <summary>A line on what to type next.</summary>
    public string? NextStep { get; init; }

    /// <returns>The exit code.</returns>
    public int Show(RunOutcome outcome, string folder)
    {
        string report = Path.Combine(folder, Report.File);
        string? next = NextStep ?? outcome.Output.NextStep;
        string[] nextSteps = [$"Report: {report}", .. next is null ? [] : new[] { next }];
        var summary = new Summary(outcome.Study.Title, outcome.Output.Page.Answer)
        {
            Scope = outcome.Output.Scope,
            Facts = [.. outcome.Study.Description],
            Exhibits = outcome.Output.Exhibits,
            Warnings = [.. Unfinished(outcome), .. outcome.Warnings],
            NextSteps = nextSteps,
            Data = () => Data(outcome, folder, report),
        };
        SummaryPrinter.Print(screen, summary, _style);
        return outcome.Failure is { } failure ? screen.Fail(failure, ExitCode.Failed) : ExitCode.Done;
    }

    private static IEnumerable<Warning> Unfinished(RunOutcome outcome)
    {
        string units = Figures.Count(outcome.Units, "unit");
        string text = $"The run is unfinished: this rests on {outcome.Done} of its {units}.";
        return outcome.IsFinished ? [] : [new Warning(WarningCode.Unfinished, text)];
    }

    private static JsonObject Data(RunOutcome outcome, string folder, string report)
    {
        Table? results = outcome.Output.MainTable;
        return new JsonObject
        {
            ["kind"] = outcome.Study.Definition.Kind,
            ["finished"] = outcome.IsFinished,
            ["failure"] = outcome.Failure,
            ["folder"] = folder,
            ["report"] = report,
            ["tables"] = new JsonArray([.. outcome.Output.Tables.Select(table => (JsonNode)table.File)]),
            ["results_table"] = results?.File,
            ["results"] = results?.ToJson() ?? [],
            ["targets"] = outcome.Output.Targets?.ToJson(),
            ["columns"] = Table.ColumnsToJson(outcome.Output.Tables),
            ["dated"] = outcome.Study.IsDated,
            ["reused"] = outcome.Forecasts?.Reused,
            ["computed"] = outcome.Forecasts?.Computed,
        };
    }
}
