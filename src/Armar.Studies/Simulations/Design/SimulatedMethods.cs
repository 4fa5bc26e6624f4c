using System.Globalization;
using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.External;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Methods.Users;
using Armar.Studies.Runs;
using Armar.Studies.Simulations.Experiments;
using Armar.Studies.Simulations.Generators;

namespace Armar.Studies.Simulations.Design;

/// <summary>The methods that a simulation compares.</summary>
/// <param name="All">In the study's order.</param>
/// <param name="Baseline">The one that ratios are taken to.</param>
/// <param name="FirstRow">
/// Late enough for the lags of every method described, so that leaving one out changes no other's numbers.
/// </param>
internal sealed record SimulatedMethods(Method[] All, int Baseline, int FirstRow)
{
    /// <summary>The part of the data that each method sees.</summary>
    public IReadOnlyDictionary<Method, SimulatedSample> Samples { get; } = GroupBySample(All);

    /// <summary>The users' code that the methods run, if they run any.</summary>
    public IUserCode? Code { get; private init; }

    /// <summary>The user's generator and estimators, if the study has a generator.</summary>
    public ISimulationCode? Simulation { get; private init; }

    /// <summary>The methods and their options, as the study stores them.</summary>
    public IReadOnlyList<Setting> Settled { get; private init; } = [];

    private static Setting[] Defaults =>
        [MethodKeys.YLags.Is(3), GlsLasso.MaxErrorOrderKey.Is(2), FilterKeys.MaxP.Is(2), FilterKeys.MaxQ.Is(2)];

