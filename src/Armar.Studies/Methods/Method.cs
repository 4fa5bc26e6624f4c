using System.Text.Json.Nodes;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>A method's place in a grid.</summary>
/// <param name="Grid">The grid's name, or else its spec.</param>
/// <param name="Values">This member's value of each key that varies.</param>
internal sealed record GridPoint(string Grid, IReadOnlyList<(string Key, string Value)> Values);

/// <summary>One entrant in a study: a kind, a name and its own options.</summary>
internal sealed class Method
{
    /// <summary>The name of the method that relative accuracy is measured against.</summary>
    public const string Benchmark = "ar";

    private readonly Forecaster? _forecaster;
    private readonly HashSet<string> _keysRead = [];
    private readonly (SettingKey Key, JsonNode Value)[] _kindsDefaults;

    /// <exception cref="InputException">An option has a value that the kind cannot take.</exception>
    public Method(string name, MethodKind kind, MethodSettings settings)
    {
        Name = name;
        NamedKind = kind;
        Kind = kind.Substitute?.Invoke(settings.Watched(_keysRead)) ?? kind;
        _kindsDefaults = [.. settings.DefaultsTakenFrom(Kind)];
        Settings = settings = settings.WithDefaultsOf(Kind);
        Window = settings.Get(MethodKeys.Window);
        Expanding = settings.Own.Has(MethodKeys.Expanding) ? settings.Get(MethodKeys.Expanding) : null;
        Seasonal = settings.Own.Has(MethodKeys.Seasonal) ? settings.Get(MethodKeys.Seasonal) : null;
        Exclude = settings.Own[MethodKeys.Exclude] is JsonArray { Count: 0 }
            ? []
            : settings.Get(MethodKeys.Exclude) ?? [];
        Include = Kind.TakesAnyKey ? null : settings.Get(MethodKeys.Include);
        Floor = (Kind.TakesAnyKey ? null : settings.Get(MethodKeys.Floor)) ?? double.NegativeInfinity;
        _forecaster = Kind.Create?.Invoke(Kind.TakesAnyKey ? settings : settings.Watched(_keysRead));
        Needs = _forecaster?.Needs ?? new Needs();
    }

    public string Name { get; }

    public MethodKind Kind { get; }

    /// <summary>The kind that its spec names, for which <see cref="Kind"/> may be a substitute.</summary>
    public MethodKind NamedKind { get; }

    /// <summary>What runs, in a few words.</summary>
    public string Summary => _forecaster?.Summary ?? Kind.Summary;

    public MethodSettings Settings { get; }

    /// <summary>Null, like <see cref="Expanding"/>, where it takes the study's.</summary>
    public int? Window { get; }

    public bool? Expanding { get; }

    public bool? Seasonal { get; }

    public string[] Exclude { get; }

    /// <summary>Null if it may use every series that is not excluded.</summary>
    public string[]? Include { get; }

    /// <summary>The least that it forecasts, in the units of the forecast.</summary>
    public double Floor { get; }

    public Needs Needs { get; }

    public Forecaster Forecaster =>
        _forecaster ?? throw new InvalidOperationException($"{Name} makes no forecast of its own.");

    /// <summary>What it pools, if it is a combination.</summary>
    public Combination? Combination { get; init; }

    public GridPoint? GridPoint { get; init; }

    /// <summary>A VAR uses every series, so one that selects only when it falls back does not count.</summary>
    public bool Selects =>
        Combination?.Members.Any(member => member.Selects) ?? (Kind.Selects && _forecaster is not { IsJoint: true });

    /// <summary>The places of the series that its keys leave out, in rising order.</summary>
    /// <param name="count">How many series there are.</param>
    /// <param name="find">Gives the places of the series that one of its keys names.</param>
    public int[] LeftOut(int count, Func<SettingKey, string[], IEnumerable<int>> find)
    {
        IEnumerable<int> others = Include is null
            ? []
            : Enumerable.Range(0, count).Except(find(MethodKeys.Include, Include));
        return [.. find(MethodKeys.Exclude, Exclude).Union(others).Order()];
    }

    /// <summary>Whether a key has a part in its forecasts. A user's code may read any that it is given.</summary>
    public bool Heeds(SettingKey key) =>
        Kind.TakesAnyKey ? Kind.Keys.Any(own => own.Name == key.Name) : _keysRead.Contains(key.Name);

    /// <summary>
    /// Whether its kind declares that it nests the other's, and it has the other's window and all its lags.
    /// </summary>
    public bool Nests(Method other) =>
        Kind.Nests.Contains(other.Kind.Name)
        && Window == other.Window
        && Expanding == other.Expanding
        && Seasonal == other.Seasonal
        && Settings.Get(MethodKeys.YLags) >= other.Settings.Get(MethodKeys.YLags);

    /// <summary>A study's methods as run.json describes them.</summary>
    public static JsonObject Describe(IReadOnlyList<Method> study) =>
        new(study.Select(method => KeyValuePair.Create(method.Name, (JsonNode?)method.DescribeAmong(study))));

    /// <summary>
    /// A stored study has a value for every key, so a flag that repeats the usual one cannot outrank a kind's own.
    /// </summary>
    public static IEnumerable<string> UnheededFlags(IReadOnlyList<Method> study, SettingTable given) =>
        study.SelectMany(method => method.UnheededFlags(given)).Distinct();

    private IEnumerable<string> UnheededFlags(SettingTable given) =>
        from own in _kindsDefaults
        where Heeds(own.Key) && given.Has(own.Key) && given.SourceOf(own.Key) == SettingSource.Typed
        let typed = given.Scalar(own.Key)
        select $"--{own.Key.Name} {typed} only repeats the usual value, so {Kind.Name} keeps its own, {own.Value}. "
            + $"Write {Kind.Name}({own.Key.Name}={typed}) to change that.";

    private JsonObject DescribeAmong(IEnumerable<Method> study)
    {
        JsonObject options = Settings.Resolve(Kind.Keys);
        foreach (string key in Settings.Own.Keys)
        {
            // A stored simulation fills in keys that the kind ignores, and must be described as it was at first.
            if (Kind.TakesAnyKey || MethodKeys.CommonTo(Kind).Any(common => common.Name == key))
                options[key] ??= Settings.Own[key];
        }

        (string Name, bool IsNeeded)[] needs = [("filters", Needs.Filter is not null), ("factors", Needs.Factors)];
        return new JsonObject
        {
            ["kind"] = Kind.Name,
            ["options"] = options,
            ["needs"] = Setting.ArrayOf(needs.Where(need => need.IsNeeded).Select(need => need.Name)),
            ["members"] = Setting.ArrayOf(Combination?.Members.Select(member => member.Name) ?? []),
            ["nests"] = Setting.ArrayOf(study.Where(Nests).Select(nested => nested.Name)),
            ["summary"] = Summary,
        };
    }
}
