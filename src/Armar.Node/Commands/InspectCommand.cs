using System.CommandLine;
using Armar.Node.Terminal;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Inspections;
using Armar.Studies.Panels;

namespace Armar.Node.Commands;

internal static class InspectCommand
{
    public static Command Create(Screen screen)
    {
        var command = new Command(
            "inspect",
            "Show how a file is read, and whether its series are persistent enough to mislead the LASSO."
        );
        var input = new DataArgument(
            command,
            [
                .. PanelInspection.Keys,
                new("out", "DIR", "Also write series.csv and pairs.csv here.", KeyShape.Path),
                .. SummaryKeys.All,
            ]
        );
        command.SetAction(parsed => Run(input.Read(parsed, screen), screen));
        return command;
    }

    private static int Run(SettingTable settings, Screen screen)
    {
        var inspection = new PanelInspection(settings, DataKeys.Load(settings).Panel);
        var tables = new InspectionTables(inspection);
        if (settings.Text("out") is { } folder)
            LooseFiles.Save(folder, [.. tables.Files().Select(table => (table.File, (Action<TextWriter>)table.Write))]);
        screen.Print(settings.Text(DataKeys.Data.Name)!, tables.Description());
        foreach (Exhibit exhibit in tables.Exhibits())
            screen.Print(exhibit);
        foreach (string sentence in Advice.On(inspection))
            screen.Print(sentence);
        foreach (string note in inspection.Panel.Notes)
            screen.Status($"warning: {note}");
        return ExitCode.Done;
    }
}
