using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Documents.Reports;

namespace Armar.Studies.Runs;

/// <summary>Adds to a study's page what every report has: its state, its warnings and the means to repeat it.</summary>
internal static class RunReport
{
    /// <summary>How to repeat a study of data, whose options for reading are not among its settings.</summary>
    public static string OnData(string arguments) =>
        $"armar {arguments}, with any options that reading the data needed";

    public static Report Of(RunOutcome outcome, bool isCancelled = false)
    {
        Page page = outcome.Output.Page;
        Page whole = page with
        {
            Cautions = [.. page.Cautions, .. outcome.Warnings.Select(warning => warning.Text)],
            Sections = [.. page.Sections, Settings(outcome, page.Command)],
        };
        return new Report(outcome.IsFinished ? outcome.Study.Title : $"{outcome.Study.Title} (unfinished)", whole)
        {
            Alerts = [.. Alerts(outcome, isCancelled)],
        };
    }

    private static IEnumerable<string> Alerts(RunOutcome outcome, bool isCancelled)
    {
        if (!outcome.IsFinished)
        {
            string units = $"{outcome.Done} of its {Figures.Count(outcome.Units, "unit")} of work";
            string basis = outcome.Output.Basis is { } done ? $"{done}, from {units}" : units;
            yield return isCancelled
                ? $"This run is unfinished, as it was cancelled. Everything here rests on {basis}."
                : $"This run is unfinished. Everything here rests on {basis}, and will change as the rest are done.";
        }

        if (outcome.Failure is { } failure)
            yield return failure;
    }

    private static Section Settings(RunOutcome outcome, string? command)
    {
        IDescribedStudy study = outcome.Study;
        StudyDefinition definition = study.Definition;
        List<(string, string)> facts =
        [
            .. study.Description,
            ("version", $"Armar {RunOutcome.Version}, numerics {outcome.Numerics}"),
            ("fingerprint", definition.Fingerprint),
        ];
        if (!definition.Data.IsEmpty)
            facts.Add(("data hash", $"{definition.DataHash} (SHA-256 of the data as read)"));
        string advice = command is null
            ? "Every setting, with the defaults filled in:"
            : $"To repeat the run, save these settings as study.toml and give the command: {command}";
        return new Section(
            "Settings",
            [new FactList(facts), new Paragraph(advice), new Listing(StudyText.Toml(definition.Settings()))]
        );
    }
}
