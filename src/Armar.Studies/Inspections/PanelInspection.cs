using Armar.Studies.Core;
using Armar.Studies.Origins;
using Armar.Studies.Panels;

namespace Armar.Studies.Inspections;

/// <summary>What a panel looks like to the methods: each series, transformed, over its latest window.</summary>
internal sealed class PanelInspection
{
    public PanelInspection(SettingTable table, Panel panel)
    {
        Settings = table;
        Dictionary<int, (int Code, CodeSource Source)> codes = SeriesChoices.Codes(table, panel);
        Targets = table.Has(InspectionKeys.Target) ? SeriesChoices.Targets(table, panel) : [];
        Panel = panel.Split()[0];
        Others = panel.Split()[1..];
        Window = Math.Min(
            table.Read(InspectionKeys.Window, FrequencyDefaults.For(panel.Frequency).Window),
            panel.Length
        );
        PairsShown = table.Read(InspectionKeys.Pairs);
        int maxGap = table.Read(DesignKeys.MaxGap);
        int firstOrigin = Math.Min(Window + 1, panel.Length - 1);
        AutoCodes.Settle(codes, new InformationSet(table, panel, [], codes), firstOrigin, Window, maxGap);
        CodedSeries[] coded = new InformationSet(table, panel, [], codes).Series[..Panel.Names.Count];
        int season = FrequencyDefaults.Season(panel.Timeline);
        Profiles = Array.ConvertAll(coded, series => new SeriesProfile(series, Window, maxGap, season));

        Usable = Array.FindAll(Profiles, profile => profile.Values.Length > 0);
    }

    public SettingTable Settings { get; }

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
