using Armar.Studies.Formats;
using Armar.Studies.Panels;
using Armar.Studies.Reports;
using Armar.Studies.Settings;
using Google.Protobuf;

namespace Armar.Studies.Backtests;

/// <summary>A backtest as a study. A unit is an origin, or a block of its targets when there are many.</summary>
internal sealed class BacktestStudy : IStudy
{
    public const string Kind = "backtest";

    /// <summary>Enough targets that filtering the window again for the next block costs little.</summary>
    private const int TargetsPerUnit = 32;

    private readonly OrderedDictionary<string, (int Origin, Range Targets)> _units = [];

    /// <summary>The groups are in the order of the panel's series, empty for a series that has none.</summary>
    public BacktestStudy(SettingTable settings, Panel panel, IReadOnlyList<string> groups)
    {
        settings = settings.Fresh();
        (Design, Groups) = (new BacktestDesign(settings, panel), groups);
        Definition = new StudyDefinition(Kind, settings.Resolved, PanelFormat.Store(panel, groups).ToByteString()) { Notes = panel.Notes };
        int targets = Design.Targets.Length;
        for (int origin = Design.FirstOrigin; origin <= Design.LastOrigin; origin++)
        {
            for (int first = 0; first < targets; first += TargetsPerUnit)
            {
                int end = Math.Min(targets, first + TargetsPerUnit);
                _units.Add(Design.Timeline.Label(origin) + (targets > TargetsPerUnit ? $" targets {first + 1}-{end}" : ""), (origin, first..end));
            }
        }
    }

    public BacktestDesign Design { get; }

    public IReadOnlyList<string> Groups { get; }

    public string Title => $"Backtest of {Figures.Some([.. Design.Targets.Select(target => Design.Series[target].Name)], 3)}";

    public StudyDefinition Definition { get; }

    public IEnumerable<(string Label, string Value)> Description => BacktestDescription.Of(Design).Concat(Design.Judging.Description);

    public IEnumerable<string> Files => BacktestSummary.Files;

    public static BacktestStudy Open(SettingTable settings, StudyDefinition definition)
    {
        settings.RejectUnknown(BacktestKeys.All.Select(key => key.Name));
        (Panel panel, string[] groups) = PanelFormat.Load(definition);
        return new BacktestStudy(settings, panel, groups);
    }

    public IReadOnlyList<string> Plan(IReadOnlySet<string> stored) => _units.Keys;

    public byte[] Compute(string unit) => new OriginForecaster(Design, _units[unit].Origin).Run(Design.Targets.AsSpan(_units[unit].Targets)).ToByteArray();

    public ISummary StartSummary() => new BacktestSummary(Design, Groups);
}
