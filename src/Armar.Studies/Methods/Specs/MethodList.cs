using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Methods.External;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Users;
using Armar.Studies.Runs;

namespace Armar.Studies.Methods.Specs;

/// <summary>
/// The methods of a backtest or a forecast: those asked for, the members of their combinations, and the benchmark.
/// </summary>
internal sealed class MethodList
{
    private const int MostCombinations = 20;

    private readonly SettingTable _study;
    private readonly SpecReader _reader;
    private readonly MethodKind[] _own;
    private readonly Setting _libraryMethods;
    private readonly IReadOnlyList<MethodKind> _catalog;

    /// <summary>The specs that go by a name of the user's. They win over a built-in kind of that name.</summary>
    private readonly List<MethodSpec> _named;

    private readonly Dictionary<string, MethodSpec> _singles = [];
    private readonly SortedDictionary<string, CombinationSpec> _combinations = new(StringComparer.Ordinal);
    private readonly HashSet<string> _asked = [];

    /// <param name="study">The study's settings.</param>
    /// <param name="usual">What runs if they list no methods.</param>
    /// <param name="own">A C# program's methods. Each runs as it is, unless a spec uses it.</param>
    /// <param name="catalog">The built-in kinds, if they are not the usual ones.</param>
    /// <param name="benchmark">The method that always runs.</param>
    public MethodList(
        SettingTable study,
        IEnumerable<MethodKind> usual,
        IReadOnlyList<IForecastMethod> own,
        IReadOnlyList<MethodKind>? catalog = null,
        string benchmark = Method.Benchmark
    )
    {
        _catalog = catalog ?? MethodCatalog.All;
        _study = study;
        (_own, _libraryMethods) = LibraryMethods.Read(study, own);
        _reader = new SpecReader(study, [.. _own, .. _catalog]) { External = new ExternalMethods(study) };
        _named = [.. _reader.Tables()];
        _reader.OtherNames.AddRange(CombinationSpec.Poolings);

        string[] items = _reader.Items() ?? [.. usual.Select(kind => kind.Name), .. _named.Select(spec => spec.Name)];
        Ask([.. items.Select(_reader.SplitAlias)]);
        foreach (MethodKind kind in _own.Where(kind => !HasVariant(kind)))
            _asked.Add(Add(Single(kind.Name)).Name);
        MethodSpec held = Add(BenchmarkSpec(benchmark));
        Benchmark = held.Name;
        if (held.Size > 1)
            throw _reader.Error($"{benchmark} is the benchmark, so it cannot be a grid. Give the grid another name.");

        _reader.CheckSize(_singles.Values);
        if (_combinations.Count > MostCombinations)
            throw _reader.Error($"there may be at most {MostCombinations} combinations.");
    }

    /// <summary>The name of the method that always runs.</summary>
    public string Benchmark { get; }

    /// <summary>Whether some combination rests on earlier origins' errors.</summary>
    public bool UsesPastErrors => _combinations.Values.Any(spec => spec.Pooling is Pooling.Weighted or Pooling.Best);

    /// <summary>The order in which they were typed must not make another study.</summary>
    private IEnumerable<MethodSpec> Singles => InOrder(_singles.Values);

    /// <summary>The list as the study stores it.</summary>
    /// <param name="showsOnlyAsked">
    /// Whether the study's tables leave out the methods that run only for others' sake.
    /// </param>
    public IEnumerable<Setting> Settled(bool showsOnlyAsked)
    {
        // Naming the benchmark makes no other study, unless it changes what is shown or what a bare combination pools.
        bool onlyAsked = showsOnlyAsked || _combinations.Values.Any(spec => spec.Members.Count == 0);
        IEnumerable<MethodSpec> listed = Singles.Where(spec => !onlyAsked || _asked.Contains(spec.Name));
        IEnumerable<string> combinations = _combinations.Values.Select(spec => spec.Text);
        var tables = new JsonObject();
        foreach (MethodSpec spec in Singles.Where(spec => spec.Table is not null))
            tables[spec.Name] = spec.Table!.ToJson();
        return
        [
            Setting.List(SpecReader.MethodsKey, [.. listed.Select(spec => spec.Text), .. combinations]),
            new Setting(SpecReader.TablesKey, tables.Count > 0 ? tables : null),
            _libraryMethods,
            _reader.External!.Settled,
        ];
    }

    /// <summary>The methods that run, with combinations last, and those of them that were asked for.</summary>
    /// <exception cref="InputException">A key has a value that it cannot take.</exception>
    public (Method[] Running, Method[] Asked) Bind(MethodSettings settings)
    {
        // Grids may overlap, and a method that is in two runs once.
        var running = new OrderedDictionary<string, Method>();
        Dictionary<string, Method[]> members = [];
        foreach (MethodSpec spec in Singles)
        {
            members[spec.Name] =
            [
                .. spec.Members(settings)
                    .Select(method => running.TryAdd(method.Name, method) ? method : running[method.Name]),
            ];
        }

        HashSet<Method> asked = [.. _asked.SelectMany(name => members[name])];
        Method[] askedSingles = [.. running.Values.Where(asked.Contains)];
        Method[] combinations =
        [
            .. _combinations.Values.Select(spec =>
                Combine(
                    spec,
                    spec.Members.Count == 0
                        ? askedSingles
                        : [.. spec.Members.SelectMany(member => members[member.Name]).Distinct()],
                    settings
                )
            ),
        ];
        if (Array.Find(combinations, combination => running.ContainsKey(combination.Name)) is { } twin)
            throw Repeated(twin.Name);
        return ([.. running.Values, .. combinations], [.. askedSingles, .. combinations]);
    }

