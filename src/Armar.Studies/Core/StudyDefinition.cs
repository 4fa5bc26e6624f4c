using System.Text.Json.Nodes;
using Armar.Numerics.Processes;
using Google.Protobuf;

namespace Armar.Studies.Core;

/// <summary>All that a study's results depend on. It names no path, so any node can open it.</summary>
internal sealed class StudyDefinition(string kind, string settings, ByteString data)
{
    /// <summary>Raised whenever a unit's result changes, so that no run mixes the old with the new.</summary>
    public const int NumericsVersion = 3;

    private readonly IReadOnlyList<SettingKey> _keys = [];

    /// <param name="kind">The kind of study.</param>
    /// <param name="settings">As <see cref="SettingTable.Resolve"/> gives them.</param>
    /// <param name="data">The stored panel, if the study has one.</param>
    /// <param name="keys">Their declarations say which of the settings the fingerprint holds.</param>
    public StudyDefinition(string kind, SettingTable settings, ByteString data, IReadOnlyList<SettingKey> keys)
        : this(kind, StoredOrder.Sorted(kind, settings).ToJsonString(), data) => _keys = keys;

    public string Kind => kind;

    public ByteString Data => data;

    /// <summary>What was assumed or left out in reading the data. They are no part of the fingerprint.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What each of the data's series is, in their order, if known. They are no part of it either.</summary>
    public IReadOnlyList<string> Descriptions { get; init; } = [];

    /// <summary>The earlier round that a forecast is compared with; empty if there is none.</summary>
    public ByteString EarlierRound { get; init; } = ByteString.Empty;

    /// <summary>
    /// In a study that is sent to a cluster with what earlier runs hold of it, the hash of each unit's block of that.
    /// </summary>
    public IReadOnlyList<string> HeadStarts { get; private set; } = [];

    public string DataHash => field ??= Convert.ToHexStringLower(Sha256.Of(data.Span));

    /// <summary>Equal for two definitions whose results can share a journal.</summary>
    public string Fingerprint =>
        field ??= Convert.ToHexStringLower(Sha256.Of($"{kind}\n{Identity().ToJsonString()}\n{DataHash}{RoundHash}"))[
            ..16
        ];

    private string RoundHash => EarlierRound.IsEmpty ? "" : Convert.ToHexStringLower(Sha256.Of(EarlierRound.Span));

    public static StudyDefinition FromBytes(ReadOnlySpan<byte> bytes)
    {
        StoredStudy stored = StoredStudy.Parser.ParseFrom(bytes);
        return new StudyDefinition(stored.Kind, stored.Settings, stored.Data)
        {
            Notes = stored.Notes,
            Descriptions = stored.Descriptions,
            EarlierRound = stored.EarlierRound,
            HeadStarts = stored.HeadStarts,
        };
    }

    public byte[] ToBytes() =>
        new StoredStudy
        {
            Kind = kind,
            Settings = settings,
            Data = data,
            Notes = { Notes },
            Descriptions = { Descriptions },
            EarlierRound = EarlierRound,
            HeadStarts = { HeadStarts },
        }.ToByteArray();

    public StudyDefinition Since(ByteString earlierRound) =>
        new(kind, new SettingTable(Settings()), data, _keys)
        {
            Notes = Notes,
            Descriptions = Descriptions,
            EarlierRound = earlierRound,
        };

    public StudyDefinition WithHeadStarts(IReadOnlyList<string> hashes)
    {
        var copy = (StudyDefinition)MemberwiseClone();
        copy.HeadStarts = hashes;
        return copy;
    }

    /// <summary>A fresh copy, under the study's own keys, with every default filled in.</summary>
    public JsonObject Settings() =>
        JsonNode.Parse(settings) as JsonObject ?? throw new InputException("The study's settings are damaged.");

    /// <summary>
    /// The settings, to be read again. A run from before a key existed keeps the behaviour that it had.
    /// </summary>
    public SettingTable Reopen(IEnumerable<SettingKey> keys, SettingTable? overrides = null)
    {
        SettingTable table = new SettingTable(Settings()).WithDefaults(
            keys.Select(key => new Setting(key.Name, key.Former))
        );
        return overrides is null ? table : table.Overlaid(overrides);
    }

    /// <summary>How an earlier study differs from this one, in phrases; none if it is the same.</summary>
    public IEnumerable<string> Differences(StudyDefinition earlier)
    {
        if (earlier.Kind != kind)
        {
            yield return $"it is a {earlier.Kind}, and this is a {kind}";
            yield break;
        }

        if (earlier.DataHash != DataHash)
            yield return "the data differs (in its numbers, dates, names, codes or groups)";
        if (earlier.EarlierRound != EarlierRound)
            yield return "the earlier round that it is compared with differs";
        foreach (string difference in SettingDifferences(earlier, []))
            yield return difference;
    }

    /// <summary>Whether an earlier study of its kind has the same data and settings, apart from some keys.</summary>
    public bool AgreesWith(StudyDefinition earlier, IEnumerable<SettingKey> apartFrom) =>
        earlier.DataHash == DataHash && !SettingDifferences(earlier, apartFrom).Any();

    /// <summary>How an earlier study's settings differ, apart from some keys.</summary>
    public IEnumerable<string> SettingDifferences(StudyDefinition earlier, IEnumerable<SettingKey> apartFrom)
    {
        JsonObject here = Identity();
        JsonObject there = earlier.Identity();
        foreach (SettingKey key in apartFrom)
        {
            here.Remove(key.Name);
            there.Remove(key.Name);
        }

        return Differences(there, here, "");
    }

    /// <summary>A table's differences are those of its keys. A script is too long to quote.</summary>
    private static IEnumerable<string> Differences(JsonObject there, JsonObject here, string path) =>
        there
            .Concat(here)
            .Select(pair => pair.Key)
            .Distinct()
            .Where(key => !JsonNode.DeepEquals(there[key], here[key]))
            .SelectMany(key =>
                (there[key], here[key]) switch
                {
                    (JsonObject before, JsonObject now) => Differences(before, now, $"{path}{key}, "),
                    (JsonValue, JsonValue now) when now.ToString().Contains('\n', StringComparison.Ordinal) =>
                    [
                        $"{path}{key} differs",
                    ],
                    var (before, now) => [$"{path}{key} is {Brief(before)} there and {Brief(now)} here"],
                }
            );

    private static string Brief(JsonNode? value)
    {
        string text =
            value is JsonArray items ? string.Join(",", items.Select(Brief))
            : value is JsonValue ? value.ToString()
            : value?.ToJsonString() ?? "unset";
        return text.Length > 120 ? $"{text[..117]}..." : text;
    }

    /// <summary>
    /// A later key is left out while it changes nothing, so that adding one moves no study's fingerprint.
    /// </summary>
    private static bool IsAsBefore(SettingKey key, JsonNode? value) =>
        !FirstRelease.KeysWithDefaults.Contains(key.Name)
        && value?.ToString() == (key.Former ?? key.StoredDefault?.ToString());

    private JsonObject Identity()
    {
        JsonObject identity = Settings();
        foreach (SettingKey key in _keys)
        {
            if (!key.ChangesUnits || IsAsBefore(key, identity[key.Name]))
                identity.Remove(key.Name);
        }

        return identity;
    }
}
