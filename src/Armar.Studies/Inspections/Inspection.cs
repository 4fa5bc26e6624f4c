using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Inspections;

/// <summary>Inspects a panel in this process. It gives the same numbers as <c>armar inspect</c>.</summary>
public static class Inspection
{
    /// <summary>Finds each series' span, gaps, persistence and ARMA filter, and the most correlated pairs.</summary>
    /// <exception cref="InputException">The options do not suit the panel.</exception>
    public static InspectionResult Run(Panel panel, InspectionOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        ArgumentNullException.ThrowIfNull(options);
        var inspection = new PanelInspection(options.ToSettings(), panel);
        var prewhitening = new Prewhitening(inspection, options.Execution, cancellation);
        var tables = new InspectionTables(inspection, prewhitening);
        if (options.Execution.Folder is { } folder)
            tables.Save(folder);

        var exhibits = new InspectionExhibits(inspection);
        Exhibit[] shown = [exhibits.AsRead(), .. exhibits.Details(prewhitening)];
        (string, long)[] counts = [("series", panel.Names.Count), ("pairs", prewhitening.Pairs.Count)];
        var output = new StudyOutput([tables.Series, tables.Pairs], shown, counts, Advice.Warnings(inspection), null)
        {
            Page = new Page(
                [.. Advice.Answer(inspection), .. Advice.OnFiltering(inspection, prewhitening)],
                [new Section("The series", shown)]
            ),
        };
        var study = new Described(inspection, exhibits.Facts());
        var outcome = new RunOutcome(study, output, prewhitening.Units, prewhitening.Units, []);
        return new InspectionResult(inspection, prewhitening, outcome);
    }

    private sealed class Described(PanelInspection inspection, List<(string, string)> facts) : IDescribedStudy
    {
        public string Title => $"Inspection of {inspection.Profiles.Length} series";

        public StudyDefinition Definition { get; } =
            new(
                "inspection",
                inspection.Resolved,
                PanelFormat.Store(inspection.Panel, Library.Groups(inspection.Panel, null)),
                InspectionKeys.All
            );

        public IEnumerable<(string Label, string Value)> Description => facts;

        public IEnumerable<string> Files => [InspectionTables.SeriesFile, InspectionTables.PairsFile];
    }
}
