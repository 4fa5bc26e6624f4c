using System.Text.Json.Nodes;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.External;

namespace Armar.Studies.Simulations.Generators;

/// <summary>Runs a C# program's generator and estimators. Without the program, it can only be reported on.</summary>
internal sealed class LibrarySimulation : ISimulationCode
{
    private const string EstimatorsKey = "estimators";
    private const string VersionKey = "version";

    private readonly Generator? _generator;
    private readonly string[] _estimators;

    private LibrarySimulation(Generator? generator, string[] estimators, string? version)
    {
        _generator = generator;
        _estimators = estimators;
        Version = version;
    }

    /// <summary>Where a stored study describes it, so that its tables can be written again without its code.</summary>
    public static SettingKey StoredKey { get; } = new("library-generator", "", "", KeyShape.Table);

    public string Name => "a C# program's generator";

    public string? Version { get; }

    public IEnumerable<MethodKind> Kinds =>
        _estimators.Select(name => new MethodKind(name, "an estimator of the calling program"));

    public Setting Settled =>
        new(StoredKey, new JsonObject { [EstimatorsKey] = Setting.ArrayOf(_estimators), [VersionKey] = Version });

    /// <summary>The program's, or else the one that the study describes; null if there is neither.</summary>
    public static LibrarySimulation? Read(SettingTable study, Generator? generator)
    {
        if (generator is not null)
            return new LibrarySimulation(generator, [.. generator.EstimatorNames], generator.Version);
        if (!study.Has(StoredKey))
            return null;
        SettingTable stored = study.Section(StoredKey);
        string[] names = [.. (stored[EstimatorsKey] as JsonArray ?? []).Select(name => $"{name}")];
        return new LibrarySimulation(null, names, stored[VersionKey]?.ToString());
    }

    public IEnumerable<Drawn> Run(JsonObject variables, string[] randomKeys, bool wantsFrame)
    {
        Generator generator = _generator
            ?? throw new InputException("The generator is a C# program's, and only that program can run it.");
        var scenario = new Variables(variables);
        foreach (string key in randomKeys)
        {
            object? data = null;
            Returned truth = Call("the generator", () =>
            {
                (data, IReadOnlyDictionary<string, double>? known) = generator.Draw(new KeyedRandom(key), scenario);
                return known;
            });
            Dictionary<string, Returned> estimates = [];
            foreach (string name in truth.Failure is null ? _estimators : [])
            {
                estimates[name] = Call("the method", () =>
                    generator.Estimate(name, data, new KeyedRandom($"{key}|{name}"))
                );
            }
            yield return new Drawn(truth, wantsFrame ? Frame(data) : null, estimates);
        }
    }

    private static Returned Call(string subject, Func<IReadOnlyDictionary<string, double>?> function)
    {
        try
        {
            return function() is { } numbers
                ? new Returned([.. numbers.Keys], [.. numbers.Values])
                : new Returned([], []);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return Returned.Failed(FailureText.Join($"{subject} threw {error.GetType().Name}", error.Message));
        }
    }

    private static Returned Frame(object? data) =>
        data is IReadOnlyDictionary<string, double[]> columns
        && columns.Values.DistinctBy(column => column.Length).Count() == 1
            ? new Returned([.. columns.Keys], [.. columns.Values.SelectMany(column => column)])
            : Returned.Failed(
                FailureText.Join("no frame", "It should be a dictionary of arrays of doubles, all of one length.")
            );

    /// <summary>Doubles come from the stream, which also seeds the base class for any other draws.</summary>
    private sealed class KeyedRandom(RandomStream stream) : Random(stream.Index(int.MaxValue))
    {
        public KeyedRandom(string key)
            : this(new RandomStream(key)) { }

        protected override double Sample() => 1 - Stream.Uniform();

        private RandomStream Stream { get; } = stream;
    }
}
