using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Google.Protobuf;

namespace Armar.Studies.Forecasts;

/// <summary>The units that split a forecast's changes since an earlier round: one for each block of targets.</summary>
internal sealed class ChangeUnits
{
    private const int TargetsPerUnit = 32;

    private readonly LiveDesign _design;
    private readonly RoundStages _stages;
    private readonly OrderedDictionary<string, int[]> _units = [];

    /// <param name="design">Today's study.</param>
    /// <param name="settings">Its settings as they are stored, which every node reads alike.</param>
    /// <param name="round">The earlier round.</param>
    public ChangeUnits(LiveDesign design, SettingTable settings, StoredRound round)
    {
        _design = design;
        Earlier = new EarlierRound(round, design);
        _stages = new RoundStages(design, settings, Earlier);
        foreach ((int block, int[] targets) in design.Targets.Chunk(TargetsPerUnit).Index())
            _units[$"changes {block + 1}"] = targets;
    }

    public EarlierRound Earlier { get; }

    public IEnumerable<string> Names => _units.Keys;

    public bool Has(string unit) => _units.ContainsKey(unit);

    public byte[] Compute(string unit) =>
        new OriginResult
        {
            Origin = _design.LastOrigin,
            IsOfChanges = true,
            Changes = { new ChangeAnalysis(_design, Earlier, _stages).Of(_units[unit]) },
        }.ToByteArray();
}
