using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Keys;

/// <summary>A series' transform code, and where it came from.</summary>
internal readonly record struct SeriesCode(int Code, CodeSource Source)
{
    /// <summary>
    /// For a code that was chosen on rows that came after the first origin, the last of those and their number. At an
    /// origin before that row is known, a code is chosen afresh on as many rows.
    /// </summary>
    public (int LastRow, int Rows)? ChosenLater { get; init; }

    /// <summary>Those that a chosen code follows.</summary>
    public CodeRules Rules { get; init; }
}

/// <summary>A key's values for some series, and a value for all the others if one was given.</summary>
internal sealed record BySeries<T>(T? Usual, SortedDictionary<int, T> Named)
    where T : struct
{
    public T? this[int series] => Named.TryGetValue(series, out T value) ? value : Usual;
}

/// <summary>The settings that name series, checked against a panel. Each is read when it is first asked for.</summary>
internal sealed class SeriesChoices(SettingTable table, Panel panel)
{
    private const string Auto = "auto";

    /// <summary>The code that reaches furthest back, which stands in until the first window is known.</summary>
    private const int Provisional = 3;

    public int[] Targets => field ??= ReadTargetsOrAdvise();

    public int[] Excluded => field ??= [.. Find(table, DesignKeys.Exclude, panel).Distinct()];

    /// <summary>Whether unit-root tests choose the codes that the study does not give.</summary>
    public bool ChoosesCodes => Items(DesignKeys.Transform).Any(IsAuto);

    /// <summary>An earlier auto brings back the rule that came with it.</summary>
    public CodeRules CodeRules =>
        (CodeRules)table.Read(DesignKeys.TransformVersion, Methods.Kinds.Auto.IsReleased(table) ? 1 : 2);

    public BySeries<Aggregation> Aggregations => field ??= ReadAggregations();

    /// <summary>The targets, the exclusions, the codes and the rules, under the series' exact names.</summary>
    public IEnumerable<Setting> Settled =>
        [
            DesignKeys.Target.Is(Names(Targets)),
            DesignKeys.Exclude.Is(Excluded.Length > 0 ? Names(Excluded) : null),
            SettledCodes,
            panel.Series.Any(series => series.IsApart)
                ? Stored(DesignKeys.Aggregate, Aggregations, SettingTable.Spell)
                : DesignKeys.Aggregate.Omitted,
        ];

    public Setting SettledCodes =>
        table.Has(DesignKeys.Transform)
            ? Setting.List(DesignKeys.Transform, [.. ChoosesCodes ? [Auto] : Names([]), .. Pairs(Codes, Digits)])
            : DesignKeys.Transform.Omitted;

    private SortedDictionary<int, int> Codes =>
        field ??= Assigned(
            DesignKeys.Transform,
            Items(DesignKeys.Transform).Where(item => !IsAuto(item)),
            text => table.ParseInt(DesignKeys.Transform, text, 1, 7),
            $"a series and its code, as in {panel.Names[0]}=5, or auto"
        );

    /// <summary>The series that a list of names means. None if the key is not given.</summary>
    public static IEnumerable<int> Find(SettingTable table, string key, Panel panel, string[]? pieces = null)
    {
        pieces ??= table.List(key) ?? [];

        // A name that holds commas arrives in pieces, so the longest run of pieces that makes a name wins.
        ILookup<string, string> withCommas = panel
            .Names.Where(name => name.Contains(','))
            .ToLookup(name => string.Join(',', name.Split(',', StringSplitOptions.TrimEntries)), NameComparer.AnyCase);
        for (int first = 0, count; first < pieces.Length; first += count)
        {
            count = withCommas.Count == 0 ? 1 : Math.Min(pieces.Length - first, 16);
            while (count > 1 && !withCommas.Contains(string.Join(',', pieces, first, count)))
                count--;
            yield return panel.IndexOf(
                count > 1 ? withCommas[string.Join(',', pieces, first, count)].First() : pieces[first],
                table.Place(key)
            );
        }
    }