    public static SimulatedMethods Read(
        SettingTable study,
        Experiment experiment,
        IReadOnlyList<IForecastMethod> ownMethods,
        (CodeReference Function, JsonObject Variables)? generator = null,
        LibrarySimulation? delegates = null
    )
    {
        (MethodKind[] own, Setting libraryMethods) = LibraryMethods.Read(study, ownMethods);
        if (own.Length > 0 && experiment is not ForecastExperiment)
        {
            throw new InputException(
                $"{own[0].Name} is a forecasting method, and the {experiment.Name} experiment makes no forecasts. "
                    + "Leave out OwnMethods, or use a study whose experiment is forecast."
            );
        }
        own = [.. delegates?.Kinds ?? [], .. own];
        MethodKind[] kinds = [.. own, .. experiment.Kinds];
        var common = MethodSettings.Read(study, MethodCatalog.Keys, Defaults);
        var reader = new SpecReader(study, kinds)
        {
            Tolerated = FirstRelease.MethodKeys,
            External = experiment.TakesUsersCode ? new ExternalMethods(study) : null,
        };
        MethodSpec[] described = reader.Tables();
        string[] items = reader.Items() ?? [.. experiment.UsualMethods.Union(described.Select(spec => spec.Name))];
        List<MethodSpec> listed =
        [
            .. items.Select(item => Spec(item, reader, described)).DistinctBy(spec => spec.Text),
        ];
        listed.AddRange([.. own.Where(kind => !listed.Any(spec => spec.Kind == kind)).Select(MethodSpec.Plain)]);
        if (listed.Count == 0)
            throw reader.Error("name at least one, such as python:study.py:estimate or armar-lasso.");
        reader.CheckSize(listed.Concat(described).DistinctBy(spec => spec.Text));
        JsonObject tables = StoredTables(described, common, own);

        List<Method> methods = [.. listed.SelectMany(spec => spec.Members(common))];
        if (methods.CountBy(method => method.Name).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
            throw reader.Error($"two methods are named '{repeated}'. Rename one.");

        string typed = study.Read(SimulationKeys.RelativeTo) ?? UsualBaseline(methods, experiment).Name;
        Method? baseline = SpecReader.Find(methods, method => method.Name, typed);
        if (baseline is null)
        {
            string[] names =
            [
                .. described.Where(spec => spec.Size == 1).Select(spec => spec.Name),
                .. kinds.Select(kind => kind.Name),
            ];
            listed.Insert(0, Spec(names[study.Match(SimulationKeys.RelativeTo, typed, names)], reader, described));
            baseline = listed[0].Members(common).First();
            methods.Insert(0, baseline);
        }

        CheckSamples(methods, experiment);
        if (
            delegates is not null
            && methods.Find(method =>
                GeneratedExperiment.IsEstimator(method) && !own.Any(kind => kind.Name == method.Name)
            )
                is { } foreign
        )
        {
            throw reader.Error($"{foreign.Name} cannot read a C# generator's data. Add an estimator to the generator.");
        }

        bool hasPlainKind = experiment.Kinds.Any(kind => !described.Any(spec => spec.Name == kind.Name));
        int firstRow = methods
            .Concat(described.SelectMany(spec => spec.Members(common)))
            .Max(method => Math.Max(method.Settings.FirstRow, method.Needs.FirstRow));
        return new SimulatedMethods(
            [.. methods],
            methods.IndexOf(baseline),
            Math.Max(firstRow, hasPlainKind ? common.FirstRow : 0)
        )
        {
            Code = generator is var (function, variables)
                ? reader.External!.LoadSimulation(methods, function, SimulationKeys.Generate, variables)
                : reader.External?.Load(methods),
            Simulation = (ISimulationCode?)delegates ?? reader.External?.Simulation,
            Settled =
            [
                .. common.Settled(MethodCatalog.Keys),
                new Setting(SpecReader.TablesKey, tables),
                SimulationKeys.RelativeTo.Is(baseline.Name),
                Setting.List(SimulationKeys.Methods, listed.Select(spec => spec.Text)),
                Auto.StoredVersion(study, methods),
                libraryMethods,
                delegates?.Settled ?? LibrarySimulation.StoredKey.Omitted,
                reader.External?.Settled ?? ExternalMethods.StoredKey.Omitted,
            ],
        };
    }

    /// <summary>Why a method's own window or exclusions do not suit a scenario; null if they do.</summary>
    public string? Objection(int predictors, int periods)
    {
        int shortest = Experiment.FewestPeriods(FirstRow);
        if (Array.Find(All, method => method.Window > periods || method.Window < shortest) is { } misfit)
            return $"the window of {misfit.Name} must be from {shortest} to t.";
        Method? stray = Array.Find(All, method => Samples[method].Excluded.Any(column => column >= predictors));
        return stray is null ? null : $"{stray.Name} excludes a predictor beyond x{predictors}.";
    }

    /// <summary>Only forecasts have ratios, so a user's estimator is passed over.</summary>
    private static Method UsualBaseline(List<Method> methods, Experiment experiment) =>
        methods.Find(method => experiment is not GeneratedExperiment || !GeneratedExperiment.IsEstimator(method))
        ?? methods[0];

    private static MethodSpec Spec(string item, SpecReader reader, MethodSpec[] described)
    {
        (string? alias, string body) = reader.SplitAlias(item);
        if (CombinationSpec.Poolings.Any(pooling => body.StartsWith($"{pooling}:", StringComparison.OrdinalIgnoreCase)))
            throw reader.Error($"a simulation has no combinations, such as '{body}'. List the members alone.");
        return (alias is null ? SpecReader.Find(described, spec => spec.Name, body) : null)
            ?? reader.Parse(alias, body);
    }

    /// <summary>Each table is stored with the first release's keys filled in, as its fingerprints have them.</summary>
    private static JsonObject StoredTables(MethodSpec[] described, MethodSettings common, MethodKind[] own)
    {
        var tables = new JsonObject();
        foreach (MethodSpec spec in described)
        {
            SettingTable given = spec.Table!;
            if (spec.Kind.TakesAnyKey || own.Contains(spec.Kind))
            {
                // Its keys are its code's, though some may have the names of Armar's.
                tables[spec.Name] = given.ToJson();
                continue;
            }

            JsonObject table = given["use"] is { } use ? new() { ["use"] = use.ToString().Trim() } : [];
            MethodSettings first = spec.Members(common).First().Settings;
            IEnumerable<SettingKey> released = MethodCatalog.Keys.Take(FirstRelease.MethodKeys.Count);
            foreach ((string key, JsonNode? value) in first.Resolve(released))
                table[key] = value!.DeepClone();
            foreach (SpecKey key in spec.Keys.Where(key => key.Values.Count > 1 || !table.ContainsKey(key.Name)))
                table[key.Name] = given[key.Name];
            tables[spec.Name] = table;
        }

        return tables;
    }

    private static void CheckSamples(List<Method> methods, Experiment experiment)
    {
        foreach (Method method in methods)
        {
            if (method.Expanding is not null)
            {
                throw method.Settings.Error(
                    MethodKeys.Expanding,
                    "a simulation has one origin, so no window expands. Leave this out."
                );
            }
            if (method.Seasonal is not null)
                throw method.Settings.Error(MethodKeys.Seasonal, "simulated data has no seasons. Leave this out.");
            if (
                MethodKeys
                    .CommonTo(method.Kind)
                    .Except(MethodKeys.OfEveryKind)
                    .FirstOrDefault(key => method.Settings.Own.Has(key)) is
                { } idle
            )
            {
                throw method.Settings.Error(idle, "a simulation's methods do not take this key. Leave it out.");
            }
            if (experiment is GeneratedExperiment && method.Exclude.Length > 0)
            {
                throw method.Settings.Error(
                    MethodKeys.Exclude,
                    "every method sees all that the generator returns. Leave this out."
                );
            }
            if (
                experiment is GeneratedExperiment
                && GeneratedExperiment.IsEstimator(method)
                && method.Window is not null
            )
            {
                throw method.Settings.Error(
                    MethodKeys.Window,
                    "an estimator sees all the data. Give its parameter another name."
                );
            }
            SettingKey? own = MethodKeys.OfEveryKind.FirstOrDefault(key => method.Settings.Own.Has(key));
            if (own is not null && !experiment.TakesOwnSamples)
            {
                throw method.Settings.Error(
                    own,
                    $"the {experiment.Name} experiment uses the whole sample. Vary t or n in the grid instead."
                );
            }
        }
    }

    private static Dictionary<Method, SimulatedSample> GroupBySample(Method[] methods)
    {
        Dictionary<Method, SimulatedSample> samples = [];
        var groups = methods.GroupBy(method =>
            (
                method.Window,
                Excluded: string.Join(',', Excluded(method)),
                SeesShocks: method.Kind == ForecastExperiment.WorkingModelKind
            )
        );
        foreach (var alike in groups)
        {
            var batch = new MethodBatch([.. alike.Where(method => method.Kind.Create is not null)]);
            var sample = new SimulatedSample(batch, alike.Key.Window, Excluded(alike.First()), alike.Key.SeesShocks);
            foreach (Method method in alike)
                samples[method] = sample;
        }

        return samples;
    }

    private static int[] Excluded(Method method) =>
        [.. method.Exclude.Select(name => Column(method, name)).Distinct().Order()];

    private static int Column(Method method, string name)
    {
        int number = 0;
        bool isPredictor =
            name is ['x' or 'X', .. var digits]
            && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out number)
            && number > 0;
        return isPredictor
            ? number - 1
            : throw method.Settings.Error(
                MethodKeys.Exclude,
                $"'{name}' is no predictor. They are named x1, x2 and so on."
            );
    }
}
