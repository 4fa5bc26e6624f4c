using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.External;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Methods.Users;
using Armar.Studies.Origins.Keys;

namespace Armar.Studies.Origins.Engine;

/// <summary>The methods of a study that would make the very forecasts that an earlier study's made.</summary>
/// <param name="EarlierIndices">Each such method's place in the earlier study. Combinations are pooled again.</param>
/// <param name="CoverEarlier">Whether every earlier method is still there, under its name.</param>
internal sealed record SharedMethods(IReadOnlyDictionary<Method, int> EarlierIndices, bool CoverEarlier)
{
    /// <summary>They say which methods there are, and change no single forecast.</summary>
    private static readonly SettingKey[] ScopeKeys =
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

    public static SharedMethods Between(OriginStudy study, OriginStudy earlier)
    {
        Dictionary<Method, int> indices = [];
        if (!study.Definition.AgreesWith(earlier.Definition, [.. ScopeKeys, .. study.ScopeKeys]))
            return new SharedMethods(indices, CoverEarlier: false);

        string[] here = Identities(study);
        string[] there = Identities(earlier);
        foreach ((Method method, string identity) in study.Design.Methods.Zip(here))
        {
            if (method.Combination is null && Array.IndexOf(there, identity) is >= 0 and var index)
                indices[method] = index;
        }

        HashSet<(string, string)> named = [.. study.Design.Methods.Select(method => method.Name).Zip(here)];
        return new SharedMethods(
            indices,
            earlier.Design.Methods.Select(method => method.Name).Zip(there).All(named.Contains)
        );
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