    /// <summary>Whether the study's settings decide a series' code, whatever its file says.</summary>
    public bool SetsCode(int series) => ChoosesCodes || Codes.ContainsKey(series);

    /// <summary>The study's code, or else the file's. One that is still to be chosen is provisional.</summary>
    public SeriesCode CodeOf(int series) =>
        Codes.TryGetValue(series, out int code) ? new(code, CodeSource.Given)
        : ChoosesCodes ? new(Provisional, CodeSource.Auto)
        : panel.Series[series].Code is { } inFile ? new(inFile, CodeSource.Given)
        : new(1, CodeSource.None);

    /// <summary>Left out where no code is chosen, so that such a study keeps its id.</summary>
    public Setting StoredCodeRules(bool areUsed) =>
        areUsed ? DesignKeys.TransformVersion.Is((int)CodeRules) : DesignKeys.TransformVersion.Omitted;

    public BySeries<int> Lags(int most)
    {
        SettingKey key = DesignKeys.PublicationLag;
        ILookup<bool, string> isBare = Items(key).ToLookup(item => item.All(char.IsAsciiDigit));
        string form = $"a series and its lag, as in {panel.Names[0]}=1, or a number for all";
        return new BySeries<int>(
            isBare[true].LastOrDefault() is { } bare ? Parse(bare) : null,
            Assigned(key, isBare[false], Parse, form)
        );

        int Parse(string text) => table.ParseInt(key, text, 0, most);
    }

    /// <summary>The limits that are given. The usual ones are null where they are to be inferred.</summary>
    public BySeries<LevelRange> Bounds()
    {
        SettingKey key = DesignKeys.Bounds;
        ILookup<bool, string> isBare = Items(key).ToLookup(item => IsAuto(item) || Range(item) is not null);
        string form =
            $"a series and its limits, as in {panel.Names[Targets[0]]}=0..100 or {panel.Names[Targets[0]]}=0.., or none";
        return new BySeries<LevelRange>(
            isBare[true].Select(Range).LastOrDefault(),
            Assigned(key, isBare[false], Parse, form)
        );

        static LevelRange? Range(string text) =>
            text.Trim().Equals("none", StringComparison.OrdinalIgnoreCase) ? LevelRange.Any : LevelRange.Parse(text);

        LevelRange Parse(string text) =>
            Range(text)
            ?? throw table.Error(key, $"'{text}' should be a lower and a higher limit, as in 0..100 or 0.., or none.");
    }

    /// <summary>The series that are published ahead, in rising order.</summary>
    public int[] Known()
    {
        int[] known = [.. Find(table, ScenarioKeys.Known, panel, Items(ScenarioKeys.Known)).Distinct().Order()];
        foreach (int series in known)
        {
            string name = panel.Names[series];
            if (Targets.Contains(series))
                throw table.Error(ScenarioKeys.Known, $"{name} is a target, so it cannot be known ahead.");
            if (panel.Series[series].IsApart)
                throw table.Error(ScenarioKeys.Known, $"{name} must have the target's dates to be known ahead.");
        }
        return known;
    }

    /// <summary>What is typed after the name of each series that an assumption is about.</summary>
    public SortedDictionary<int, string> Assumed() =>
        Assigned(
            ScenarioKeys.Assume,
            Items(ScenarioKeys.Assume),
            text => text.Trim(),
            $"a series and its level or departure, as in {panel.Names[^1]}=4.5 or {panel.Names[^1]}=+30%"
        );

    public Setting Stored(BySeries<int> lags) =>
        table.Has(DesignKeys.PublicationLag)
            ? Stored(DesignKeys.PublicationLag, lags, Digits)
            : DesignKeys.PublicationLag.Omitted;

    private static bool IsAuto(string item) => item.Equals(Auto, StringComparison.OrdinalIgnoreCase);

