using System.Text.Json.Nodes;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>A method's options: those that it was given, over the study's.</summary>
internal sealed class MethodSettings
{
    private readonly SettingTable _all;

    /// <summary>The study's own values, with nothing over them.</summary>
    public MethodSettings(SettingTable study)
        : this(study, new SettingTable([])) { }

    private MethodSettings(SettingTable all, SettingTable own)
    {
        _all = all;
        Own = own;
    }

    /// <summary>The keys that were given to this method alone.</summary>
    public SettingTable Own { get; }

    /// <summary>The first row of a window, from zero, that has all the lags that these settings allow.</summary>
    public int FirstRow => Needs.Lags(Get(MethodKeys.YLags), Get(MethodKeys.XLags)).FirstRow;

    private HashSet<string>? KeysRead { get; init; }

    /// <summary>A study's values. The defaults are for keys whose default depends on the study.</summary>
    public static MethodSettings Read(SettingTable study, IEnumerable<SettingKey> keys, IEnumerable<Setting> defaults)
    {
        // A key that came after 0.1 has a value only where it is given, so that kinds may differ in its default.
        IEnumerable<SettingKey> valued = keys.Where(key =>
            study.Has(key) || FirstRelease.MethodKeys.Contains(key.Name)
        );
        return new MethodSettings(study.WithDefaults(defaults).Resolve(valued));
    }

    /// <summary>Some of the study's values, as it stores them.</summary>
    public IEnumerable<Setting> Settled(IEnumerable<SettingKey> keys) =>
        keys.Select(key => new Setting(key.Name, _all[key.Name]));

    public MethodSettings With(SettingTable own) => new(_all.Overlaid(own), own);

    /// <summary>With a kind's own defaults for the keys that neither the method nor the study has changed.</summary>
    public MethodSettings WithDefaultsOf(MethodKind kind)
    {
        var defaults = new JsonObject();
        foreach ((SettingKey key, JsonNode value) in DefaultsTakenFrom(kind))
            defaults[key] = value.DeepClone();
        return defaults.Count == 0 ? this : new(_all.Overlaid(new SettingTable(defaults)), Own);
    }

    public IEnumerable<(SettingKey Key, JsonNode Value)> DefaultsTakenFrom(MethodKind kind) =>
        kind.Defaults.Where(pair => !IsChanged(pair.Key) && !Own.Has(pair.Key));

    /// <summary>The same settings, which add the name of each key that is read to a set.</summary>
    public MethodSettings Watched(HashSet<string> read) => new(_all, Own) { KeysRead = read };

    public T Get<T>(SettingKey<T> key)
    {
        KeysRead?.Add(key.Name);
        return _all.Has(key) ? key.Parse(_all) : key.Default;
    }

    /// <summary>Whether a key has another value than its default.</summary>
    public bool IsChanged(SettingKey key) => _all.Has(key) && !JsonNode.DeepEquals(_all[key], key.StoredDefault);

    public InputException Error(SettingKey key, string problem) => _all.Error(key, problem);

    /// <summary>The values of some keys, checked and with their defaults filled in.</summary>
    public JsonObject Resolve(IEnumerable<SettingKey> keys) => _all.Resolve(keys).ToJson();
}
