using System.CommandLine;
using System.Text.Json.Nodes;
using Armar.Cli.Terminal;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Inspections;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Cli.Commands;

internal static class InspectCommand
{
    /// <summary>A file with more tables than this has them listed in place of one table's series.</summary>
    private const int MostTablesInSentence = 3;

    private static readonly SettingKey<string?> Out = Key.Path(
        "out",
        "DIR",
        "Also write series.csv and pairs.csv here"
    );

    public static Command Create(Screen screen)
    {
        var command = new Command(
            "inspect",
            "Show how a file is read, and whether its series are persistent enough to mislead the LASSO."
        );
        var input = new DataArgument(command, [.. InspectionKeys.All, Out, .. SummaryKeys.All]);
        command.SetAction(parsed =>
        {
            SettingTable settings = input.Read(parsed, screen);
            SummaryPrinter.Print(screen, Inspect(settings), SummaryKeys.Read(settings));
            return ExitCode.Done;
        });
        return command;
    }

    private static Summary Inspect(SettingTable settings)
    {
        string[] paths = DataKeys.Paths(settings);
        DataSize.Require(DataSize.Of(paths).ReadingBytes, paths);
        Panel panel;
        try
        {
            panel = DataKeys.Load(settings).Panel;
        }
        catch (InputException) when (NeedsSheet(settings))
        {
            return OnlyTables(settings, Tables(settings)!);
        }

        Summary summary = Describe(new PanelInspection(settings, panel), settings);
        return panel.TablesInFile > 1 && ChoosesNoTable(settings) ? WithTables(summary, Tables(settings)) : summary;
    }

    private static Summary Describe(PanelInspection inspection, SettingTable settings)
    {
        var exhibits = new InspectionExhibits(inspection);
        var summary = new Summary(string.Join(", ", DataKeys.Paths(settings)), Advice.Answer(inspection))
        {
            Facts = exhibits.Facts(),
            Exhibits = [exhibits.AsRead()],
            Warnings = Advice.Warnings(inspection),
        };
        bool isBrief = SummaryKeys.Read(settings) == SummaryStyle.Brief;
        if (isBrief && !settings.Has(Out) && !settings.Has(InspectionKeys.Pairs))
        {
            return summary with
            {
                NextSteps = ["--full shows how the file was read, the ARMA filters and the correlated pairs."],
            };
        }
        return WithFilters(summary, inspection, exhibits, isBrief);
    }

    private static Summary WithFilters(
        Summary summary,
        PanelInspection inspection,
        InspectionExhibits exhibits,
        bool isBrief
    )
    {
        var prewhitening = new Prewhitening(inspection, new ExecutionOptions(), CancellationToken.None);
        var tables = new InspectionTables(inspection, prewhitening);
        string? folder = inspection.Settings.Read(Out);
        if (folder is not null)
            tables.Save(folder);

        bool showsPairs =
            isBrief && inspection.Settings.Has(InspectionKeys.Pairs) && prewhitening.Pairs.Largest.Length > 0;
        return summary with
        {
            Answer = [.. summary.Answer, .. Advice.OnFiltering(inspection, prewhitening)],
            Exhibits = showsPairs
                ? [exhibits.Pairs(prewhitening.Pairs)]
                : [.. summary.Exhibits, .. exhibits.Details(prewhitening)],
            NextSteps = folder is null
                ? []
                : [$"Tables: {Path.Combine(folder, InspectionTables.SeriesFile)} and {InspectionTables.PairsFile}"],
            Data = () => Data(inspection.Panel, summary, tables),
        };
    }

    private static JsonObject Data(Panel panel, Summary summary, InspectionTables tables) =>
        new()
        {
            ["kind"] = "inspection",
            ["frequency"] = SettingTable.Spell(panel.Frequency),
            ["step"] = panel.Step,
            ["first"] = panel.Timeline.Label(0),
            ["last"] = panel.Timeline.Label(panel.Length - 1),
            ["periods"] = panel.Length,
            ["reading"] = new JsonObject(
                summary
                    .Facts.DistinctBy(fact => fact.Label)
                    .Select(fact => KeyValuePair.Create(fact.Label, (JsonNode?)fact.Value))
            ),
            ["results"] = tables.Series.ToJson(),
            ["pairs"] = tables.Pairs.ToJson(),
            ["columns"] = Table.ColumnsToJson([tables.Series, tables.Pairs]),
            ["dated"] = panel.Frequency != Frequency.Undated,
        };

    /// <summary>
    /// Whether the file was refused for having tables on several sheets. With --out, that stays an error.
    /// </summary>
    private static bool NeedsSheet(SettingTable settings) =>
        !settings.Has(Out)
        && DataKeys.Paths(settings) is [var path]
        && File.Exists(path)
        && PanelReader.NeedsSheet(path, DataKeys.Options(settings));

    private static bool ChoosesNoTable(SettingTable settings) =>
        !settings.Has(DataKeys.Table) && !settings.Has(InspectionKeys.Target);

    private static TableListing? Tables(SettingTable settings) =>
        DataKeys.Paths(settings) is [var path] && File.Exists(path)
            ? new TableListing(Panel.ReadTables(path, DataKeys.Options(settings)))
            : null;

    private static Summary WithTables(Summary summary, TableListing? tables)
    {
        if (tables is null)
            return summary;
        bool areFew = tables.Count <= MostTablesInSentence;
        return summary with
        {
            Answer = areFew ? [summary.Answer[0], tables.Sentence, .. summary.Answer.Skip(1)] : summary.Answer,
            Exhibits = areFew ? summary.Exhibits : [tables.Exhibit, .. summary.Exhibits],
            Data = () =>
            {
                JsonObject data = summary.Data();
                data["tables"] = tables.Table.ToJson();
                return data;
            },
        };
    }

    private static Summary OnlyTables(SettingTable settings, TableListing tables)
    {
        string answer = $"The file has {tables.Count} tables. Choose one with --table or --sheet, or name a --target.";
        return new Summary(string.Join(", ", DataKeys.Paths(settings)), [answer])
        {
            Exhibits = [tables.Exhibit],
            Warnings = [.. tables.Problems],
            Data = () => new JsonObject { ["kind"] = "inspection", ["tables"] = tables.Table.ToJson() },
        };
    }
}