    /// <summary>Loads the users' code that some bound methods run. Null if they run none.</summary>
    public IUserCode? LoadCode(IEnumerable<Method> running) => _reader.External!.Load(running);

    /// <summary>Names are settled first, so that a combination may come before its members.</summary>
    private void Ask((string? Alias, string Body)[] items)
    {
        var aliased = items.Where(item => item.Alias is not null && !IsCombination(item.Body));
        _reader.OtherNames.AddRange(aliased.Select(item => item.Alias!));
        foreach ((string? alias, string body) in aliased)
        {
            MethodSpec spec = _reader.Parse(alias, body);
            if (_named.Exists(other => other.Name == spec.Name && other.Text != spec.Text))
                throw Repeated(spec.Name);
            _named.Add(spec);
        }

        string[] combined =
        [
            .. items.Where(item => IsCombination(item.Body)).Select(item => item.Alias).OfType<string>(),
        ];
        foreach ((string? alias, string body) in items.OrderBy(item => IsCombination(item.Body)))
        {
            if (IsCombination(body))
                AddCombination(alias, body, combined);
            else
                _asked.Add(Add(Single(alias ?? body)).Name);
        }
    }

    private bool HasVariant(MethodKind kind) =>
        _singles.Values.Any(spec => spec.Kind == kind && (spec.Keys.Count > 0 || spec.Alias is not null));

    private bool IsCombination(string body)
    {
        bool isUsersName = _named
            .Select(spec => spec.Name)
            .Concat(_own.Select(kind => kind.Name))
            .Contains(body, StringComparer.OrdinalIgnoreCase);
        return !isUsersName
            && CombinationSpec.Poolings.Contains(body.Split(':')[0].Trim(), StringComparer.OrdinalIgnoreCase);
    }

    private void AddCombination(string? alias, string body, string[] combinationNames)
    {
        string[] parts = body.Split(':', 2, StringSplitOptions.TrimEntries);
        Pooling pooling = _study.ParseChoice<Pooling>(SpecReader.MethodsKey, parts[0]);
        List<string> names = parts.Length == 1 ? [] : MemberNames(parts[1]);
        if (names.Find(name => combinationNames.Contains(name) && !_reader.IsName(name)) is { } nested)
            throw _reader.Error($"'{nested}' is a combination, which cannot be a member of another.");
        IEnumerable<MethodSpec> members = names.Select(name => Add(Single(name))).DistinctBy(spec => spec.Name);

        // Only the best's members have an order that matters: the first stands in until an error is known.
        var spec = new CombinationSpec(alias, pooling, [.. pooling == Pooling.Best ? members : InOrder(members)]);
        if (_combinations.TryGetValue(spec.Name, out CombinationSpec? other) && other.Text != spec.Text)
            throw Repeated(spec.Name);
        _combinations[spec.Name] = spec;
    }

    private List<string> MemberNames(string text)
    {
        string[] plain = text.Split('+', StringSplitOptions.TrimEntries);
        return Array.TrueForAll(plain, _reader.IsName) ? [.. plain] : _reader.Split(text, '+');
    }

    private Method Combine(CombinationSpec spec, Method[] members, MethodSettings settings)
    {
        string pooling = SettingTable.Spell(spec.Pooling);
        if (members.Length < 2)
            throw _reader.Error($"'{spec.Name}' needs two methods or more to combine, as in {pooling}:ar+armar-lasso.");
        return new Method(spec.Name, new MethodKind(pooling, "a combination"), settings)
        {
            Combination = new Combination(spec.Pooling, members),
        };
    }

    private MethodSpec Single(string text) =>
        SpecReader.Find(_named, spec => spec.Name, text) ?? _reader.Parse(null, text);

    /// <summary>Only its exact name takes the benchmark's place, as the tables know it by that.</summary>
    private MethodSpec BenchmarkSpec(string name) =>
        _named.Find(spec => spec.Name == name)
        ?? (_own.Concat(_catalog).FirstOrDefault(kind => kind.Name == name) is { } kind ? MethodSpec.Plain(kind) : null)
        ?? _singles.GetValueOrDefault(name)
        ?? throw _study.Error(
            "benchmark",
            $"'{name}' is no single method. {Spelling.Advice(name, _singles.Keys.Union(_catalog.Select(kind => kind.Name)))}"
        );

    private MethodSpec Add(MethodSpec spec) => _singles.TryAdd(spec.Name, spec) ? spec : _singles[spec.Name];

    /// <summary>The built-in kinds as the catalog lists them, then the program's, and then the rest by name.</summary>
    private IEnumerable<MethodSpec> InOrder(IEnumerable<MethodSpec> specs)
    {
        List<MethodKind> kinds = [.. _catalog, .. _own];
        int Rank(MethodSpec spec) =>
            spec.Name == spec.Kind.Name && kinds.Contains(spec.Kind) ? kinds.IndexOf(spec.Kind) : kinds.Count;
        return specs.OrderBy(Rank).ThenBy(spec => spec.Name, StringComparer.Ordinal);
    }

    private InputException Repeated(string name) =>
        _reader.Error($"two different methods are named '{name}'. Rename one.");
}
