using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Comparisons;

/// <summary>A combination of the files' methods.</summary>
internal sealed record ComparedCombination(string Name, Pooling Pooling, string[] Members);

/// <summary>
/// The methods that a comparison's settings choose from the files, and the combinations that they add.
/// </summary>
internal sealed class ComparedMethods
{
    private readonly SettingTable _table;
    private readonly ForecastPool _pool;

    /// <exception cref="InputException">A name is not known, or a combination cannot be made.</exception>
    public ComparedMethods(SettingTable table, ForecastPool pool, Frequency frequency)
    {
        _table = table;
        _pool = pool;
        string[] items = table.List(Key) is { } typed and not ["all"] ? [.. Rejoined(typed, ',')] : [];
        string[] combined = [.. items.Where(IsCombination).Distinct()];
        string[] listed = [.. items.Except(combined).SelectMany(Expand)];
        string[] asked = [.. pool.Methods.Where(method => listed.Length == 0 || listed.Contains(method))];
        Combinations = Array.ConvertAll(combined, item => Combination(item, asked));
        Singles = [.. pool.Methods.Intersect(asked.Concat(Combinations.SelectMany(one => one.Members)))];
        All = [.. Singles, .. Combinations.Select(combination => combination.Name)];
        if (All.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw table.Error(Key, $"two different methods are named '{repeated}'. Rename one, as in mine=mean:A+B.");
        Benchmark = ChosenBenchmark();
        ErrorWindow = table.Read(ComparisonKeys.ErrorWindow, FrequencyDefaults.For(frequency).Window);
        bool usesErrorWindow = table.Has(ComparisonKeys.ErrorWindow) || Combinations.Length > 0;
        Settled =
        [
            ComparisonKeys.Methods.Is(items.Length > 0 ? [.. asked, .. combined] : null),
            ComparisonKeys.Benchmark.Is(Benchmark),
            usesErrorWindow ? ComparisonKeys.ErrorWindow.Is(ErrorWindow) : ComparisonKeys.ErrorWindow.Omitted,
        ];
    }

    /// <summary>Those that were asked for, and the members of the combinations, in the files' order.</summary>
    public string[] Singles { get; }

    public ComparedCombination[] Combinations { get; }

    public IReadOnlyList<Setting> Settled { get; }

    public string[] All { get; }

    public string Benchmark { get; }

    public int ErrorWindow { get; }

    public List<string> Notes { get; } = [];

    private static string Key => ComparisonKeys.Methods;

    /// <summary>Mends the names that were split within their brackets.</summary>
    private static IEnumerable<string> Rejoined(IEnumerable<string> parts, char separator)
    {
        string item = "";
        foreach (string part in parts)
        {
            item = item.Length == 0 ? part : $"{item}{separator}{part}";
            if (item.AsSpan().Count('(') > item.AsSpan().Count(')'))
                continue;
            yield return item.Trim();
            item = "";
        }

        if (item.Length > 0)
            yield return item;
    }

    /// <summary>The parts of <c>[NAME=]POOLING[:MEMBERS]</c>.</summary>
    private static (string? Alias, string Pooling, string? Members) Parts(string item)
    {
        string[] sides = item.Split(':', 2, StringSplitOptions.TrimEntries);
        string[] head = sides[0].Split('=', 2, StringSplitOptions.TrimEntries);
        return (head is [{ Length: > 0 } alias, _] ? alias : null, head[^1], sides.ElementAtOrDefault(1));
    }

    private bool IsCombination(string item) =>
        !_pool.Methods.Contains(_pool.Labelled(item), StringComparer.OrdinalIgnoreCase)
        && CombinationSpec.Poolings.Contains(Parts(item).Pooling, StringComparer.OrdinalIgnoreCase);

    private ComparedCombination Combination(string item, string[] asked)
    {
        (string? alias, string word, string? typed) = Parts(item);
        Pooling pooling = _table.ParseChoice<Pooling>(Key, word);
        // The first member of best: stands in until an error is known, so the columns' order must not decide it.
        string[] members = typed is null
            ? [.. asked.Order(StringComparer.Ordinal)]
            : [.. Rejoined(typed.Split('+'), '+').SelectMany(Expand).Distinct()];
        return members.Length < 2
            ? throw _table.Error(Key, $"'{item}' needs two methods or more to combine, as in {word}:A+B.")
            : new ComparedCombination(alias ?? item, pooling, members);
    }

    /// <summary>A method by its name, or a grid's members by the grid's.</summary>
    private IEnumerable<string> Expand(string typed)
    {
        List<string> grid = _pool.Methods.FindAll(method => method.StartsWith($"{typed}(", StringComparison.Ordinal));
        return grid.Count > 0 && !_pool.Methods.Contains(_pool.Labelled(typed))
            ? grid.Order(StringComparer.Ordinal)
            : [Named(Key, typed, [.. _pool.Methods])];
    }

    private string Named(string key, string typed, string[] names) =>
        names.Contains(_pool.Labelled(typed)) ? _pool.Labelled(typed) : names[_table.Match(key, typed, names)];

    private string ChosenBenchmark()
    {
        if (_table.Read(ComparisonKeys.Benchmark) is { } typed)
            return Named(ComparisonKeys.Benchmark, typed, All);
        string usual = _pool.Labelled(Method.Benchmark);
        if (NameComparer.IndexOf(All, usual) is >= 0 and int found)
            return All[found];
        if (All.Length > 1)
        {
            Notes.Add(
                $"The benchmark is {All[0]} only because it comes first in the files. The ratios and the p-values "
                    + "against it depend on that: choose one with --benchmark."
            );
        }

        return All[0];
    }
}
