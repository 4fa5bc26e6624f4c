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

    /// <summary>
    /// Reads and records a study's values. The defaults are for keys whose default depends on the study.
    /// </summary>
    public static MethodSettings Read(SettingTable study, IEnumerable<SettingKey> keys, JsonObject defaults)
    {
        SettingTable table = new SettingTable(defaults).Overlaid(study);

        // A later key is stored only where it is given, so that kinds may differ in its default.
        foreach (SettingKey key in keys.Where(key => study.Has(key) || FirstRelease.MethodKeys.Contains(key.Name)))
            key.Resolve(table);
        foreach ((string key, JsonNode? value) in table.Resolved)
            study.Resolved[key] = value!.DeepClone();
        return new MethodSettings(new SettingTable(table.Resolved, study.Place));
    }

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
    public bool IsChanged(SettingKey key) => _all.Has(key) && !JsonNode.DeepEquals(_all.Given[key], key.StoredDefault);

    public InputException Error(SettingKey key, string problem) => _all.Error(key, problem);

    /// <summary>The values of some keys, checked and with their defaults filled in.</summary>
    public JsonObject Resolve(IEnumerable<SettingKey> keys)
    {
        SettingTable table = _all.Fresh();
        foreach (SettingKey key in keys)
            key.Resolve(table);
        return table.Resolved;
    }
}
