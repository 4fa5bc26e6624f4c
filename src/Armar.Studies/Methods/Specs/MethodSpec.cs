using System.Text.Json.Nodes;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.Specs;

/// <summary>A key of a spec, with its one value or the several that make a grid.</summary>
internal sealed record SpecKey(string Name, IReadOnlyList<JsonNode> Values)
{
    public override string ToString() => $"{Name}={string.Join('|', Values.Select(SpecText.Format))}";
}

/// <summary>One method, or a grid of them, as a user describes it: <c>[NAME=]KIND[(KEY=VALUE|VALUE,…)]</c>.</summary>
/// <param name="Alias">The NAME, if it has one.</param>
/// <param name="Kind">What it is.</param>
/// <param name="Keys">In the order given.</param>
/// <param name="Place">Where one of its keys came from, as the start of a message.</param>
internal sealed record MethodSpec(
    string? Alias,
    MethodKind Kind,
    IReadOnlyList<SpecKey> Keys,
    Func<string, string> Place
)
{
    /// <summary>The tests between methods grow with the square of their number.</summary>
    public const int MostMethods = 500;

    /// <summary>Its name in tables and combinations.</summary>
    public string Name => Alias ?? Body(Keys);

    /// <summary>The study file's table that describes it, if one does.</summary>
    public SettingTable? Table { get; init; }

    /// <summary>How the list of methods refers to it.</summary>
    public string Text => Alias is null || Table is not null ? Name : $"{Alias}={Body(Keys)}";

    /// <summary>A double, as the product of many keys' counts may pass any integer.</summary>
    public double Size => Keys.Aggregate(1.0, (size, key) => size * key.Values.Count);

    public static MethodSpec Plain(MethodKind kind) => new(null, kind, [], key => key);

    /// <summary>The one method, or the grid's members with the last key varying fastest.</summary>
    /// <exception cref="InputException">A key has a value that it cannot take.</exception>
    public IEnumerable<Method> Members(MethodSettings study)
    {
        IEnumerable<SpecKey[]> points =
        [
            [],
        ];
        foreach (SpecKey key in Keys)
        {
            points = points.SelectMany(point =>
                key.Values.Select(SpecKey[] (value) => [.. point, key with { Values = [value] }])
            );
        }
        return points.Select(point => Member(point, study));
    }

    private Method Member(SpecKey[] point, MethodSettings study)
    {
        var own = new JsonObject();
        foreach (SpecKey key in point)
            own[key.Name] = key.Values[0].DeepClone();
        MethodSettings settings = study.With(new SettingTable(own, Place));

        SpecKey[] varying = [.. point.Where((_, k) => Keys[k].Values.Count > 1)];
        if (varying.Length == 0)
            return new Method(Name, Kind, settings);
        string name = Alias is null ? Body(point) : $"{Alias}({string.Join<SpecKey>(',', varying)})";
        return new Method(name, Kind, settings)
        {
            GridPoint = new GridPoint(Name, [.. varying.Select(key => (key.Name, SpecText.Format(key.Values[0])))]),
        };
    }

    private string Body(IReadOnlyList<SpecKey> keys) =>
        keys.Count == 0 ? Kind.Name : $"{Kind.Name}({string.Join(',', keys)})";
}
