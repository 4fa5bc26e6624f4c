using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Inspections;

/// <summary>What a panel looks like to the methods: each series, transformed, over its latest window.</summary>
internal sealed class PanelInspection
{
    public PanelInspection(SettingTable table, Panel panel)
    {
        var choices = new SeriesChoices(table, panel);
        bool hasTargets = table.Has(InspectionKeys.Target);
        Targets = hasTargets ? choices.Targets : [];
        Panel = panel.Split()[0];
        Others = panel.Split()[1..];
        int window = table.Read(InspectionKeys.Window, FrequencyDefaults.For(panel.Frequency).Window);
        Window = Math.Min(window, panel.Length);
        PairsShown = table.Read(InspectionKeys.Pairs);
        int maxGap = table.Read(DesignKeys.MaxGap);
        var publication = new RowPublication(table, panel, choices);
        CodedSeries[] coded = [.. Panel.Series.Select(Coded)];
        Profiles = Array.ConvertAll(coded, series => new SeriesProfile(series, Window, maxGap, panel.Timeline));

        Usable = Array.FindAll(Profiles, profile => profile.Values.Length > 0);
        Settings = table;
        Resolved = table.Resolve(
            InspectionKeys.All,
            choices.SettledCodes,
            choices.StoredCodeRules(choices.ChoosesCodes),
            InspectionKeys.Target.Is(hasTargets ? Array.ConvertAll(Targets, j => panel.Names[j]) : null),
            InspectionKeys.Window.Is(window)
        );

        // Codes are chosen as a backtest with this window would choose them.
        CodedSeries Coded(Series series, int j)
        {
            (int code, CodeSource source) = choices.CodeOf(j);
            int first = Math.Min(Window + 1, panel.Length - 1);
            IEnumerable<KnownSeries?> known = Enumerable
                .Range(first, panel.Length - first)
                .Select(row => publication.At(row, j));
            if (source == CodeSource.Auto)
                code = AutoCodes.OnRows(series.AtLastOrigin, known, Window, maxGap, choices.CodeRules).Code;
            return new CodedSeries(series.Name, series.AtLastOrigin, new Transform(code), source);
        }
    }

    public SettingTable Settings { get; }

    /// <summary>The inspection's keys among those, as they are stored.</summary>
    public SettingTable Resolved { get; }

    /// <summary>The series at the targets' frequency, which are the ones examined.</summary>
    public Panel Panel { get; }

    /// <summary>The series at other frequencies.</summary>
    public List<Panel> Others { get; }

    public int Window { get; }

    public int PairsShown { get; }

    /// <summary>The series that the user asked about, which are shown first.</summary>
    public int[] Targets { get; }

    /// <summary>One for each of the panel's series.</summary>
    public SeriesProfile[] Profiles { get; }

    /// <summary>Those that have a window to fit on.</summary>
    public SeriesProfile[] Usable { get; }

    /// <summary>A row's date, or nothing for the negative row of a series without values.</summary>
    public string Date(int row) => row < 0 ? "" : Panel.Timeline.Label(row);
}
