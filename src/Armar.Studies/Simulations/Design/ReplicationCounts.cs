using System.Globalization;
using System.Text.Json.Nodes;
using Armar.Studies.Core;

namespace Armar.Studies.Simulations.Design;

/// <summary>
/// How many replications each scenario has. They differ only in the rounds of a run that has a precision.
/// </summary>
internal sealed class ReplicationCounts
{
    private readonly int[] _counts;

    private ReplicationCounts(int[] counts, bool isRound) => (_counts, IsRound) = (counts, isRound);

    /// <summary>Where a round holds its counts.</summary>
    public static SettingKey StoredKey { get; } =
        new("scenario-replications", "", "", KeyShape.Table) { ChangesUnits = false };

    /// <summary>If not, every scenario has the study's number.</summary>
    public bool IsRound { get; }

    public Setting Settled =>
        IsRound ? new(StoredKey, new JsonArray([.. _counts.Select(count => (JsonNode)count)])) : StoredKey.Omitted;

    /// <summary>As in "100 replications" or "100 to 1,600 replications".</summary>
    public string InWords =>
        _counts.Min() == _counts.Max()
            ? Figures.Count(_counts[0], "replication")
            : string.Create(CultureInfo.InvariantCulture, $"{_counts.Min():N0} to {_counts.Max():N0} replications");

    public int this[int scenario] => _counts[scenario];

    public static ReplicationCounts OfRound(IEnumerable<int> counts) => new([.. counts], isRound: true);

    /// <summary>
    /// A report's settings hold the last round's counts. Run as a study file, they find them again from the start.
    /// </summary>
    public static ReplicationCounts Read(SettingTable table, int scenarios)
    {
        int most = table.Read(SimulationKeys.Replications);
        if (table.SourceOf(StoredKey) is not null || table.List(StoredKey) is not { } stored)
            return new ReplicationCounts([.. Enumerable.Repeat(most, scenarios)], isRound: false);
        return stored.Length == scenarios
            ? OfRound(stored.Select(count => table.ParseInt(StoredKey, count, 1, most)))
            : throw table.Error(StoredKey, "it does not have one count for each scenario. Leave it out.");
    }
}
