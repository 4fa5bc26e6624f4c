using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Studies.Methods.External;

/// <summary>
/// The methods of one study that Python, R or another program computes. Their code is read and loaded only for
/// settings that the user gave or allowed. A stored or submitted study opens without touching a file or a process.
/// </summary>
internal sealed class ExternalMethods(SettingTable study) : IUserCode
{
    private readonly InterpreterPool _pool = new();
    private readonly Dictionary<MethodKind, NamedCode> _named = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<MethodSettings, ExternalMethod> _made = [];
    private readonly SortedDictionary<string, StoredCode> _code = new(StringComparer.Ordinal);
    private readonly List<ExternalMethod> _running = [];

    /// <summary>
    /// Where a study holds each script, and the versions that it runs with, under the name of its kind.
    /// </summary>
    public static SettingKey StoredKey { get; } = new("code", "", "", KeyShape.Table);

    public Action<string>? Echo
    {
        get => _pool.Echo;
        set => _pool.Echo = value;
    }

    public IReadOnlyList<string> Methods => _running.ConvertAll(method => method.Name);

    /// <summary>Null unless the study has a generator.</summary>
    public ExternalSimulation? Simulation { get; private set; }

    public LateCode Late { get; } = new();

    public IReadOnlyList<string> Untracked => [.. _code.Where(pair => !pair.Value.IsTracked).Select(pair => pair.Key)];

    /// <summary>The code that was loaded, as the study stores it.</summary>
    public Setting Settled =>
        _code.Count == 0
            ? StoredKey.Omitted
            : new Setting(
                StoredKey,
                new JsonObject(_code.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value.ToJson())))
            );

    private bool IsAllowed => study.SourceOf(IUserCode.Allow) == SettingSource.Typed && study.Read(IUserCode.Allow);

    /// <summary>The kind that some code makes. Nothing is read or run yet.</summary>
    /// <param name="reference">The code.</param>
    /// <param name="key">The study's key that names it.</param>
    /// <param name="place">Where it is named, as the start of a message.</param>
    public MethodKind Kind(CodeReference reference, SettingKey key, string place)
    {
        var kind = new MethodKind(reference.Text, "a method of the user's own")
        {
            Keys = ExternalKeys.OfArmar,
            TakesAnyKey = true,
            Selects = true,
            Create = settings => new ExternalForecaster(_made[settings] = new ExternalMethod(settings, _pool, Late)),
        };
        _named[kind] = new NamedCode(reference, study.SourceOf(key), place);
        return kind;
    }

    /// <summary>Reads and loads the code of the methods that run. Null if none of them is external.</summary>
    /// <exception cref="InputException">Some code is not allowed, or cannot be read or loaded.</exception>
    public IUserCode? Load(IEnumerable<Method> methods)
    {
        Bind(methods);
        if (_running.Count == 0)
            return null;
        Check([.. _running.Where(method => method.Code.Versions is null).Select(Action (method) => method.Check)]);
        return this;
    }

    /// <summary>Reads and loads a generator, and the external methods as estimators of what it draws.</summary>
    /// <param name="methods">All those that run.</param>
    /// <param name="reference">The generator.</param>
    /// <param name="key">The study's key that names it.</param>
    /// <param name="variables">One scenario's, to see whether the generator takes them.</param>
    /// <exception cref="InputException">Some code is not allowed, or cannot be read or loaded.</exception>
    public IUserCode LoadSimulation(
        IEnumerable<Method> methods,
        CodeReference reference,
        SettingKey key,
        JsonObject variables
    )
    {
        Add(new NamedCode(reference, study.SourceOf(key), study.Place(key)));
        Bind(methods);
        if (_running.Find(method => method.Code.Reference.Language != reference.Language) is { } foreign)
        {
            throw study.Error(
                key,
                $"the data stays in {reference.Language}, where {foreign.Name} cannot read it. "
                    + "Write the generator and the estimators in one language."
            );
        }

        var generator = new ExternalMethod(new MethodSettings(new SettingTable([])), _pool, Late)
        {
            Role = "generator",
        };
        generator.Bind(_running.Count, reference.Text, _code[reference.Text]);
        generator.Arguments = variables;
        _running.ForEach(method => method.Role = "estimator");
        Simulation = new ExternalSimulation(generator, [.. _running], _pool);
        if (_code.Values.Any(code => code.Versions is null))
            Check();
        return this;
    }

    private void Bind(IEnumerable<Method> methods)
    {
        Method[] external = [.. methods.Where(method => _named.ContainsKey(method.Kind))];

        // All are allowed and read before any runs.
        foreach (
            MethodKind kind in external
                .Select(method => method.Kind)
                .Distinct<MethodKind>(ReferenceEqualityComparer.Instance)
        )
        {
            Add(_named[kind]);
        }
        foreach (Method method in external)
        {
            _made[method.Settings].Bind(_running.Count, method.Name, _code[method.Kind.Name]);
            _running.Add(_made[method.Settings]);
        }
    }

    public void Check() =>
        Check(Simulation is null ? _running.ConvertAll(Action (method) => method.Check) : [Simulation.Check]);

    public void GiveUp(IEnumerable<int> methods)
    {
        foreach (int method in methods)
            _running[method].IsStopped = true;
    }

    public void Stop() => _pool.Stop();

    private void Check(List<Action> checks)
    {
        try
        {
            checks.ForEach(check => check());
        }
        catch
        {
            Stop();
            throw;
        }
    }

    private void Add(NamedCode namedCode)
    {
        StoredCode code = Obtain(namedCode);
        if (namedCode is { Source: { } source, Reference.Script: { } script })
            code.ScriptPath = Path.GetFullPath(source.Locate(script));
        string name = namedCode.Reference.Text;
        if (!_code.TryAdd(name, code) && (_code[name].Script, _code[name].Command) != (code.Script, code.Command))
        {
            throw new InputException(
                $"{namedCode.Place}: {name} is one file from the study file's folder and another from this one. "
                    + "Write one of the paths in another way, as with ./ in front."
            );
        }
    }

    private StoredCode Obtain(NamedCode namedCode)
    {
        (CodeReference reference, SettingSource? source, string place) = namedCode;
        if (source is { StudyFile: not null } && !IsAllowed)
        {
            throw new InputException(
                $"{place}: {reference.Text} is code, which can do all that you can on this computer. "
                    + $"If you trust it, add --{IUserCode.Allow.Name}."
            );
        }

        // A study file's table must not take the place of a script that the user named themselves.
        SettingTable stored = study.Section(StoredKey);
        bool isStored = stored.Has(reference.Text) && study.SourceOf(StoredKey) == source;
        StoredCode? code = isStored ? StoredCode.FromTable(reference, stored.Section(reference.Text)) : null;
        if (source is not null)
        {
            code?.RequireSameAsNamed(source, place);
            return code ?? StoredCode.Read(reference, source, place);
        }

        return code is { Versions: not null }
            ? code
            : throw new InputException(
                $"{place}: the study does not hold the code and the versions of {reference.Text}, and a node reads "
                    + "no path. Submit it with the armar command and --cluster."
            );
    }

    private sealed record NamedCode(CodeReference Reference, SettingSource? Source, string Place);

    private sealed record ExternalForecaster(ExternalMethod Method) : DirectForecaster, IFittedMethod
    {
        public override Needs Needs => Method.Regressors.Inputs.Needs(Method.Regressors.TargetLags);

        public override MethodForecast Forecast(ForecastProblem problem) => Method.ForecastAll([problem])[0];

        public MethodForecast[] ForecastAll(IReadOnlyList<ForecastProblem> problems) => Method.ForecastAll(problems);
    }
}
