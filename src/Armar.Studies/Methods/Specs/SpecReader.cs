using System.Buffers;
using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Methods.External;

namespace Armar.Studies.Methods.Specs;

/// <summary>
/// Reads method specs from the list of methods and from a study file's tables, and checks their keys.
/// </summary>
/// <param name="study">The study's settings.</param>
/// <param name="kinds">The kinds that can be named. Of two with one name, the first wins.</param>
internal sealed class SpecReader(SettingTable study, IReadOnlyList<MethodKind> kinds)
{
    private const string Use = "use";
    private const int MostTables = 100;
    private const int LongestQuotation = 80;

    private static readonly SearchValues<char> NotInNames = SearchValues.Create(":+()[]|");

    public static SettingKey MethodsKey { get; } = new("methods", "A,B", "", KeyShape.List);

    public static SettingKey TablesKey { get; } =
        new(
            "method",
            "",
            "A table [method.NAME] describes a method: its kind under use, and its keys.",
            KeyShape.Table
        );

    /// <summary>Keys that a table may give to any kind, whether or not the kind has a use for them.</summary>
    public IReadOnlyList<string> Tolerated { get; init; } = [];

    /// <summary>Makes kinds of users' code. Null where there is no place for it.</summary>
    public ExternalMethods? External { get; init; }

    /// <summary>Names, besides the kinds', to offer in place of a misspelt one.</summary>
    public List<string> OtherNames { get; } = [];

    /// <summary>An exact match comes first, and then one in another letter case.</summary>
    public static T? Find<T>(IEnumerable<T> items, Func<T, string> nameOf, string typed)
        where T : class =>
        items.FirstOrDefault(item => nameOf(item) == typed)
        ?? items.FirstOrDefault(item => NameComparer.AnyCase.Equals(nameOf(item), typed));

    /// <summary>The items of the list of methods; null if it is not given. A known name is never split.</summary>
    public string[]? Items()
    {
        string[]? items = study
            .List(MethodsKey, split: false)
            ?.SelectMany(text => IsName(text) ? [text] : Split(text, ','))
            .Where(item => item.Length > 0)
            .ToArray();
        return items is [] ? throw Error("the list is empty. Give at least one value, or leave it out.") : items;
    }

    public bool IsName(string text) =>
        kinds.Select(kind => kind.Name).Concat(OtherNames).Contains(text, NameComparer.AnyCase);

    /// <summary>An item's NAME, if it has one, and the rest.</summary>
    public (string? Alias, string Body) SplitAlias(string item)
    {
        List<string> parts = IsName(item) ? [item] : Split(item, '=');
        if (parts.Count == 1)
            return (null, item);
        if (parts is not [{ Length: > 0 } alias, { Length: > 0 } body] || alias.AsSpan().ContainsAny(NotInNames))
        {
            throw Error(
                $"{Quoted(item)} should be NAME=KIND or NAME=KIND(KEY=VALUE), with none of : + ( ) [ ] | in the name."
            );
        }
        return (alias, body);
    }

    public MethodSpec Parse(string? alias, string body)
    {
        int open = IsName(body) ? -1 : Explained(body, () => SpecText.StartOfKeys(body));
        if (open < 0)
            return MethodSpec.Plain(KindNamed(body, study, MethodsKey)) with { Alias = alias };
        if (body[^1] != ')')
            throw Error($"{Quoted(body)} should end with its keys in brackets, as in lasso(criterion=aic).");

        MethodKind kind = KindNamed(body[..open].Trim(), study, MethodsKey);
        SpecKey[] keys = [.. Split(body[(open + 1)..^1], ',').Where(pair => pair.Length > 0).Select(ParseKey)];
        string owner = alias ?? kind.Name;
        return Checked(new MethodSpec(alias, kind, keys, key => $"{study.Place(MethodsKey)}, {owner}, '{key}'"), []);
    }

    /// <summary>
    /// The specs under [method.NAME]. An array is a grid, but for a key that takes a list: its grid is an array of
    /// arrays.
    /// </summary>
    public MethodSpec[] Tables()
    {
        SettingTable tables = study.Section(TablesKey);
        if (tables.Keys.Count > MostTables)
            throw study.Error(TablesKey, $"a study may describe at most {MostTables} methods.");
        MethodSpec[] specs = [.. tables.Keys.Select(name => FromTable(name, tables.Section(name)))];
        OtherNames.AddRange(specs.Select(spec => spec.Name));
        return specs;
    }

    public List<string> Split(string text, char separator) => Explained(text, () => SpecText.Split(text, separator));

    /// <summary>Refuses too many before any is made.</summary>
    public void CheckSize(IEnumerable<MethodSpec> specs)
    {
        double size = specs.Sum(spec => spec.Size);
        if (size > MethodSpec.MostMethods)
        {
            throw Error(
                $"that makes {Figures.Significant(size, 1)} methods, and a study may have at most "
                    + $"{MethodSpec.MostMethods}. Give fewer values, or split the grid among runs."
            );
        }
    }

