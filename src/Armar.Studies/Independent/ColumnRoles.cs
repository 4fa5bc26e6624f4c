using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Origins.Keys;

namespace Armar.Studies.Independent;

/// <summary>What each of the data's columns of values is for. Every key has the same columns.</summary>
internal sealed class ColumnRoles
{
    private readonly SettingTable _table;
    private readonly int?[] _codes;

    /// <exception cref="InputException">A key names no column, or the target is not clear.</exception>
    public ColumnRoles(SettingTable table, string[] names)
    {
        _table = table;
        Names = names;
        Known = Find(table, ScenarioKeys.Known, table.Read(ScenarioKeys.Known));
        Excluded = Find(table, DesignKeys.Exclude, table.Read(DesignKeys.Exclude));
        Targets = ReadTargets();
        if (Known.Intersect(Targets).ToArray() is [int both, ..])
            throw table.Error(ScenarioKeys.Known, $"{names[both]} is a target, so it cannot be known ahead.");
        _codes = new int?[names.Length];
        foreach (string item in table.Read(DesignKeys.Transform) ?? [])
            ReadCode(item);
    }

    public string[] Names { get; }

    public int[] Targets { get; }

    public int[] Known { get; }

    /// <summary>Those that no method uses as a regressor.</summary>
    public int[] Excluded { get; }

    public IEnumerable<Setting> Settled =>
        [
            DesignKeys.Target.Is(NamesOf(Targets)),
            ScenarioKeys.Known.Is(NamesOf(Known)),
            DesignKeys.Exclude.Is(NamesOf(Excluded)),
        ];

    /// <summary>The transform code that the study gives a column, if any.</summary>
    public int? CodeOf(int column) => _codes[column];

    /// <summary>Null for no columns.</summary>
    public string[]? NamesOf(int[] columns) =>
        columns.Length == 0 ? null : Array.ConvertAll(columns, column => Names[column]);

    public int[] Find(SettingTable table, string key, string[]? typed) =>
        [.. (typed ?? []).Select(name => table.Match(key, name, Names)).Distinct().Order()];

    private int[] ReadTargets()
    {
        int[] free = [.. Enumerable.Range(0, Names.Length).Except(Known).Except(Excluded)];
        string[]? typed = _table.Read(DesignKeys.Target);
        if (typed is not (null or ["all"]) && Names.Length == 1 && NameComparer.IndexOf(Names, typed[0]) < 0)
        {
            throw _table.Error(
                DesignKeys.Target,
                $"with --independent every series is forecast, and this names a column of values. The data has only "
                    + $"one, {Names[0]}, so leave it out."
            );
        }

        int[] targets = typed is null or ["all"] ? free : Find(_table, DesignKeys.Target, typed);
        if (targets.Length == 1 || (typed is not null && targets.Length > 0))
            return targets;
        throw _table.Error(
            DesignKeys.Target,
            $"name the column to forecast, as in --target {Names[Math.Max(0, Array.IndexOf(Names, "y"))]}. "
                + $"The data has {Figures.Some(Names, 10)}."
        );
    }

    private void ReadCode(string item)
    {
        int equals = item.LastIndexOf('=');
        if (
            equals < 0
            || !int.TryParse(item.AsSpan(equals + 1), CultureInfo.InvariantCulture, out int code)
            || code is < 1 or > 7
        )
        {
            throw _table.Error(
                DesignKeys.Transform,
                $"with --independent, give a column's code from 1 to 7, as in {Names[Targets[0]]}=5. "
                    + "auto, theta, ets and arima need none, as they model trends and seasons themselves."
            );
        }

        _codes[_table.Match(DesignKeys.Transform, item[..equals].Trim(), Names)] = code;
    }
}
