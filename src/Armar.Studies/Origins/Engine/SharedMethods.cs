using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.External;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Runs;

namespace Armar.Studies.Origins.Engine;

/// <summary>The methods of a study that make the very forecasts that an earlier run's made, given the same data.</summary>
internal sealed class SharedMethods
{
    /// <summary>They say which methods there are, and change no single forecast.</summary>
    public static readonly SettingKey[] MethodListKeys =
    [
        SpecReader.MethodsKey,
        SpecReader.TablesKey,
        LibraryMethods.StoredKey,
        ExternalMethods.StoredKey,
        Auto.VersionKey,
        DesignKeys.Benchmark,
        DesignKeys.TrainingRows,
        DesignKeys.SeasonalVersion,
    ];

    /// <summary>Each one's place in the earlier study. Combinations are pooled again.</summary>
    private readonly Dictionary<Method, int> _places = [];

    public SharedMethods(OriginStudy study, EarlierRun run)
    {
        Run = run;
        Earlier = (OriginStudy)run.Study;
        IsSameData = study.Definition.DataHash == Earlier.Definition.DataHash;
        string[] differences =
        [
            .. study.Definition.SettingDifferences(
                Earlier.Definition,
                [.. MethodListKeys, .. study.ScopeKeys, .. study.RoundKeys]
            ),
        ];
        string[] there = Identities(Earlier);
        foreach ((Method method, string identity) in study.Design.Methods.Zip(Identities(study)))
        {
            if (method.Combination is null && Array.IndexOf(there, identity) is >= 0 and var place)
                _places[method] = place;
        }

        Obstacle =
            differences.Length > 0 ? string.Join("; ", differences)
            : _places.Count == 0 ? "it has none of these methods, with these options"
            : null;
    }

    public EarlierRun Run { get; }

    public OriginStudy Earlier { get; }

    public bool IsSameData { get; }

    /// <summary>Why there are none; null if there are some.</summary>
    public string? Obstacle { get; }

    /// <summary>Whether a study has all an earlier one's methods under their names, and its data and design.</summary>
    public static bool Cover(OriginStudy study, OriginStudy earlier)
    {
        if (!study.Definition.AgreesWith(earlier.Definition, [.. MethodListKeys, .. study.ScopeKeys]))
            return false;

        HashSet<(string, string)> named =
        [
            .. study.Design.Methods.Select(method => method.Name).Zip(Identities(study)),
        ];
        return earlier.Design.Methods.Select(method => method.Name).Zip(Identities(earlier)).All(named.Contains);
    }

    /// <summary>By their places in one of the run's results, those whose code cannot have changed unseen.</summary>
    public ILookup<int, Method> TrackedIn(byte[] result)
    {
        HashSet<string> untracked =
        [
            .. Earlier.UntrackedCode,
            .. LateCode.In(Earlier, result).Select(late => late.Kind),
        ];
        return _places
            .Where(pair => !untracked.Contains(pair.Key.Kind.Name))
            .ToLookup(pair => pair.Value, pair => pair.Key);
    }

    /// <summary>For each method, its kind, options, seasonal rules, training rows and code. Its name changes no forecast.</summary>
    private static string[] Identities(OriginStudy study)
    {
        JsonObject settings = study.Definition.Settings();
        JsonObject described = Method.Describe(study.Design.Methods);
        return Array.ConvertAll(study.Design.Methods, method =>
        {
            JsonNode?[] parts =
            [
                described[method.Name]!["kind"],
                described[method.Name]!["options"],
                (int)study.Design.AdjustmentOf(method),
                study.Design.Samples[0].FirstRow,
                settings[ExternalMethods.StoredKey.Name]?[method.Kind.Name],
                settings[LibraryMethods.StoredKey.Name]?[method.Kind.Name],
            ];
            return string.Join('\n', parts.Select(part => part?.ToJsonString()));
        });
    }
}
