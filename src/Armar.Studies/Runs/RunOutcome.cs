using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Runs;

/// <summary>A study's findings, with how much of it they rest on.</summary>
internal sealed record RunOutcome(
    IDescribedStudy Study,
    StudyOutput Output,
    int Units,
    int Done,
    IReadOnlyList<(string Unit, string Reason)> FailedUnits
)
{
    public const string RecordFile = "run.json";

    public static string Version { get; } = typeof(RunOutcome).Assembly.GetName().Version!.ToString(3);

    /// <summary>The version of the numerics that computed its units.</summary>
    public int Numerics { get; init; } = StudyDefinition.NumericsVersion;

    /// <summary>Null unless they were counted. No file holds them, as files do not depend on what was reused.</summary>
    public (long Reused, long Computed)? Forecasts { get; init; }

    public bool IsFinished => Done + FailedUnits.Count == Units;

    public IEnumerable<Warning> Warnings =>
        [.. NumericsWarning(), .. Study.Definition.Notes.Select(Warning.FromNote), .. Output.Warnings];

    /// <summary>Why the run must not pass as a success, if so.</summary>
    public string? Failure =>
        FailedUnits.Count == 0
            ? (IsFinished ? Output.Failure : null)
            : $"{FailedUnits.Count} of {Figures.Count(Units, "unit")} failed, and the tables leave them out: "
                + $"{Figures.Some([.. FailedUnits.Select(failed => $"{failed.Unit} ({failed.Reason})")], 3)}. "
                + "The same command tries them again.";

    /// <summary>The study to run next, if any. None follows failed units, as the tables leave those out.</summary>
    public IStudy? NextRound() => Done == Units ? Output.NextRound?.Invoke() : null;

    public OutputFile[] Files()
    {
        OutputFile[] files =
        [
            .. Output.Tables.Select(table => table.ToFile()),
            .. Output.Attachments,
            .. RunReport.Of(this).Files().Select(file => OutputFile.OfText(file.Name, file.Write)),
        ];
        return
        [
            .. files,
            OutputFile.OfText(RecordFile, writer => writer.Write(Record(files.Select(file => file.Name)))),
        ];
    }

    public void Save(string folder)
    {
        string[] earlier = OutputFolder.Written(folder, Study);
        OutputFile[] files = Files();

        // A table left over from other settings could end up in a paper.
        FolderSave.Save(folder, files, stale: [.. earlier.Except(files.Select(file => file.Name))]);
    }

    private IEnumerable<Warning> NumericsWarning()
    {
        if (Numerics == StudyDefinition.NumericsVersion)
            yield break;
        yield return new Warning(
            WarningCode.OtherNumerics,
            $"These results were computed with version {Numerics} of the numerics, and this Armar has version "
                + $"{StudyDefinition.NumericsVersion}. To compute them afresh, run the study into another folder."
        );
    }

    private string Record(IEnumerable<string> files)
    {
        var counts = new JsonObject
        {
            ["units"] = Units,
            ["units_done"] = Done,
            ["units_failed"] = FailedUnits.Count,
        };
        foreach ((string name, long count) in Output.Counts)
            counts[name] = count;
        var record = new JsonObject
        {
            ["kind"] = Study.Definition.Kind,
            ["version"] = Version,
            ["numerics"] = Numerics,
            ["fingerprint"] = Study.Definition.Fingerprint,
            ["data_hash"] = Study.Definition.DataHash,
            ["finished"] = IsFinished,
            ["settings"] = Study.Definition.Settings(),
            ["methods"] = Study.DescribeMethods(),
            ["counts"] = counts,
            ["failed_units"] = new JsonObject(
                FailedUnits.Select(failed => KeyValuePair.Create(failed.Unit, (JsonNode?)failed.Reason))
            ),
            ["failure"] = Failure,
            ["warnings"] = new JsonArray([.. Warnings.Select(warning => (JsonNode)warning.Text)]),
            ["warning_details"] = new JsonArray([.. Warnings.Select(warning => warning.ToJson())]),
            ["files"] = new JsonArray([.. files.Select(file => (JsonNode)file)]),
        };
        return record.ToJsonString(
                new JsonSerializerOptions
                {
                    WriteIndented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            ) + "\n";
    }
}
