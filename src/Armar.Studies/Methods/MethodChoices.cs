using Armar.Numerics.Methods;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>Reads the list of methods, in which mean:ar+lasso-y is a combination and a bare mean combines all the others.</summary>
internal static class MethodChoices
{
    private const int MostCombinations = 20;

    public static string[] Poolings { get; } = SettingTable.Choices<Pooling>().Split('|');

    /// <summary>What runs: those asked for, the members of their combinations, and the benchmark.</summary>
    public static (Method[] Running, Method[] Asked) Read(
        SettingTable table,
        IEnumerable<Method> usual,
        IReadOnlyList<Method> own
    )
    {
        Method[] known = [.. Method.All, .. own];
        string[] names = [.. known.Select(method => method.Name)];
        HashSet<string> asked = [.. own.Select(method => method.Name)],
            members = [Method.Benchmark];
        var combinations = new SortedDictionary<string, (Pooling Pooling, string[] Members)>(StringComparer.Ordinal);
        foreach (string typed in table.List("methods") ?? usual.Select(method => method.Name))
        {
            string[] parts = typed.Split(':', 2, StringSplitOptions.TrimEntries),
                valid = parts.Length == 1 ? [.. Poolings, .. names] : Poolings;
            int index = table.Match("methods", parts[0], valid);
            if (index >= Poolings.Length)
            {
                asked.Add(valid[index]);
                continue;
            }

            string[] pooled =
                parts.Length == 1
                    ? []
                    :
                    [
                        .. names.Intersect(
                            parts[1]
                                .Split('+', StringSplitOptions.TrimEntries)
                                .Select(name => names[table.Match("methods", name, names)])
                        ),
                    ];
            combinations[pooled.Length == 0 ? valid[index] : $"{valid[index]}:{string.Join('+', pooled)}"] = (
                (Pooling)index,
                pooled
            );
            members.UnionWith(pooled);
        }

        if (combinations.Count > MostCombinations)
            throw table.Error("methods", $"there may be at most {MostCombinations} combinations.");

        // The order in which they were typed must not make another study.
        Method[] single = Array.FindAll(known, method => asked.Contains(method.Name) || members.Contains(method.Name));
        Method[] running =
        [
            .. single,
            .. combinations.Select(pair =>
                Combine(
                    table,
                    pair.Key,
                    pair.Value.Pooling,
                    Array.FindAll(single, method => Pools(pair.Value.Members, method))
                )
            ),
        ];
        return (
            running,
            Array.FindAll(running, method => asked.Contains(method.Name) || combinations.ContainsKey(method.Name))
        );

        bool Pools(string[] listed, Method method) =>
            listed.Length == 0 ? asked.Contains(method.Name) : listed.Contains(method.Name);
    }

    private static Method Combine(SettingTable table, string name, Pooling pooling, Method[] members) =>
        members.Length >= 2
            ? new Combination(pooling, members).AsMethod(name)
            : throw table.Error(
                "methods",
                $"'{name}' needs two methods or more to combine, as in {SettingTable.Spell(pooling)}:ar+armar-lasso."
            );
}