    private static string Digits(int number) => number.ToString(CultureInfo.InvariantCulture);

    private string[] Items(string key) => table.List(key) ?? [];

    private string[] Names(int[] series) => Array.ConvertAll(series, j => panel.Names[j]);

    private IEnumerable<string> Pairs<T>(SortedDictionary<int, T> named, Func<T, string> spell) =>
        named.Select(pair => $"{panel.Names[pair.Key]}={spell(pair.Value)}");

    private Setting Stored<T>(string key, BySeries<T> values, Func<T, string> spell)
        where T : struct =>
        Setting.List(
            key,
            values.Usual is { } usual ? Pairs(values.Named, spell).Prepend(spell(usual)) : Pairs(values.Named, spell)
        );

    private int[] ReadTargetsOrAdvise()
    {
        try
        {
            return ReadTargets();
        }
        catch (InputException error) when (panel.IndependentAdvice is { } advice)
        {
            throw new InputException($"{error.Message} {advice}");
        }
    }

    private int[] ReadTargets()
    {
        SettingKey key = DesignKeys.Target;
        if (table.List(key) is not { } typed)
        {
            return panel.Names.Count == 1
                ? [0]
                : throw table.Error(
                    key,
                    $"name the series to forecast, or say all. {Spelling.Advice("", panel.Names)}"
                );
        }
        if (
            typed is [var word]
            && word.Equals("all", StringComparison.OrdinalIgnoreCase)
            && !panel.Names.Contains(word)
        )
        {
            return [.. Enumerable.Range(0, panel.Names.Count).Where(j => !panel.Series[j].IsApart)];
        }

        int[] targets = [.. Find(table, key, panel).Distinct()];
        if (targets.Select(j => panel.Series[j]).FirstOrDefault(series => series.IsApart) is { } apart)
        {
            throw table.Error(
                key,
                $"{apart.Name} has other dates or releases than the panel's rows, which are {panel.Timeline.Cadence}. "
                    + "Give targets that share their dates, and in a program name them in ReadOptions.Wanted."
            );
        }
        return targets;
    }

    private BySeries<Aggregation> ReadAggregations()
    {
        SettingKey key = DesignKeys.Aggregate;
        string[] rules = SettingTable.Choices<Aggregation>().Split('|');
        bool namesSeries = Items(key).Any(item => item.Contains('='));
        ILookup<bool, string> isBare = Items(key)
            .ToLookup(item => !namesSeries || rules.Contains(item, StringComparer.OrdinalIgnoreCase));
        string form =
            $"a series and its rule, as in {panel.Names[^1]}=sum, or one of {string.Join(", ", rules)} for all";
        return new BySeries<Aggregation>(
            isBare[true].Select(Parse).LastOrDefault(Aggregation.Growth),
            Assigned(key, isBare[false], Parse, form)
        );

        Aggregation Parse(string text) => table.ParseChoice<Aggregation>(key, text.Trim());
    }

    private SortedDictionary<int, T> Assigned<T>(
        string key,
        IEnumerable<string> items,
        Func<string, T> parse,
        string form
    )
    {
        var values = new SortedDictionary<int, T>();
        string name = "";
        foreach (string item in items)
        {
            // A name that holds commas arrives in pieces, of which only the last has the value.
            int split = item.LastIndexOf('=');
            name += split < 0 ? $"{item}," : item[..split].Trim();
            if (split < 0)
                continue;
            string[] pieces = name.Split(',', StringSplitOptions.TrimEntries);
            if (Find(table, key, panel, pieces).ToArray() is not [int series])
                throw Malformed(pieces[0]);
            values[series] = parse(item[(split + 1)..]);
            name = "";
        }
        return name.Length == 0 ? values : throw Malformed(name[..^1]);

        InputException Malformed(string item) => table.Error(key, $"'{item}' should be {form}.");
    }
}