    public InputException Error(string problem) => study.Error(MethodsKey, problem);

    private static string Quoted(string text) =>
        $"'{(text.Length > LongestQuotation ? $"{text[..LongestQuotation]}..." : text)}'";

    private static MethodSpec Checked(MethodSpec spec, IReadOnlyList<string> tolerated)
    {
        string[] known = [.. spec.Kind.Keys.Concat(MethodKeys.CommonTo(spec.Kind)).Select(key => key.Name)];
        HashSet<string> seen = [];
        foreach (SpecKey key in spec.Keys)
        {
            string place = spec.Place(key.Name);
            if (!spec.Kind.TakesAnyKey && !known.Contains(key.Name) && !tolerated.Contains(key.Name))
            {
                throw new InputException(
                    $"{place}: there is no such key for {spec.Kind.Name}. {Spelling.Advice(key.Name, known)}"
                );
            }
            if (!seen.Add(key.Name))
                throw new InputException($"{place}: the key is given twice. For a grid, join its values by |.");
        }

        return spec with
        {
            Keys = [.. spec.Keys.Select(key => key with { Values = [.. key.Values.DistinctBy(SpecText.Format)] })],
        };
    }

    private MethodSpec FromTable(string name, SettingTable table)
    {
        if (!table.Has(Use) && !IsName(name) && !CodeReference.IsOne(name))
        {
            throw table.Error(
                Use,
                $"{Quoted(name)} is no kind of method, so add a line such as use = \"lasso\". "
                    + Spelling.Advice(name, kinds.Select(known => known.Name))
            );
        }

        MethodKind kind = KindNamed(table.Has(Use) ? table.Scalar(Use) : name, table, Use);
        if (kind.TakesAnyKey)
            table = ExternalKeys.WithDecimalPoints(table);
        List<SpecKey> keys = [];
        foreach (
            (string key, JsonNode? value) in table.ToJson().Where(pair => pair is { Key: not Use, Value: not null })
        )
        {
            bool takesList = kind
                .Keys.Concat(MethodKeys.CommonTo(kind))
                .Any(known => known.Name == key && known.Shape == KeyShape.List);
            bool isGrid = value is JsonArray items && (!takesList || items.Any(item => item is JsonArray));
            JsonNode?[] values = isGrid ? [.. value!.AsArray()] : [value];
            if (values.Length == 0 || values.Any(one => one is null or JsonObject))
                throw table.Error(key, "give a value, or an array of values for a grid.");
            keys.Add(new SpecKey(key, values!));
        }

        return Checked(new MethodSpec(name, kind, keys, table.Place) { Table = table }, Tolerated);
    }

    private SpecKey ParseKey(string pair)
    {
        if (Split(pair, '=') is not [{ Length: > 0 } name, var values])
            throw Error($"{Quoted(pair)} should be KEY=VALUE. Join a grid's values by |, and write a list as [a,b].");
        return new SpecKey(name, Explained(pair, () => SpecText.Split(values, '|').ConvertAll(SpecText.ParseValue)));
    }

    private MethodKind KindNamed(string typed, SettingTable source, string key)
    {
        MethodKind? kind = kinds.FirstOrDefault(known => NameComparer.AnyCase.Equals(known.Name, typed));
        if (kind is null && CodeReference.IsOne(typed))
            return ExternalKind(typed, source, key);
        return kind ?? throw source.Error(key, WhyNoKind(typed));
    }

    private string WhyNoKind(string typed)
    {
        string word = typed.Split(':')[0].Trim();
        if (CombinationSpec.Poolings.Contains(word) && IsName(word))
            return $"'{word}' makes a combination, as in {word}:ar+lasso-y, which cannot be a member of another.";
        if (IsName(typed))
            return $"'{typed}' is a method's name, and a spec starts from a kind. Write its kind, with all its keys.";

        string[] names = [.. kinds.Select(known => known.Name).Union(OtherNames)];
        string advice = Spelling.Advice(word, names);

        // A name that resembles none of Armar's may be a library's, such as lightgbm.
        bool mayBeOwn = typed.Contains('.', StringComparison.Ordinal) || Spelling.Nearest(word, names) is null;
        string ownModels = mayBeOwn
            ? " A model of your own starts with its language, as in python:model.py:forecast or r:model.R:forecast."
            : "";
        return $"{Quoted(word)} is not known. {advice}{ownModels}";
    }

    private MethodKind ExternalKind(string typed, SettingTable source, string key)
    {
        if (External is null)
            throw source.Error(key, $"{Quoted(typed)} is code, and this experiment runs only its own methods.");
        try
        {
            return External.Kind(CodeReference.Parse(typed), key == Use ? TablesKey : MethodsKey, source.Place(key));
        }
        catch (FormatException form)
        {
            throw source.Error(key, $"{Quoted(typed)} should be {form.Message}.");
        }
    }

    private T Explained<T>(string text, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (FormatException error)
        {
            throw Error($"in {Quoted(text)}, {error.Message}.");
        }
    }
}
